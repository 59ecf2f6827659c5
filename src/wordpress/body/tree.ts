// A minimal HTML tree for converting bodies: built with parse5, and written back as HTML that Markdown can
// embed.

import { Parser } from "htmlparser2";
import { type DefaultTreeAdapterTypes as Dom, parseFragment } from "parse5";
import { openTag } from "../../support/html/escape.js";
import { NestingError } from "../../support/html/tag.js";
import { rewriteUrls } from "../../support/html/urls.js";
import { LIMITS } from "../../support/limits.js";

export interface Element {
  readonly name: string;
  readonly attributes: Record<string, string>;
  children: Node[];
}

/** A text node is a string. An HTML comment is an element named `#comment`. */
export type Node = Element | string;

const words = (text: string): Set<string> => new Set(text.split(" "));
const BLOCKS = words(
  "address article aside blockquote center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 " +
    "h6 header hr legend li main nav ol p pre section summary table caption tbody td tfoot th thead tr ul script style",
);
const VOIDS = words("area base br col embed hr img input link meta param source track wbr");
/** Elements whose content is kept as written: a line break in them never becomes `<br>` or `<p>`. */
export const LITERALS = words(
  "pre textarea script style code svg math select iframe object video audio noscript",
);

export function element(name: string, children: Node[], attributes: Record<string, string> = {}): Element {
  return { name, attributes, children };
}

export function isElement(node: Node | undefined, name?: string): node is Element {
  return typeof node === "object" && (name === undefined || node.name === name);
}

export function isBlock(node: Node | undefined): boolean {
  return isElement(node) && BLOCKS.has(node.name);
}

export function isBlank(node: Node): boolean {
  return typeof node === "string" && /^[ \t\n]*$/.test(node);
}

export function textContent(node: Node): string {
  if (typeof node === "string") return node;
  if (node.name === "br") return "\n";
  return node.name === "#comment" ? "" : node.children.map(textContent).join("");
}

function fromDom(node: Dom.ChildNode): Node {
  if ("value" in node) return node.value;
  if (!("tagName" in node)) return element("#comment", ["data" in node ? node.data : ""]);
  const attributes = node.attrs.map(({ prefix, name, value }) => [
    prefix ? `${prefix}:${name}` : name,
    value,
  ]);
  const { childNodes } = "content" in node ? node.content : node;
  return element(node.tagName, childNodes.map(fromDom), Object.fromEntries(attributes));
}

/**
 * Checks the nesting depth with a streaming parser first, since walking a very deep tree overflows the stack.
 */
function assertShallow(html: string): void {
  let depth = 0;
  const onopentag = (): void => {
    if (++depth > LIMITS.htmlDepth) throw new NestingError();
  };
  new Parser({ onopentag, onclosetag: () => depth-- }, { decodeEntities: false }).end(html);
}

/** Parses HTML as a browser does. Throws a `NestingError` if it is nested too deeply. */
export function parse(html: string): Node[] {
  if (html.length > 1500) assertShallow(html);
  return parseFragment(html).childNodes.map(fromDom);
}

export function rewriteLinks(nodes: readonly Node[], rewrite: (url: string) => string): void {
  for (const node of nodes.filter((each) => isElement(each))) {
    rewriteUrls(node.name, node.attributes, rewrite);
    rewriteLinks(node.children, rewrite);
  }
}

export function startTag({ name, attributes }: Element): string {
  return openTag(name, attributes).replace(/\s*\n\s*/g, " ");
}

/** Writes a node as HTML with no blank lines, because in Markdown a blank line ends an HTML block. */
export function serialize(node: Node, within = ""): string {
  if (typeof node === "string") {
    if (within === "script" || within === "style" || within === "#comment")
      return node.replace(/\n\s*\n/g, "\n");
    const text = node
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;")
      .replaceAll("[", "&#91;")
      .replaceAll("\u00a0", "&nbsp;");
    const keepsLines = within === "pre" || within === "textarea";
    return keepsLines
      ? text.replace(/\n(?=[ \t]*(\n|$))/g, "&#10;")
      : text.replace(/[ \t]*\n[ \t\n]*/g, "\n");
  }
  const context = within === "pre" ? within : node.name;
  const startsLine = (child: Node): boolean =>
    context !== "pre" && isBlock(child) && !isElement(child, "td") && !isElement(child, "th");
  const joined = node.children
    .map((child) => (startsLine(child) ? "\n" : "") + serialize(child, context))
    .join("");
  const inner = context === "pre" ? joined : joined.replace(/\n[ \t\n]*\n/g, "\n");
  if (node.name === "#comment") return `<!--${inner}-->`;
  return VOIDS.has(node.name) ? startTag(node) : `${startTag(node)}${inner}</${node.name}>`;
}
