// A small site, and random things that an author might do to it. No edit makes the site invalid.
import fs from "node:fs";
import fc from "fast-check";
import { config, md } from "./site.ts";

const STRUCTURES = ["/%postname%/", "/%year%/%postname%/", "/%category%/%postname%.html"];
const SLOTS = 6;

export const edit = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant("write"),
      slot: fc.nat(SLOTS - 1),
      type: fc.constantFrom("post", "page"),
      category: fc.constantFrom("Sea", "Sea > Bay", "Land"),
      draft: fc.constantFrom(false, false, true),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({ kind: fc.constantFrom("reslug", "rename", "delete"), slot: fc.nat(SLOTS - 1) }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constantFrom("structure", "template", "static", "section", "moveFolder"),
      choice: fc.nat(2),
    }),
  },
);

export class EditedSite {
  /** The posts by slot. A title holds the slot and the step that created the post, so it identifies the post after any edit. */
  posts = new Map();
  folder = "one";
  step = 0;

  constructor(site, markdown = "{}") {
    this.site = site;
    this.markdown = markdown;
    this.structure({ choice: 0 });
    this.section({ choice: 0 });
    for (const slot of [0, 1, 2])
      this.write({ slot, type: slot ? "post" : "page", category: "Sea", draft: false });
  }

  apply(step) {
    this.step++;
    this[step.kind](step);
  }

  fileOf({ name }) {
    return `content/${this.folder}/${name}.md`;
  }

  save(post) {
    const { title, type, slug, draft, category, text } = post;
    const keys = {
      title,
      type,
      slug,
      draft,
      date: "2024-03-01",
      category: type === "post" ? category : undefined,
    };
    this.site.write({ [this.fileOf(post)]: md(keys, `## ${title}\n\n"${text}" [up](index.md)`) });
  }

  write({ slot, ...changes }) {
    const born = `${slot}-${this.step}`;
    const post = {
      name: `file-${born}`,
      title: `Post ${born}`,
      ...this.posts.get(slot),
      ...changes,
      text: `Step ${this.step}`,
    };
    this.posts.set(slot, post);
    this.save(post);
  }

  reslug({ slot }) {
    const post = this.posts.get(slot);
    if (post) this.save(Object.assign(post, { slug: `slug-${slot}-${this.step % 3}` }));
  }

  rename({ slot }) {
    const post = this.posts.get(slot);
    if (!post) return;
    const from = this.fileOf(post);
    post.name = `file-${slot}-${this.step}`;
    this.site.move(from, this.fileOf(post));
  }

  delete({ slot }) {
    if (this.posts.has(slot)) fs.rmSync(this.site.path(this.fileOf(this.posts.get(slot))));
    this.posts.delete(slot);
  }

  structure({ choice }) {
    const text = config({ permalink: STRUCTURES[choice], postsPerPage: 2, api: true, markdown: "MARKDOWN" });
    this.site.write({ "site.config.ts": text.replace('"MARKDOWN"', this.markdown) });
  }

  section({ choice }) {
    this.site.write({
      [`content/${this.folder}/index.md`]: md(
        { title: "Section", slug: `section-${choice}` },
        "The section.",
      ),
    });
  }

  template({ choice }) {
    this.site.write({
      "templates/partials/footer.eta": choice ? `${choice} <%= it.query({ limit: 2 }) %>` : null,
    });
  }

  static({ choice }) {
    this.site.write({ "static/site.css": choice ? `/* ${choice} */` : null });
  }

  moveFolder() {
    const from = this.folder;
    this.folder = from === "one" ? "two" : "one";
    this.site.move(`content/${from}`, `content/${this.folder}`);
  }
}
