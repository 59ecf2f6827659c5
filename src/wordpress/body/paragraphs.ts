import { element, isBlank, isBlock, isElement, LITERALS, type Node } from "./tree.js";

/**
 * Parents whose bare text is always wrapped in `<p>` ("" is the top level). Others need a blank line in the
 * text.
 */
const ALWAYS_WRAPS = new Set(["", "blockquote", "p"]);
/** Elements whose text is never wrapped in `<p>`. */
const NEVER_WRAPS = /^(h\d|dt|caption|figcaption|summary|legend)$/;

/** Turns single line breaks into `<br>`, except at the start, at the end and right after a `<br>`. */
function withBreaks(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node, index): Node[] => {
    if (typeof node !== "string") {
      if (!LITERALS.has(node.name) && node.name !== "#comment") node.children = withBreaks(node.children);
      return [node];
    }
    let text = node;
    if (index === 0 || isElement(nodes[index - 1], "br")) text = text.replace(/^[ \t]*\n\s*/, " ");
    if (index === nodes.length - 1) text = text.replace(/\n[ \t\n]*$/, " ");
    return text.split("\n").flatMap((line, number) => (number === 0 ? [line] : [element("br", []), line]));
  });
}

/**
 * Does what WordPress's `wpautop` does to a classic body: blank lines make paragraphs, and line breaks
 * `<br>`.
 */
export function addParagraphs(nodes: readonly Node[], parent = ""): Node[] {
  const runs: Node[][] = [[]];
  let hasBlankLine = false;
  for (const node of nodes) {
    if (isElement(node) && isBlock(node)) {
      if (NEVER_WRAPS.test(node.name)) node.children = withBreaks(node.children);
      else if (!LITERALS.has(node.name)) node.children = addParagraphs(node.children, node.name);
      const isSplit = node.name === "p" && node.children.length > 0;
      const parts = isSplit
        ? node.children.map((part) => (isElement(part) ? { ...node, children: part.children } : part))
        : [node];
      runs.push(...parts.map((part) => [part]), []);
    } else if (typeof node === "string") {
      const [first = "", ...rest] = node.split(/\n[ \t\n]*\n/);
      runs.at(-1)?.push(first);
      for (const text of rest) runs.push([text]);
      hasBlankLine ||= rest.length > 0;
    } else {
      runs.at(-1)?.push(node);
    }
  }
  const filled = runs.filter((run) => !run.every(isBlank));
  const wraps =
    ALWAYS_WRAPS.has(parent) || (hasBlankLine && filled.filter((run) => !isBlock(run[0])).length > 1);
  return filled.flatMap((run) => {
    if (isBlock(run[0]) || run.every((node) => isBlank(node) || isElement(node, "#comment"))) return run;
    return wraps ? element("p", withBreaks(run)) : withBreaks(run);
  });
}
