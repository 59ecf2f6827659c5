import type { Markup } from "../../schema/values/source.js";
import { maskCode } from "../../sources/content/prose.js";
import { LIMITS } from "../../support/limits.js";

const DEPTH = LIMITS.markupDepth;
const DEEP_CONTAINERS = new RegExp(
  String.raw`(?:(?:[ \t]{0,8}(?:>|[-*+][ \t]|\d{1,9}[.)][ \t]|\[\^[^\]\s]{1,99}\]:)){${DEPTH + 1}}|(?:[ \t]{${4 * DEPTH}}|\t{${DEPTH}})[ \t]*(?:[-*+>]|\d{1,9}[.)]))`,
  "y",
);
/** A paragraph with fewer characters than this cannot nest deeply enough to be slow, so it is not checked. */
const LONG_PARAGRAPH = 2000;

/** Whether too many brackets or emphasis markers are open at once. Parsers take quadratic time on thousands. */
function nestsTooDeeply(paragraph: string): boolean {
  let brackets = 0;
  let emphasis = 0;
  for (const { 0: token, index } of paragraph.matchAll(
    /\\.|[[\]]|\*+|_+|~+|\n[ \t]*(?:[-*+] |\d+[.)] |\|)/g,
  )) {
    if (token.startsWith("\\")) continue;
    if (token.startsWith("\n")) {
      // Nothing stays open across the start of a list item or a table row.
      brackets = 0;
      emphasis = 0;
    } else if (token === "[" || token === "]") {
      brackets = Math.max(0, brackets + (token === "[" ? 1 : -1));
    } else {
      const opens = /\S/.test(paragraph.charAt(index + token.length));
      const closes = /\S/.test(paragraph.charAt(index - 1));
      if (opens && closes && token.length > DEPTH) return true;
      emphasis = Math.max(0, emphasis + token.length * (Number(opens) - Number(closes)));
    }
    if (brackets > DEPTH || emphasis > 2 * DEPTH) return true;
  }
  return false;
}

/** Whether a table has too many cells. Short rows are padded to the header's width, so a small text can be huge. */
function isOversizedTable(paragraph: string): boolean {
  const lines = paragraph.split("\n");
  const isOversized = (line: string): boolean => line.split("|").length * lines.length > LIMITS.tableCells;
  return lines.some((line) => /^[ \t>|:-]+$/.test(line) && line.includes("|") && isOversized(line));
}

function findIn(text: string): string | undefined {
  for (
    let start = 0;
    start >= 0 && text.length - start > DEPTH;
    start = text.indexOf("\n", start) + 1 || -1
  ) {
    DEEP_CONTAINERS.lastIndex = start;
    if (DEEP_CONTAINERS.test(text)) return text.slice(start, start + DEPTH);
  }
  for (let start = 0; text.length - start > LONG_PARAGRAPH; ) {
    const blank = text.indexOf("\n\n", start);
    const end = blank < 0 ? text.length : blank;
    const paragraph = end - start > LONG_PARAGRAPH ? text.slice(start, end) : "";
    if (paragraph && (nestsTooDeeply(paragraph) || isOversizedTable(paragraph)))
      return paragraph.slice(0, 200);
    start = end + 2;
  }
  return undefined;
}

/** Returns the start of the first passage that exceeds the limit on nesting or on table size, if there is one. */
export function findDeepNesting(markup: Markup): string | undefined {
  if (markup.format === "html" || !findIn(markup.text)) return undefined;
  // The limits do not apply inside code, so check again with the code blanked out.
  return findIn(maskCode(markup));
}
