// A "mark" is a placeholder for syntax that must pass through Markdown conversion and sanitising untouched: a
// shortcode, formula, wiki link, page break or another generator's tag. Each is replaced beforehand with a numbered,
// empty element, `<x-mark n=0></x-mark>`, which is replaced with the real output afterwards.

import type { Markup } from "../../schema/values/source.js";
import { publishedPart } from "../../sources/content/comments.js";
import { FOREIGN_TAG, maskCode, PAGE_BREAK } from "../../sources/content/prose.js";
import type { WikiMark } from "../../sources/content/wikilinks.js";
import { dictionary, lazy } from "../../support/collections.js";
import { Edits } from "../../support/html/edits.js";
import { escapeHtml } from "../../support/html/escape.js";
import { embedUrl } from "./embeds.js";
import type { MathMark } from "./extensions/math.js";
import type { ScanOptions, TextMark } from "./extensions/scan.js";
import { scanExtensions } from "./extensions/scan.js";

export interface ShortcodeMark {
  /** `open` is `[name]` and `close` is `[/name]`. `whole` needs no closing tag, as in `[name /]`. */
  readonly kind: "open" | "whole" | "close";
  readonly source: string;
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** The content of a `whole` shortcode, such as the URL in `[embed]https://…[/embed]`. */
  readonly content?: string;
}

export type Mark = ShortcodeMark | TextMark | MathMark | WikiMark;

/** A text with placeholders in it. A placeholder's number is its index in `marks`. */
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
const ATTRIBUTE = /(?:([\w-]+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|(\S+))/g;
const ESCAPED_SHORTCODE =
  /\[(?<escaped>\[(?<escapedName>[a-z][\w-]*)[^[\]\n]{0,2000}\](?:[^[\n]{0,2000}\[\/\k<escapedName>\])?)\]/;
const SHORTCODE =
  /(?<![\\!])\[(?<closing>\/?)(?<name>[a-z][\w-]*)(?<written>(?:\s(?:"[^"\n]*"|[^[\]"]){0,2000}?)?)(?<selfClosing>\/?)\](?:(?<url>https?:\/\/[^\s<>[\]]+)\[\/\k<name>\])?/;
const VIDEO_LINE = /^(?<!\]:[ \t]{0,9}\n)(?<video>https?:\/\/[\w.]*(?:youtu|vimeo)[^\s<>]+)(?=[ \t]*$)/;
const SPECIAL = [
  `(?<pageBreak>${PAGE_BREAK.source})`,
  `(?<foreign>${FOREIGN_TAG.source})`,
  ESCAPED_SHORTCODE.source,
  SHORTCODE.source,
  VIDEO_LINE.source,
].join("|");
const FIND_SPECIAL = new RegExp(SPECIAL, "gm");
const READ_SPECIAL = new RegExp(SPECIAL, "my");
/** A list, quote or table line. Markdown joins the next line to it, unless a blank line comes between. */
const CONTINUING_LINE = /^[ \t]*([-*+>|]|\d+[.)] )|\|/m;

/** Parses a shortcode's attributes as WordPress does: names are lower-cased, and unnamed values are numbered from 0. */
export function parseAttributes(text: string): Record<string, string> {
  let unnamed = 0;
  return dictionary(
    [...text.matchAll(ATTRIBUTE)].map(([, name, double, single, bare]) => [
      name?.toLowerCase() ?? String(unnamed++),
      double ?? single ?? bare ?? "",
    ]),
  );
}

/** Fast path: most texts need no marks, and these substring searches are much quicker than the full pattern. */
function mayHaveMarks(text: string, shortcodes: ReadonlySet<string>): boolean {
  if (text.startsWith("http") || ["{{", "{%", "<!--", "\nhttp"].some((start) => text.includes(start)))
    return true;
  for (const name of shortcodes) if (text.includes(`[${name}`)) return true;
  return false;
}

class Marker {
  readonly marks: Mark[] = [];
  #labels: Set<string> | undefined;

  constructor(
    private readonly markup: Markup,
    private readonly shortcodes: ReadonlySet<string>,
  ) {}

  run(options: ScanOptions): string {
    const { text, format } = this.markup;
    const edits = new Edits();
    const prose = lazy(() => maskCode(this.markup));
    // Search the text with its code blanked out, but parse each match in the real text, because a shortcode's attribute
    // may contain a code span.
    const candidates = mayHaveMarks(text, this.shortcodes) ? prose().matchAll(FIND_SPECIAL) : [];
    for (const { index: start } of candidates) {
      READ_SPECIAL.lastIndex = start;
      const match = READ_SPECIAL.exec(text);
      const replacement = match && this.#replacementFor(match);
      if (replacement) edits.replace({ start, end: start + match[0].length }, replacement);
    }
    if (format === "markdown")
      for (const [span, found] of scanExtensions(text, prose, options)) edits.replace(span, this.#add(found));
    return edits.applyTo(text);
  }

  #add(mark: Mark): string {
    return `<x-mark n=${this.marks.push(mark) - 1}></x-mark>`;
  }

  #replacementFor({ 0: source, index, groups = {} }: RegExpExecArray): string | undefined {
    const {
      pageBreak,
      foreign,
      video,
      escaped,
      escapedName = "",
      name = "",
      written = "",
      closing,
      selfClosing,
      url,
    } = groups;
    const { text, format } = this.markup;
    if (pageBreak) return "\n\n<!--typecase:nextpage-->\n\n";
    if (foreign) return this.#add({ kind: "text", source, shown: source });
    if (video)
      return (
        embedUrl(video) && this.#add({ kind: "whole", source, name: "embed", attributes: {}, content: video })
      );
    if (!this.shortcodes.has(name || escapedName)) return undefined;
    if (escaped) return this.#add({ kind: "text", source, shown: escaped });

    const attributes = parseAttributes(written);
    if (closing) {
      const paragraph =
        text
          .slice(Math.max(0, index - 4000), index)
          .split("\n\n")
          .at(-1) ?? "";
      const needsBlankLine =
        format === "markdown" && paragraph.endsWith("\n") && CONTINUING_LINE.test(paragraph);
      return (needsBlankLine ? "\n" : "") + this.#add({ kind: "close", source, name, attributes });
    }
    const end = index + source.length;
    if (!url && this.#isLink(name + written, text.slice(end, end + 200))) return undefined;
    return this.#add({ kind: selfClosing || url ? "whole" : "open", source, name, attributes, content: url });
  }

  /** Whether `[text]`, followed by `rest`, is a Markdown link rather than a shortcode. */
  #isLink(text: string, rest: string): boolean {
    if (this.markup.format === "html") return false;
    this.#labels ??= new Set(this.markup.text.toLowerCase().match(/(?<=^ {0,3}\[)[^\]\n]{1,999}(?=\]:)/gm));
    const label = /^\[([^\]]+)\]/.exec(rest)?.[1];
    return (
      rest.startsWith("(") || [text, label].some((name) => name && this.#labels?.has(name.toLowerCase()))
    );
  }
}

/** Replaces the syntax that Markdown must not touch with placeholders. */
export function insertMarks(markup: Markup, shortcodes: ReadonlySet<string>, options: ScanOptions): Marked {
  const marker = new Marker(publishedPart(markup, options), shortcodes);
  return { text: marker.run(options), marks: marker.marks };
}

/**
 * Tidies the marks in converted HTML. A mark that ended up in code or inside a tag turns back into its source text, and
 * the comments for "more" and "next page" become marks.
 */
export function normalizeMarks(html: string, marks: readonly Mark[]): string {
  const restore = (placeholder: string, number: string): string => {
    const source = marks[Number(number)]?.source;
    return source === undefined ? placeholder : escapeHtml(source);
  };
  let result = html;
  if (marks.length > 0) {
    result = result
      .replace(ESCAPED_MARK, restore)
      .replace(LITERAL_HTML, (literal) => literal.replace(MARK, restore));
  }
  if (!result.includes("!--")) return result;
  return result
    .replaceAll("<!--typecase:nextpage-->", NEXT_PAGE)
    .replaceAll("!--typecase:nextpage--", "!--nextpage--")
    .replace(/<!--\s*more\b[^>]{0,200}-->/, MORE);
}

/** Splits HTML at the `MORE` or `NEXT_PAGE` mark, whether or not the sanitiser has put quotes around its `n`. */
export function splitAt(html: string, special: typeof MORE | typeof NEXT_PAGE): string[] {
  if (!html.includes(MARK_TAG)) return [html];
  return html.replace(/<x-mark n="(more|page)">/g, "<x-mark n=$1>").split(special);
}

/** Runs a plugin's filter on HTML, showing it the breaks as `<!--more-->` and `<!--nextpage-->` instead of marks. */
export function withBreaksAsComments(html: string, step: (html: string) => string): string {
  const [more, nextPage] = ["<!--more-->", "<!--nextpage-->"];
  const result = step(splitAt(splitAt(html, MORE).join(more), NEXT_PAGE).join(nextPage));
  return result.replace(more, MORE).replaceAll(nextPage, NEXT_PAGE);
}
