import { parseFragment } from "parse5";

function describeNode(node) {
  if (node.nodeName === "#text") return node.value;
  if (node.nodeName === "#comment") return { comment: node.data };
  const attributes = Object.fromEntries((node.attrs ?? []).map(({ name, value }) => [name, value]));
  return { name: node.nodeName, attributes, children: (node.childNodes ?? []).map(describeNode) };
}

/** What a browser would build from some HTML, as plain data. */
export function domOf(html) {
  return describeNode(parseFragment(html.trim()));
}

/** Every element in some HTML. */
export function elementsOf(html) {
  const collect = (node) => (node.name ? [node, ...node.children.flatMap(collect)] : []);
  return collect(domOf(html)).slice(1);
}
