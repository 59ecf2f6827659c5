import { Parser } from "htmlparser2";
import { LIMITS } from "../limits.js";

export type Attributes = Record<string, string>;

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

export function escapeHtml(text: string): string {
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (character) => ESCAPES[character] as string) : text;
}

export function openTag(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>>,
): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) tag += ` ${key}="${escapeHtml(String(value))}"`;
  }
  return `${tag}>`;
}

export class NestingError extends Error {}

/** A stretch of the HTML: `start` is its first offset, and `end` the one after its last. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Visitor {
  open?(name: string, attributes: Attributes, tag: Span): void;
  /** Where the HTML has no closing tag, the span is empty. */
  close?(name: string, tag: Span): void;
  text?(text: string): void;
  /** Throws a `NestingError` past the limit. For the first walk over what an author wrote. */
  readonly limitsDepth?: boolean;
  /** Asked now and then, to stop early. */
  isDone?(): boolean;
}

const CHUNK_LENGTH = 512;

export function walk(html: string, visitor: Visitor): void {
  let depth = 0;
  const parser: Parser = new Parser({
    onopentag(name, attributes, isImplied) {
      // Lists and tables take several elements for each level of Markdown.
      if (++depth > 3 * LIMITS.markupDepth && visitor.limitsDepth) throw new NestingError();
      if (!isImplied)
        visitor.open?.(name, attributes, { start: parser.startIndex, end: parser.endIndex + 1 });
    },
    onclosetag(name, isImplied) {
      depth--;
      const start = parser.startIndex;
      visitor.close?.(name, { start, end: isImplied ? start : parser.endIndex + 1 });
    },
    ontext: visitor.text,
  });
  const step = visitor.isDone ? CHUNK_LENGTH : html.length;
  for (let start = 0; start < html.length; start += step) {
    parser.write(html.slice(start, start + step));
    if (visitor.isDone?.()) return;
  }
  parser.end();
}

/** Changes to a text, so that all the rest of it stays byte for byte. */
export class Edits {
  readonly #edits: (Span & { readonly text: string })[] = [];

  replace({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text });
  }

  applyTo(original: string): string {
    let result = "";
    let from = 0;
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start)) {
      if (start < from) continue;
      result += original.slice(from, start) + text;
      from = end;
    }
    return result + original.slice(from);
  }
}

/** The attribute, or attributes, in which an element names another resource. */
const URL_ATTRIBUTES = new Map<string, readonly string[]>([
  ["a", ["href"]],
  ["area", ["href"]],
  ["link", ["href"]],
  ["img", ["src", "srcset"]],
  ["source", ["src", "srcset"]],
  ["video", ["src", "poster"]],
  ["audio", ["src"]],
  ["track", ["src"]],
  ["iframe", ["src"]],
  ["script", ["src"]],
  ["embed", ["src"]],
  ["object", ["data"]],
]);

/** Passes each URL in a tag through `rewrite`, which drops it by returning undefined. True if any changed. */
export function rewriteUrls(
  name: string,
  attributes: Attributes,
  rewrite: (url: string) => string | undefined,
): boolean {
  let changed = false;
  for (const key of URL_ATTRIBUTES.get(name) ?? []) {
    const written = attributes[key];
    if (written === undefined) continue;
    const value =
      key === "srcset"
        ? written.replace(
            /([^\s,]\S*[^\s,])([^,]*)/g,
            (_, url: string, size: string) => (rewrite(url) ?? "") + size,
          )
        : rewrite(written);
    if (value === undefined) delete attributes[key];
    else attributes[key] = value;
    changed ||= value !== written;
  }
  return changed;
}

export function rewriteAllUrls(html: string, rewrite: (url: string) => string): string {
  const edits = new Edits();
  walk(html, {
    open(name, attributes, tag) {
      if (rewriteUrls(name, attributes, rewrite)) edits.replace(tag, openTag(name, attributes));
    },
  });
  return edits.applyTo(html);
}

/** What a fragment in a link may point at. */
export function anchorsOf(html: string): Set<string> {
  const anchors = new Set<string>();
  walk(html, {
    open(name, { id, name: anchor }) {
      if (id) anchors.add(id);
      if (anchor && name === "a") anchors.add(anchor);
    },
  });
  return anchors;
}
