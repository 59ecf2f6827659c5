import { balanceParts } from "../../../support/html/balance.js";
import { Edits } from "../../../support/html/edits.js";

const LINES = String.raw`(?:(?!</?p[ >])[\s\S])`;
/** Matches a paragraph of terms, with its `: definition` lines in the same paragraph or in the following ones. */
const ENTRY = new RegExp(
  String.raw`<p>(?!: )${LINES}+?(?:\n|</p>\n<p>): ${LINES}*</p>\n?(?:<p>: ${LINES}*</p>\n?)*`,
  "g",
);
const DEFINITION = /(?:\n|<p>): /;

/**
 * Converts one paragraph to `<dt>` and `<dd>` elements. If two entries have no blank line between them, the line before
 * the second `: ` is taken as its term.
 */
function itemsOf(paragraph: string): string {
  const [terms = "", ...definitions] = paragraph.split(/(?:^|\n): +/);
  const term = (line: string): string => (line ? `<dt>${line}</dt>\n` : "");
  const items = definitions.map((definition, index) => {
    const cut = index < definitions.length - 1 ? definition.lastIndexOf("\n") : -1;
    if (cut < 0) return `<dd>${definition}</dd>\n`;
    const [own, next = ""] = balanceParts([definition.slice(0, cut), definition.slice(cut + 1)]);
    return `<dd>${own}</dd>\n${term(next)}`;
  });
  return [...balanceParts(terms.split("\n")).map(term), ...items].join("");
}

function toItems(entry: string): string {
  return [...entry.matchAll(/<p>(.*?)<\/p>/gs)].map(([, paragraph = ""]) => itemsOf(paragraph)).join("");
}

/** Turns each term that has `: definition` lines under it into an entry of a `<dl>`. */
export function withDefinitionLists(html: string): string {
  if (!DEFINITION.test(html)) return html;
  const entries = [...html.matchAll(ENTRY)].map(({ 0: entry, index: start }) => ({
    entry,
    start,
    end: start + entry.length,
  }));
  const edits = new Edits();
  for (const [index, { entry, start, end }] of entries.entries()) {
    const opening = entries[index - 1]?.end === start ? "" : "<dl>\n";
    const closing = entries[index + 1]?.start === end ? "" : "</dl>\n";
    edits.replace({ start, end }, opening + toItems(entry) + closing);
  }
  return edits.applyTo(html);
}
