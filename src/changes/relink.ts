import { posix } from "node:path";
import { WikiTargets } from "../render/bodies/wiki-targets.js";
import { toWikiMark } from "../render/markdown/extensions/wikilinks.js";
import type { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import type { Entry } from "../sources/content/entry.js";
import { fileOf, isSourceName } from "../sources/content/file-names.js";
import { escapeRegExp, lazy, unique } from "../support/collections.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import { decodePath, encodePath, splitSuffix } from "../support/urls.js";
import { linkCandidates, pathBetween } from "./hrefs.js";
import { type MentionRewriter, withMentions } from "./mentions.js";
import { referenceTo } from "./naming.js";
import type { Change } from "./plan.js";
import type { SiteIndex } from "./site-index.js";
import { partsOf, splice } from "./splice/splice.js";
import { Successors } from "./successors.js";

/**
 * Matches each stretch of a body that may hold a link. Parsing a body is slow, and a renamed title may be a
 * common word, so a body is parsed only if a changed name occurs in one of these stretches.
 */
const LINK_CANDIDATES = /\]\(\s*.*|\]:\s*.*|=["'].*|\[\[.*/g;

/** Updates the links, references and term names that a change would break or point at the wrong target. */
export class Relinker {
  /** The posts and terms whose slug, title or URL changes, so that references to them may break. */
  readonly #changed: readonly Item[];
  /** Maps each URL path that changes to its new path. */
  readonly #paths = new Map<string, string>();
  readonly #successors: Successors;
  readonly #wiki = lazy(() =>
    [this.before, this.after].map(({ plan }) => new WikiTargets(plan, new Problems())),
  );

  constructor(
    private readonly before: SiteIndex,
    private readonly after: SiteIndex,
    private readonly change: Change,
  ) {
    this.#successors = new Successors(before, after, change);
    this.#changed = [...before.items().values(), ...(change.newTermFiles?.keys() ?? [])].filter((item) => {
      const now = this.#successors.of(item);
      if (item.path && now?.path && item.path !== now.path) this.#paths.set(item.path, now.path);
      return now && (["slug", "title", "path"] as const).some((key) => item[key] !== now[key]);
    });
    for (const [name, { path }] of before.plan.attachments.byName) {
      const now = after.plan.attachments.byName.get(this.#successors.renamed(name))?.path;
      if (now && now !== path) this.#paths.set(path, now);
    }
  }

  get hasMovedUrls(): boolean {
    return this.#paths.size > 0;
  }

  /** Returns the new text of each file that needs updating, keyed by the file's name after the change. */
  texts(): Map<string, string> {
    const texts = new Map<string, string>();
    const moved = new Set(this.change.renames?.values());
    const affectedNames = this.#affectedNamesPattern();
    for (const entry of affectedNames ? this.after.entries : []) {
      const { name, source } = entry;
      const isAffected = (text: string): boolean => moved.has(name) || affectedNames?.test(text) === true;
      if (!isAffected(source.text)) continue;
      const hasLink = isAffected(entry.body.text.match(LINK_CANDIDATES)?.join("\n") ?? "");
      if (!hasLink && !isAffected(source.text.slice(0, source.bodyStart))) continue;
      const { data, body } = partsOf(source.file, source.text);
      const rewritten = withMentions(
        { data, body: hasLink ? body : "" },
        entry,
        this.after.plan.site.config,
        this.#rewriterFor(entry),
      );
      const text = splice(fileOf(name), source.text, {
        data: rewritten.data,
        body: hasLink ? rewritten.body : body,
      });
      if (text !== source.text) texts.set(name, text);
    }
    return texts;
  }

  /**
   * A pattern for the names that the change affects, or undefined if there are none. Files that do not match
   * need not be parsed, which is most of them.
   */
  #affectedNamesPattern(): RegExp | undefined {
    const paths = [...(this.change.renames?.keys() ?? []), ...this.#paths.keys()];
    const ends = paths.flatMap((path) => (/(^|\/)_?index\./.test(path) ? [path, posix.dirname(path)] : path));
    // A new slug can make an existing reference ambiguous, if another post has the same slug.
    const newSlugs = [...this.change.texts.keys()].flatMap((name) => {
      const slug = this.after.items().get(name)?.slug;
      return slug === undefined || slug === this.before.items().get(name)?.slug ? [] : slug;
    });
    const names = [
      ...newSlugs,
      ...this.#changed.flatMap(({ slug, title }) => [slug, title]),
      ...ends.map((path) => posix.parse(path).name),
    ];
    const words = unique(names.flatMap((name) => [name, encodePath(name)]).filter(Boolean));
    return words.length > 0
      ? new RegExp(words.map((word) => escapeRegExp(word).replaceAll("-", ".")).join("|"), "i")
      : undefined;
  }

  #rewriterFor(entry: Entry): MentionRewriter {
    const [formerName = entry.name] =
      [...(this.change.renames ?? [])].find(([, name]) => name === entry.name) ?? [];
    const former = this.before.files().get(formerName)?.entry ?? entry;
    return {
      href: (written) => this.#href(written, former, entry),
      wikiLink: (written) => this.#wikiLink(written, former, entry),
      reference: (written, types) => this.#reference(written, types, former, entry),
      // `keepTerms` has updated the names of terms already.
      term: (written) => written,
    };
  }

  #href(written: string, former: Entry, entry: Entry): string {
    const [path, suffix] = splitSuffix(written);
    // Keep the author's style: front matter has raw file names, and Markdown has percent-encoded ones.
    const formatLink = (wanted: string): string =>
      (path.includes(" ") ? wanted : wanted.replace(/[ %()#?<>"]/g, encodePath)) + suffix;
    const resolveIn = (index: SiteIndex, from: Entry): string | undefined =>
      linkCandidates(written, from.name, from.translation?.plainName).find((name) => index.files().has(name));
    const target = resolveIn(this.before, former);
    if (target !== undefined) {
      const name = this.#successors.renamed(target);
      if (resolveIn(this.after, entry) === name) return written;
      return formatLink(path.startsWith("/") ? `/${fileOf(name)}` : pathBetween(entry.name, name));
    }
    const moved =
      this.#paths.get(decodePath(path)) ??
      (path.startsWith("/") ? this.#paths.get(`${decodePath(path)}/`) : undefined);
    return moved === undefined ? written : formatLink(moved);
  }

  #reference(reference: string, types: readonly string[], former: Entry, entry: Entry): string {
    const site = this.after.siteOf(entry);
    const [target, secondMatch] = this.before
      .siteOf(former)
      .finder.find({ reference, types, from: former.name });
    const wanted = secondMatch ? undefined : this.#successors.of(target);
    if (!(wanted instanceof PostNode)) return reference;
    const found = site.finder.find({ reference, types, from: entry.name });
    if (found.length === 1 && found[0] === wanted) return reference;
    return isSourceName(reference) ? wanted.entry.name : referenceTo(wanted, site, types);
  }

  #wikiLink(written: string, former: Entry, entry: Entry): string {
    const [from, now] = [this.before.items().get(former.name), this.after.items().get(entry.name)];
    const { target: name, text, isEmbed } = toWikiMark(written);
    if (!from || !now || name === "" || !now.site.config.markdown.wikilinks) return written;
    const [target, secondMatch] = this.#wiki()[0]?.find(name, from) ?? [];
    const wanted =
      typeof target === "string" ? this.#successors.renamed(target) : this.#successors.of(target);
    const found = this.#wiki()[1]?.find(name, now) ?? [];
    if (secondMatch || !wanted || (found.length === 1 && found[0] === wanted)) return written;
    const address = typeof wanted === "string" ? wanted : (wanted.entry?.name ?? "").replace(/\.\w+$/, "");
    const renamed = written.replace(name, () => address);
    // Keep the visible text: `[[Old]]` becomes `[[new|Old]]`.
    return text || isEmbed ? renamed : `${renamed.slice(0, -2)}|${name}]]`;
  }
}
