import type { Nodes, Root } from "mdast";
import { withInnerTildesAsText } from "./tildes.js";

export type Parse = (text: string) => Root;

const OPTIONS = { features: { frontmatter: false } };

const BARE_URL = /:\/\/|www\./i;
const BAR_AFTER_TEXT = /(?<=[^\s\\])\|/g;

function tableLinesIn(node: Nodes): number[] {
  if (node.type === "tableRow") return [node.position?.start.line ?? 0];
  return "children" in node ? node.children.flatMap(tableLinesIn) : [];
}

/**
 * Adds a space before each `|` in table rows that have a bare URL. Otherwise satteri reads a `|` that touches the URL
 * as part of it, and the row loses a cell.
 */
function withSpacedCells(text: string, parse: Parse): string {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const spaced = lines.map((line) => (BARE_URL.test(line) ? line.replace(BAR_AFTER_TEXT, " |") : line));
  const rows = new Set(tableLinesIn(parse(spaced.join(""))));
  return lines.map((line, index) => (rows.has(index + 1) ? spaced[index] : line)).join("");
}

/** Loads satteri, the fast native Markdown engine, and returns a function from Markdown to HTML. */
export async function loadSatteri(): Promise<(text: string) => string> {
  const [{ markdownToHtml }, parse] = [await import("satteri"), await loadSatteriParser()];
  function toHtml(text: string): string {
    const { html } = markdownToHtml(text, OPTIONS);
    const mayLackCell = text.includes("|") && html.includes("%7C");
    return mayLackCell ? markdownToHtml(withSpacedCells(text, parse), OPTIONS).html : html;
  }
  return (text) => withInnerTildesAsText(text, toHtml);
}

/** Loads satteri's parser. Except for unusual input, it builds the same tree as remark-parse in a tenth of the time. */
export async function loadSatteriParser(): Promise<Parse> {
  const { markdownToMdast } = await import("satteri");
  return (text) => markdownToMdast(text, OPTIONS) as Root;
}
