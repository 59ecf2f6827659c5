// Converts block-level HTML to Markdown nodes (mdast).

import type { BlockContent, Code, Heading, List, ListItem, Table, TableRow } from "mdast";
import { isPlain, significantClasses } from "./attributes.js";
import { inlineContent } from "./inline.js";
import {
  type Element,
  element,
  isBlank,
  isBlock,
  isElement,
  type Node,
  serialize,
  startTag,
  textContent,
} from "./tree.js";

/** Containers that keep their HTML tags while the blocks inside them become Markdown. */
const WRAPPERS = /^(div|section|article|aside|blockquote|details|center|header|footer|main)$/;

const asHtml = (node: Node): BlockContent[] => [{ type: "html", value: serialize(node) }];
const nonBlankChildren = (node: Element): Node[] => node.children.filter((child) => !isBlank(child));

/**
 * A node's children, if all match `names` and pass `isPlain` with the attributes in `held`. Else undefined.
 */
function plainChildren(node: Element, names: RegExp, ...held: string[]): Element[] | undefined {
  const children = nonBlankChildren(node);
  return children.every((child) => isElement(child) && names.test(child.name) && isPlain(child, ...held))
    ? (children as Element[])
    : undefined;
}

function codeBlock(pre: Element): Code | undefined {
  const [only, other] = nonBlankChildren(pre);
  const holder = isElement(only, "code") && !other ? only : pre;
  if (!holder.children.every((child) => typeof child === "string" || child.name === "br")) return undefined;
  const hints = [holder, pre].map(
    ({ attributes }) => `${attributes.class} lang-${attributes.lang ?? attributes["data-lang"] ?? ""}`,
  );
  const lang = /(?:language-|lang[-:]|brush: ?)([\w+#-]+)/.exec(hints.join(" "))?.[1];
  return { type: "code", lang, value: textContent(holder).replace(/\n$/, "") };
}

function list(node: Element): List | undefined {
  const items = plainChildren(node, /^li$/);
  const start = node.attributes.start ?? "1";
  if (!items?.length || !isPlain(node, "start") || !/^\d{1,8}$/.test(start)) return undefined;
  const spread = items.some(({ children }) => children.some((child) => isElement(child, "p")));
  const children = items.map(
    (item): ListItem => ({ type: "listItem", spread, children: blocks(item.children) }),
  );
  return { type: "list", ordered: node.name === "ol", start: Number(start), spread, children };
}

/** Converts a table if GFM can express it: one header row, rows of equal length, and only inline content. */
function table(node: Element): Table | undefined {
  const sections = isPlain(node) ? plainChildren(node, /^t(head|body)$/) : undefined;
  const rows = sections?.flatMap((section) => plainChildren(section, /^tr$/) ?? [element("", [""])]) ?? [];
  const cells = rows.map((row, index) => plainChildren(row, index === 0 ? /^th$/ : /^td$/));
  const width = cells[0]?.length;
  const isSimple = (cell: Element): boolean =>
    !cell.children.some((child) => isBlock(child)) && !serialize(cell).includes("<br");
  if (!width || !cells.every((row) => row?.length === width && row.every(isSimple))) return undefined;
  const children = cells.map(
    (row = []): TableRow => ({
      type: "tableRow",
      children: row.map((cell) => ({ type: "tableCell", children: inlineContent(cell.children) })),
    }),
  );
  return { type: "table", children };
}

function markdownFor(node: Element): BlockContent | BlockContent[] | undefined {
  const { name, children } = node;
  if (name === "pre") return codeBlock(node);
  if (name === "ul" || name === "ol") return list(node);
  if (name === "table") return table(node);
  if (!isPlain(node)) return undefined;
  if (name === "hr") return { type: "thematicBreak" };
  if (name === "blockquote") return { type: "blockquote", children: blocks(children) };
  if (name === "p" || (name === "div" && !children.some(isBlock))) return blocks(children);
  if (
    name === "figure" &&
    nonBlankChildren(node).length === 1 &&
    /wp-block-(image|table)/.test(node.attributes.class ?? "") &&
    significantClasses(node).length === 0
  ) {
    return blocks(children);
  }
  if (!/^h\d$/.test(name) || children.some(isBlock) || serialize(node).includes("<br")) return undefined;
  return { type: "heading", depth: Number(name[1]) as Heading["depth"], children: inlineContent(children) };
}

function block(node: Element): BlockContent[] {
  const markdown = markdownFor(node);
  if (markdown) return [markdown].flat();
  const holdsParagraphs =
    WRAPPERS.test(node.name) &&
    node.children.some(isBlock) &&
    node.children.every((child) => isBlock(child) || isBlank(child));
  if (!holdsParagraphs) return asHtml(node);
  return [
    { type: "html", value: startTag(node) },
    ...blocks(node.children),
    { type: "html", value: `</${node.name}>` },
  ];
}

/** Wraps each run of bare text and inline elements in a paragraph, so that every node is a block. */
export function inBlocks(nodes: readonly Node[]): Element[] {
  const result: Element[] = [];
  let run: Element | undefined;
  for (const node of nodes) {
    if (isElement(node) && isBlock(node)) {
      result.push(node);
      run = undefined;
    } else if (run) {
      run.children.push(node);
    } else if (!isBlank(node)) {
      run = element("p", [node]);
      result.push(run);
    }
  }
  return result;
}

/** Converts nodes to Markdown blocks. A block that Markdown cannot express stays HTML. */
export function blocks(nodes: readonly Node[]): BlockContent[] {
  return inBlocks(nodes).flatMap((node) => {
    if (node.name !== "p" || !isPlain(node) || node.children.some(isBlock)) return block(node);
    const children = inlineContent(node.children);
    return children.length > 0 ? [{ type: "paragraph", children }] : [];
  });
}
