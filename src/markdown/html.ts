import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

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
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${escapeHtml(String(value))}"`;
  }
  return `${tag}>`;
}

const ATTRIBUTE = /([^\s/>][^\s/>=]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
/** What is inside these is no markup. */
const RAW_TEXT_CLOSERS = new Map(
  ["script", "style", "textarea"].map((name) => [name, new RegExp(`</${name}[^>]*>`, "gi")]),
);

export class NestingError extends Error {}

/** A stretch of the HTML: `start` is its first offset, and `end` the one after its last. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One opening or closing tag. */
export class Tag implements Span {
  #attributes: Attributes | undefined;

  constructor(
    readonly name: string,
    readonly isClosing: boolean,
    readonly start: number,
    readonly end: number,
    private readonly attributeText: string,
  ) {}

  /** The tag itself, without a script's text. */
  get opening(): Span {
    return {
      start: this.start,
      end: this.start + this.name.length + this.attributeText.length + "<>".length,
    };
  }

  get attributes(): Attributes {
    if (this.#attributes) return this.#attributes;
    const attributes: Attributes = {};
    ATTRIBUTE.lastIndex = 0;
    for (let match = ATTRIBUTE.exec(this.attributeText); match; match = ATTRIBUTE.exec(this.attributeText)) {
      const name = (match[1] as string).toLowerCase();
      const value = match[2] ?? match[3] ?? match[4] ?? "";
      if (!Object.hasOwn(attributes, name))
        attributes[name] = value.includes("&") ? decodeHTMLAttribute(value) : value;
    }
    this.#attributes = attributes;
    return attributes;
  }
}

/**
 * Finds tags as a browser's tokenizer does, but skips from one to the next and builds no tree, which is several
 * times as fast as a parser. A comment is a tag named `!--`, and a script is one tag from its start to its end.
 */
export class TagFinder {
  readonly #pattern: RegExp;

  /** Tags whose names match `skipped` are passed over where they have no attributes. */
  constructor(skipped = "(?!)") {
    const attributes = String.raw`(?:[^>=]+|=\s*"[^"]*"|=\s*'[^']*'|=)*`;
    const tag = String.raw`(?!/?(?:${skipped})>)(/?)([a-zA-Z][^\s/>]*)(${attributes})(?:>|$)`;
    this.#pattern = new RegExp(String.raw`<(?:${tag}|[!?](?:--[\s\S]*?(?:-->|$)|[^>]*>?))`, "g");
  }

  /** The first tag at or after `offset`. */
  next(html: string, offset: number): Tag | undefined {
    this.#pattern.lastIndex = offset;
    const match = this.#pattern.exec(html);
    if (!match) return undefined;
    const name = match[2]?.toLowerCase() ?? "!--";
    const isClosing = match[1] === "/";
    let end = this.#pattern.lastIndex;
    const closer = isClosing ? undefined : RAW_TEXT_CLOSERS.get(name);
    if (closer) {
      closer.lastIndex = end;
      end = closer.test(html) ? closer.lastIndex : html.length;
    }
    return new Tag(name, isClosing, match.index, end, match[3] ?? "");
  }

  all(html: string): Tag[] {
    const tags: Tag[] = [];
    for (let tag = this.next(html, 0); tag; tag = this.next(html, tag.end)) tags.push(tag);
    return tags;
  }
}

export const EVERY_TAG = new TagFinder();
export const TAGS_WITH_ATTRIBUTES = new TagFinder("(?!script|style|textarea)[a-z0-9]+");

export function decodeText(html: string): string {
  return html.includes("&") ? decodeHTML(html) : html;
}

/** The text of some HTML, exactly as it stands between the tags. */
export function innerText(html: string): string {
  if (!html.includes("<")) return decodeText(html);
  const edits = new Edits();
  for (const tag of EVERY_TAG.all(html)) edits.replace(tag, "");
  return decodeText(edits.applyTo(html));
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
  for (const tag of TAGS_WITH_ATTRIBUTES.all(html)) {
    if (rewriteUrls(tag.name, tag.attributes, rewrite))
      edits.replace(tag.opening, openTag(tag.name, tag.attributes));
  }
  return edits.applyTo(html);
}

/** What a fragment in a link may call an element. */
export function anchorOf({ name, attributes }: Tag): string | undefined {
  return attributes.id || (name === "a" ? attributes.name : undefined);
}

export function anchorsOf(html: string): Set<string> {
  return new Set(TAGS_WITH_ATTRIBUTES.all(html).flatMap((tag) => anchorOf(tag) ?? []));
}
