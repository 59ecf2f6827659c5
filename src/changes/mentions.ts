import { type Field, fieldsOfRow } from "../interface/site.js";
import { FIELD_TYPES, pointsAtItem } from "../schema/fields/field-types.js";
import { pathOfField } from "../schema/keys/lookup.js";
import { namesIn, pathsOfTerms, withNames } from "../schema/keys/terms.js";
import { type Data, readAt, writeAt } from "../schema/values/data.js";
import type { KeyPath } from "../schema/values/source.js";
import type { Config } from "../sources/config/config.js";
import { definitionOf, type Entry } from "../sources/content/entry.js";
import { isRecord, unique } from "../support/collections.js";
import { type LinkRewriter, rewriteLinks } from "./hrefs.js";
import type { Parts } from "./splice/splice.js";

/**
 * A mention is any place where a file names something else: a link, an image, a parent, a reference or a term.
 * Each callback gets a mention as it is written, and returns the text that should replace it.
 */
export interface MentionRewriter extends LinkRewriter {
  reference(written: string, types: readonly string[]): string;
  /** An empty result removes the name. `isParent` is true for the `parent` of a term file. */
  term(written: string, taxonomy: string, isParent?: boolean): string;
}

/** Changes nothing. Spread it to override only some callbacks. */
export const UNCHANGED: MentionRewriter = {
  href: (written) => written,
  wikiLink: (written) => written,
  reference: (written) => written,
  term: (written) => written,
};

/** Rewrites the mentions in one file's front matter. `data` is replaced with a changed copy at each step. */
class Mentions {
  constructor(
    public data: Data,
    private readonly rewriter: MentionRewriter,
  ) {}

  text(path: KeyPath, rewrite: (written: string) => string): void {
    const written = readAt(this.data, path);
    const wanted =
      typeof written === "string" || typeof written === "number" ? rewrite(String(written)) : undefined;
    if (wanted !== undefined && wanted !== String(written))
      this.data = writeAt(this.data, path, wanted || undefined);
  }

  names(path: KeyPath, rewrite: (written: string) => string): void {
    const value = readAt(this.data, path);
    const written = namesIn(value, path.at(-1));
    const wanted = written.map(rewrite);
    if (wanted.every((name, index) => name === written[index])) return;
    const kept = unique(wanted).filter(Boolean);
    // Fast path: `withNames` searches the old list for each name, which a list of plain names does not need.
    const isPlainList = Array.isArray(value) && value.every((item, index) => item === written[index]);
    this.data = isPlainList ? writeAt(this.data, path, kept) : withNames(this.data, path, kept);
  }

  image(path: KeyPath): void {
    for (const inner of [[], ["src"], ["path"], ["url"]]) this.text([...path, ...inner], this.rewriter.href);
  }

  field(path: KeyPath, field: Field): void {
    const { rewriter } = this;
    const value = readAt(this.data, path);
    const { pointsAt } = FIELD_TYPES[field.type];
    if (pointsAtItem(field)) {
      const rewrite = (name: string): string =>
        pointsAt === "term" ? rewriter.term(name, field.to[0] ?? "") : rewriter.reference(name, field.to);
      if (field.list) this.names(path, rewrite);
      else this.text(path, rewrite);
      return;
    }
    if (Array.isArray(value)) {
      // The list is written once, because each write copies all of it.
      const items = value.map((item) => this.#rewritten(item, field));
      if (items.some((item, index) => item !== value[index])) this.data = writeAt(this.data, path, items);
      return;
    }
    if (pointsAt === "image") this.image(path);
    if (pointsAt === "url") this.text(path, rewriter.href);
    if (pointsAt === "links in Markdown") this.text(path, (text) => rewriteLinks(text, rewriter));
    if (field.type === "group" && isRecord(value))
      for (const inner of Object.values(fieldsOfRow(field, value))) this.field([...path, inner.name], inner);
  }

  #rewritten(item: unknown, field: Field): unknown {
    const mentions = new Mentions({ item }, this.rewriter);
    mentions.field(["item"], field);
    return mentions.data.item;
  }
}

/** A file's front matter and body, with its parent, terms, references, files and links passed through `rewriter`. */
export function withMentions(
  { data, body }: Parts,
  entry: Entry,
  config: Config,
  rewriter: MentionRewriter,
): Parts {
  const mentions = new Mentions(data, rewriter);
  const { name, fields } = definitionOf(entry);
  mentions.text(["parent"], (written) =>
    entry.kind === "term"
      ? rewriter.term(written, name, true)
      : rewriter.reference(written, entry.type.parentTypes),
  );
  for (const taxonomy of config.postTypes[name]?.taxonomies ?? [])
    for (const path of pathsOfTerms(taxonomy, Object.keys(fields)))
      mentions.names(path, (written) => rewriter.term(written, taxonomy));
  mentions.image(["image"]);
  mentions.image(["seo", "image"]);
  for (const field of Object.values(fields)) mentions.field(pathOfField(data, field.name), field);
  return { data: mentions.data, body: rewriteLinks(body, rewriter) };
}
