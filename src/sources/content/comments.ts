import { Markup } from "../../schema/values/source.js";
import { Edits, type Span } from "../../support/html/edits.js";
import { MARKDOWN_CODE } from "./prose.js";

/**
 * Matches code, an escape or a comment, so that whichever starts first holds the others. A comment that is never closed
 * runs to the end of the text, if it starts a line.
 */
const CODE_OR_COMMENT = new RegExp(
  String.raw`${MARKDOWN_CODE.source}|\\.|(?<comment>%%[\s\S]*?%%|(?<=^ {0,3})%%[\s\S]*)`,
  "gm",
);
const LINE_START = /(?<=^([ \t>]*))/my;
const SPACES = /[ \t]*/y;

/** Widens a comment, so that removing it leaves no blank line in a list or table, and no spaces that mean something. */
function withSurroundings(text: string, { start, end }: Span): Span {
  LINE_START.lastIndex = start;
  SPACES.lastIndex = end;
  const indent = LINE_START.exec(text)?.[1];
  const next = end + (SPACES.exec(text)?.[0].length ?? 0);
  if (indent !== undefined && text[next] === "\n") return { start: start - indent.length, end: next + 1 };
  return { start, end: indent !== undefined || text[start - 1] === " " ? next : end };
}

/** A text without Obsidian's `%%comments%%`, on a site that reads those. */
export function publishedPart(markup: Markup, { obsidian }: { readonly obsidian: boolean }): Markup {
  const { source, text, format } = markup;
  if (!obsidian || format === "html" || !text.includes("%%")) return markup;
  const edits = new Edits();
  for (const { 0: found, index: start, groups } of text.matchAll(CODE_OR_COMMENT))
    if (groups?.comment) edits.replace(withSurroundings(text, { start, end: start + found.length }), "");
  return new Markup(source, edits.applyTo(text));
}
