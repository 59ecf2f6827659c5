import { elementsOf, type HtmlElement } from "../../../support/html/balance.js";
import { Edits, type Span } from "../../../support/html/edits.js";
import { type Attributes, decodeText, openTag } from "../../../support/html/escape.js";
import type { Tag } from "../../../support/html/tag.js";
import { EVERY_TAG } from "../../../support/html/tag-finder.js";

const QUOTE = `(?:"|&quot;|'|&#39;|&#x27;)`;
const ATTRIBUTE = String.raw`[#.][\p{L}\p{N}_-][\p{L}\p{N}_:.-]*|[a-zA-Z][\w-]*=(?:${QUOTE}[^{}<\n]*?${QUOTE}|[^\s{}<"'&]+)`;
/** Finds attribute lists such as `{#id .class}`. It also matches code and tags, so that braces in them are skipped. */
const BRACES = new RegExp(
  String.raw`<(pre|code|script|style|textarea)\b[\s\S]*?</\1>|<[a-z][^\s>]*\s[^>]*>|(?<space>\s{0,40})\{:? *(?<list>(?:${ATTRIBUTE})(?: +(?:${ATTRIBUTE})){0,30}) *\}`,
  "gu",
);
const INLINE = new Set(["a", "code", "del", "em", "strong"]);

function parse(list: string): Attributes {
  const attributes: Attributes = {};
  for (const [item] of list.matchAll(new RegExp(ATTRIBUTE, "gu"))) {
    const [, key = item.startsWith("#") ? "id" : "class", value = item.slice(1)] =
      /^([\w-]+)=(.*)/.exec(item) ?? [];
    const text = decodeText(value).replace(/^["'](.*)["']$/, "$1");
    const name = key.toLowerCase();
    attributes[name] = name === "class" && attributes.class ? `${attributes.class} ${text}` : text;
  }
  return attributes;
}

/** Finds the element to which an attribute list applies. */
class Targets {
  readonly #byEnd = new Map<number, HtmlElement>();
  readonly #byClosing = new Map<number, HtmlElement>();
  readonly #images = new Map<number, Tag>();

  constructor(private readonly html: string) {
    for (const element of elementsOf(html)) {
      this.#byEnd.set(element.closing.end, element);
      this.#byClosing.set(element.closing.start, element);
    }
    for (const tag of html.includes("<img") ? EVERY_TAG.all(html) : [])
      if (tag.name === "img") this.#images.set(tag.end, tag);
  }

  /** Returns the tag that gets the attributes, and the range to delete. `braces` includes the `space` before them. */
  find(braces: Span, space: string): { tag: Tag; removed: Span } | undefined {
    const before = this.#byEnd.get(braces.start)?.opening;
    const inline = this.#images.get(braces.start) ?? (before && INLINE.has(before.name) ? before : undefined);
    if (inline && space === "") return { tag: inline, removed: braces };

    const block = this.#byClosing.get(braces.end);
    if (!block || !/^(h\d|p|li|td|th)$/.test(block.opening.name)) return undefined;
    const { opening, closing } = block;
    if (opening.end === braces.start) {
      // An attribute list that is a paragraph by itself applies to the block above it.
      const above = opening.name === "p" ? this.#byEnd.get(opening.start - 1) : undefined;
      return above && { tag: above.opening, removed: { start: opening.start - 1, end: closing.end } };
    }
    if (space === "" && !opening.name.startsWith("h")) return undefined;
    // An attribute list on its own line at the end of a list or blockquote applies to that whole list or quote.
    const around = space.includes("\n") ? this.#byClosing.get(closing.end + 1)?.opening : undefined;
    return { tag: around && /^([ou]l|blockquote)$/.test(around.name) ? around : opening, removed: braces };
  }

  /** The offset of the `[` in `[words]{.class}`, or -1 if no bracketed text precedes the braces. */
  bracketBefore({ start }: Span): number {
    const length = /\[[^[\]\n]{1,500}\]$/.exec(this.html.slice(Math.max(0, start - 502), start))?.[0].length;
    return length ? start - length : -1;
  }
}

/** Applies each `{#id .class key=value}` to its element. The `allowed` callback filters out unsafe attributes. */
export function withAttributes(
  html: string,
  allowed: (tag: string, attributes: Attributes) => Attributes,
): string {
  const found = html.includes("{") ? [...html.matchAll(BRACES)].filter(({ groups }) => groups?.list) : [];
  if (found.length === 0) return html;
  const targets = new Targets(html);
  const edits = new Edits();
  const changed = new Map<Tag, Attributes>();
  for (const { 0: whole, index, groups: { space = "", list = "" } = {} } of found) {
    const braces = { start: index, end: index + whole.length };
    const bracket = space === "" ? targets.bracketBefore(braces) : -1;
    const target = bracket < 0 ? targets.find(braces, space) : undefined;
    if (bracket >= 0) {
      edits.replace({ start: bracket, end: bracket + 1 }, openTag("span", allowed("span", parse(list))));
      edits.replace({ start: index - 1, end: braces.end }, "</span>");
    } else if (target) {
      const { tag, removed } = target;
      const own = changed.get(tag) ?? tag.attributes;
      const given = allowed(tag.name, parse(list));
      changed.set(tag, {
        ...own,
        ...given,
        ...(own.class && given.class && { class: `${own.class} ${given.class}` }),
      });
      edits.replace(removed, "");
    }
  }
  for (const [tag, attributes] of changed) edits.replace(tag, tag.rewritten(attributes));
  return edits.applyTo(html);
}
