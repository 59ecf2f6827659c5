// Shortcodes, page breaks and other generators' tags must pass through Markdown and cleaning untouched. Each is
// swapped for a numbered, empty element beforehand, and the element is swapped back afterwards.

import { dictionary } from "../collections.js";
import { FOREIGN_TAG, mapProse, PAGE_BREAK } from "../content/prose.js";
import type { Markup } from "../content/source-file.js";
import { embedUrl } from "./embeds.js";
import { escapeHtml } from "./html.js";

export interface ShortcodeMark {
  readonly kind: "open" | "whole" | "close";
  readonly source: string;
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** Of a `whole` one. */
  readonly content?: string;
}

export type Mark = ShortcodeMark | { readonly kind: "text"; readonly source: string; readonly shown: string };

export interface Marked {
  readonly text: string;
  readonly marks: readonly Mark[];
}

export const MARK_TAG = "x-mark";
export const MARK = /<x-mark n="?(\d+)"?><\/x-mark>/g;
export const MORE = "<x-mark n=more></x-mark>";
export const NEXT_PAGE = "<x-mark n=page></x-mark>";

const ESCAPED_MARK = /(?:&lt;|&#x3C;)x-mark n=(\d+)(?:&gt;|>)(?:&lt;|&#x3C;)\/x-mark(?:&gt;|>)/g;
const LITERAL_HTML =
  /<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)|<(?!x-mark)[a-z][^\s<>]*\s(?:"[^"]*"|'[^']*'|[^"'<>])*>/gi;
const SHORTCODE =
  /(?<![\\!])(\[?)\[(\/?)([a-z][\w-]*)((?:\s(?:"[^"\n]*"|[^[\]"]){0,2000}?)?)(\/?)\](?:(https?:\/\/[^\s<>[\]]+)\[\/\3\])?(\]?)/gi;
const ATTRIBUTE = /(?:([\w-]+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|(\S+))/g;
const VIDEO_LINE = /^https?:\/\/[\w.]*(?:youtu|vimeo)[^\s<>]+(?=[ \t]*$)/gm;

/** As in WordPress: names are in lower case, and values with no name are numbered. */
export function parseAttributes(text: string): Record<string, string> {
  let unnamed = 0;
  return dictionary(
    [...text.matchAll(ATTRIBUTE)].map(([, name, double, single, bare]) => [
      name?.toLowerCase() ?? String(unnamed++),
      double ?? single ?? bare ?? "",
    ]),
  );
}

function mayHaveShortcodes(text: string, names: ReadonlySet<string>): boolean {
  for (const name of names) if (text.includes(`[${name}`)) return true;
  return false;
}

class Marker {
  readonly marks: Mark[] = [];
  #labels: Set<string> | undefined;

  constructor(
    private readonly markup: Markup,
    private readonly shortcodes: ReadonlySet<string>,
  ) {}

  markProse(prose: string): string {
    return prose
      .replace(PAGE_BREAK, "\n\n<!--typecase:nextpage-->\n\n")
      .replace(FOREIGN_TAG, (source) => this.#add({ kind: "text", source, shown: source }))
      .replace(SHORTCODE, (...match) => this.#markShortcode(match))
      .replace(VIDEO_LINE, (url) => {
        if (!embedUrl(url)) return url;
        return this.#add({ kind: "whole", source: url, name: "embed", attributes: {}, content: url });
      });
  }

  #add(mark: Mark): string {
    return `<x-mark n=${this.marks.push(mark) - 1}></x-mark>`;
  }

  #markShortcode(match: readonly unknown[]): string {
    const [whole = "", before = "", closing, name = "", written = "", selfClosing, url, after = ""] =
      match as string[];
    const [offset, prose] = match.slice(8) as [number, string];
    if (!this.shortcodes.has(name)) return whole;
    const source = whole.slice(before.length, whole.length - after.length);
    if (before && after) return this.#add({ kind: "text", source: whole, shown: source });
    const rest = prose.slice(offset + before.length + source.length, offset + whole.length + 200);
    if (!closing && !url && this.#isLink(name + written, rest)) return whole;

    const opening = selfClosing || url ? "whole" : "open";
    const attributes = parseAttributes(written);
    return (
      before +
      this.#add({ kind: closing ? "close" : opening, source, name, attributes, content: url }) +
      after
    );
  }

  #isLink(text: string, rest: string): boolean {
    if (this.markup.format === "html") return false;
    this.#labels ??= new Set(this.markup.text.toLowerCase().match(/(?<=^ {0,3}\[)[^\]\n]{1,999}(?=\]:)/gm));
    const label = /^\[([^\]]+)\]/.exec(rest)?.[1];
    return (
      rest.startsWith("(") || [text, label].some((name) => name && this.#labels?.has(name.toLowerCase()))
    );
  }
}

export function mark(markup: Markup, shortcodes: ReadonlySet<string>): Marked {
  const { text } = markup;
  const mayHaveMarks = /\{[{%]|nextpage|youtu|vimeo/.test(text) || mayHaveShortcodes(text, shortcodes);
  if (!mayHaveMarks) return { text, marks: [] };
  const marker = new Marker(markup, shortcodes);
  return { text: mapProse(markup, (prose) => marker.markProse(prose)), marks: marker.marks };
}

/** Puts back marks that landed in code or inside a tag, and turns the two special comments into marks. */
export function settleMarks(html: string, marks: readonly Mark[]): string {
  const restore = (placeholder: string, number: string): string => {
    const source = marks[Number(number)]?.source;
    return source === undefined ? placeholder : escapeHtml(source);
  };
  let settled = html;
  if (marks.length > 0) {
    settled = settled
      .replace(ESCAPED_MARK, restore)
      .replace(LITERAL_HTML, (literal) => literal.replace(MARK, restore));
  }
  if (!settled.includes("!--")) return settled;
  return settled
    .replaceAll("<!--typecase:nextpage-->", NEXT_PAGE)
    .replaceAll("!--typecase:nextpage--", "!--nextpage--")
    .replace(/<!--\s*more\b[^>]{0,200}-->/, MORE);
}

/** Splits at a mark, in its own spelling or the cleaner's. */
export function splitAt(html: string, special: typeof MORE | typeof NEXT_PAGE): string[] {
  if (!html.includes("<x-mark")) return [html];
  return html.replace(/<x-mark n="(more|page)">/g, "<x-mark n=$1>").split(special);
}
