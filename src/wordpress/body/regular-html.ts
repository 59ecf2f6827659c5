// Most bodies are a few kinds of element, each closed in its turn. A browser then has nothing to mend, and their tags
// alone give its tree, in a tenth of a parser's time.
import { decodeText } from "../../support/html/escape.js";
import { EVERY_TAG } from "../../support/html/tag-finder.js";
import type { Element, Node } from "./tree.js";

const INLINE = new Set([
  "a",
  "b",
  "br",
  "code",
  "del",
  "em",
  "i",
  "img",
  "s",
  "span",
  "strong",
  "sub",
  "sup",
  "u",
]);
const HOLDS_BLOCKS = new Set(["blockquote", "div", "figcaption", "figure", "li", "ol", "ul"]);
const HOLDS_TEXT = /^(p|h[1-6])$/;
const EMPTY = new Set(["br", "hr", "img"]);
const DEEPEST = 30;

function mayOpen(name: string, open: readonly Element[]): boolean {
  const parent = open.at(-1)?.name ?? "div";
  if (open.length > DEEPEST) return false;
  if (name === "a") return !open.some((each) => each.name === "a");
  if (name === "li") return parent === "ul" || parent === "ol";
  const isBlock = HOLDS_BLOCKS.has(name) || HOLDS_TEXT.test(name) || name === "hr";
  return isBlock ? HOLDS_BLOCKS.has(parent) : INLINE.has(name);
}

/** Undefined for HTML that takes a parser. */
export function parseRegular(html: string): Node[] | undefined {
  if (html.includes("\0") || html.includes("\r")) return undefined;
  const top: Node[] = [];
  const open: Element[] = [];
  const add = (node: Node): unknown => node && (open.at(-1)?.children ?? top).push(node);
  let from = 0;
  for (const tag of EVERY_TAG.all(html)) {
    add(decodeText(html.slice(from, tag.start)));
    from = tag.end;
    const { name } = tag;
    if (tag.isClosing) {
      if (open.pop()?.name !== name) return undefined;
    } else {
      if (!mayOpen(name, open)) return undefined;
      const node = { name, attributes: tag.hasAttributes ? { ...tag.attributes } : {}, children: [] };
      add(node);
      if (!EMPTY.has(name)) open.push(node);
    }
  }
  add(decodeText(html.slice(from)));
  return top;
}
