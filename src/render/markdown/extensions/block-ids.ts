import { elementsOf, type HtmlElement } from "../../../support/html/balance.js";
import { Edits } from "../../../support/html/edits.js";
import { openTag } from "../../../support/html/escape.js";

/** An id that ends a paragraph, a heading or a list item's own text, or is alone in a table's last row. */
const BLOCK_ID =
  /(?:\s|(?<=<p>))\^([a-z\d-]+)(?=\s*(?:<\/(?:p|li|h\d)>|<[uo]l[ >]))|<tr>\s*<td[^<>]*>\^([a-z\d-]+)<\/td>(?:\s*<td[^<>]*><\/td>)*\s*<\/tr>(?=\s*<\/tbody>)/gi;

interface Block extends HtmlElement {
  readonly parent: Block | undefined;
  readonly previous: Block | undefined;
}

/** Makes a function that finds the innermost element around an offset. It must be asked in rising order. */
function blockFinder(html: string): (offset: number) => Block | undefined {
  const elements = elementsOf(html);
  let next = 0;
  let latest: Block | undefined;
  /** Climbs out of the elements that end before `offset`, and returns the outermost of them. */
  function leave(offset: number): Block | undefined {
    let left: Block | undefined;
    for (; latest && latest.closing.start < offset; latest = latest.parent) left = latest;
    return left;
  }
  return (offset) => {
    for (let element = elements[next]; element && element.opening.end <= offset; element = elements[++next]) {
      const previous = leave(element.opening.start);
      latest = { ...element, parent: latest, previous };
    }
    let around = latest;
    while (around && around.closing.start < offset) around = around.parent;
    return around;
  };
}

/** The block that an id in `holder` names. As in Obsidian, an id at the end of a quote or a list item names all of it. */
function namedBlock(holder: Block, html: string): Block {
  const { parent, opening, closing } = holder;
  if (!parent) return holder;
  if (opening.name === "tbody") return parent;
  const { name, attributes } = parent.opening;
  const isQuote = name === "blockquote" || attributes.class?.startsWith("markdown-alert ");
  const isLast = html.slice(closing.end, parent.closing.start).trim() === "";
  return opening.name === "p" && (name === "li" || (isQuote && isLast)) ? parent : holder;
}

/** Turns Obsidian's block ids into HTML's: `<p>Text ^k1</p>` becomes `<p id="^k1">Text</p>`. */
export function withBlockIds(html: string): string {
  if (!html.includes("^")) return html;
  const edits = new Edits();
  const blockAt = blockFinder(html);
  const named = new Set<Block>();
  for (const { 0: found, 1: inText, 2: inRow, index: start } of html.matchAll(BLOCK_ID)) {
    const holder = blockAt(start);
    if (!holder) continue;
    const id = `^${inText ?? inRow}`.toLowerCase();
    const end = start + found.length;
    // An id that is a paragraph of its own names the block before it.
    const before = start === holder.opening.end && end === holder.closing.start && !inRow && holder.previous;
    edits.replace(before ? { start: holder.opening.start, end: holder.closing.end } : { start, end }, "");

    const block = before || namedBlock(holder, html);
    const { opening, closing } = block;
    if (!opening.attributes.id && !named.has(block) && !/^(h\d|pre)$/.test(opening.name)) {
      named.add(block);
      edits.replace(opening, opening.rewritten({ ...opening.attributes, id }));
    } else if (opening.name === "pre") {
      // A code block's own tags may be replaced later.
      edits.replace({ start: opening.start, end: opening.start }, openTag("div", { id }));
      edits.replace(closing, "</pre></div>");
    } else {
      // A heading gets its id from its text, and an element can have only one.
      edits.replace({ start: closing.start, end: closing.start }, `${openTag("span", { id })}</span>`);
    }
  }
  return edits.applyTo(html);
}
