// Converts inline HTML to Markdown nodes (mdast).

import type { PhrasingContent } from "mdast";
import { isPlain } from "./attributes.js";
import { type Element, isElement, LITERALS, type Node, serialize, startTag, textContent } from "./tree.js";

const WRAPPERS = new Map<string, "emphasis" | "strong" | "delete">([
  ["em", "emphasis"],
  ["i", "emphasis"],
  ["strong", "strong"],
  ["b", "strong"],
  ["del", "delete"],
  ["s", "delete"],
  ["strike", "delete"],
]);
/** A bare URL is written unescaped, because GFM makes it a link and would show any backslashes. */
const BARE_URL = /((?:https?:\/\/|www\.)[\w\-./?=%#+~:,;&]*[\w/=])/;

const html = (value: string): PhrasingContent => ({ type: "html", value });

function textNodes(text: string): PhrasingContent[] {
  const parts = text.replace(/[ \t\n]{2,}|[\t\n]/g, " ").split(BARE_URL);
  return parts.flatMap((value, index) => {
    const isUrl = index % 2 === 1;
    if (isUrl) return html(value);
    return value ? { type: "text", value } : [];
  });
}

/** Removes one space from the start or the end of the nodes. Returns whether there was a space. */
function trimEdge(nodes: PhrasingContent[], end: "start" | "end"): boolean {
  const edge = nodes.at(end === "start" ? 0 : -1);
  if (edge?.type !== "text") return false;
  const before = edge.value;
  edge.value = before.replace(end === "start" ? /^ / : / $/, "");
  return edge.value !== before;
}

function elementNodes(node: Element): PhrasingContent[] {
  const { name, attributes, children } = node;
  const wrapper = WRAPPERS.get(name);
  const text = textContent(node);
  if (name === "br" && isPlain(node)) return [{ type: "break" }];
  if (name === "span" && isPlain(node)) return phrasing(children);
  if (name === "img" && attributes.src && isPlain(node, "src", "alt", "title")) {
    return [{ type: "image", url: attributes.src, alt: attributes.alt ?? "", title: attributes.title }];
  }
  if (name === "a" && attributes.href && isPlain(node, "href", "title")) {
    return [{ type: "link", url: attributes.href, title: attributes.title, children: phrasing(children) }];
  }
  if (
    name === "code" &&
    isPlain(node) &&
    text &&
    !text.includes("\n") &&
    !children.some((child) => isElement(child))
  ) {
    return [{ type: "inlineCode", value: text }];
  }
  if (wrapper && isPlain(node) && text.trim()) {
    // Markdown emphasis cannot start or end with a space or a line break, so move those outside it.
    const inner = phrasing(children);
    const breaks = inner.at(-1)?.type === "break" ? inner.splice(-1) : [];
    const [before = [], after = []] = (["start", "end"] as const).map((end) =>
      trimEdge(inner, end) ? textNodes(" ") : [],
    );
    return [...before, { type: wrapper, children: inner }, ...after, ...breaks];
  }
  const whole = serialize(node);
  if (children.length === 0 || name === "#comment" || (LITERALS.has(name) && name !== "code"))
    return [html(whole.replaceAll("\n", " "))];
  return [html(startTag(node)), ...phrasing(children), html(`</${name}>`)];
}

function phrasing(nodes: readonly Node[]): PhrasingContent[] {
  const result: PhrasingContent[] = [];
  for (const part of nodes.flatMap((node) =>
    typeof node === "string" ? textNodes(node) : elementNodes(node),
  )) {
    const last = result.at(-1);
    if (part.type === "break") trimEdge(result, "end");
    if (last?.type === "break") trimEdge([part], "start");
    if (part.type === "text" && last?.type === "text")
      last.value = (last.value + part.value).replace(/ {2,}/g, " ");
    else if (part.type !== "text" || part.value) result.push(part);
  }
  return result;
}

/**
 * Converts inline content. An element with no Markdown form, such as `<sub>`, keeps its tags around Markdown.
 */
export function inlineContent(nodes: readonly Node[]): PhrasingContent[] {
  const result = phrasing(nodes);
  trimEdge(result, "start");
  trimEdge(result, "end");
  const isEmptyEdge = (part: PhrasingContent | undefined): boolean =>
    part?.type === "break" || (part?.type === "text" && !part.value);
  while (isEmptyEdge(result.at(-1))) result.pop();
  while (isEmptyEdge(result[0])) result.shift();
  return result;
}
