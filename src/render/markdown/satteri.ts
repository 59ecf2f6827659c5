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

/** satteri takes a `|` that touches a bare URL for a part of it, and the table would lose a cell. */
function withSpacedCells(text: string, parse: Parse): string {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const spaced = lines.map((line) => (BARE_URL.test(line) ? line.replace(BAR_AFTER_TEXT, " |") : line));
  const rows = new Set(tableLinesIn(parse(spaced.join(""))));
  return lines.map((line, index) => (rows.has(index + 1) ? spaced[index] : line)).join("");
}

export async function loadSatteri(): Promise<(text: string) => string> {
  const [{ markdownToHtml }, parse] = [await import("satteri"), await loadSatteriParser()];
  function toHtml(text: string): string {
    const { html } = markdownToHtml(text, OPTIONS);
    const mayLackCell = text.includes("|") && html.includes("%7C");
    return mayLackCell ? markdownToHtml(withSpacedCells(text, parse), OPTIONS).html : html;
  }
  return (text) => withInnerTildesAsText(text, toHtml);
}

/** For all but odd texts it makes the tree that remark-parse does, in a tenth of the time. */
export async function loadSatteriParser(): Promise<Parse> {
  const { markdownToMdast } = await import("satteri");
  return (text) => markdownToMdast(text, OPTIONS) as Root;
}
