import type { Span } from "../../../support/html/edits.js";

export interface MathMark {
  readonly kind: "math";
  readonly source: string;
  readonly tex: string;
  readonly isDisplay: boolean;
}

/** Matches `$$…$$`. No formula extends into code or the next paragraph, and an inline one stops at a list item. */
const DISPLAY = String.raw`\$\$(?<display>(?:[^\x60\n]|\n(?![ \t>]*\n)){1,10000}?)\$\$`;
/** What ends an inline formula early: an HTML comment, or the next cell of a table. */
const NEXT_PART = String.raw`<!--|\| (?<=^[ \t>]*\|.{0,2000} \| )`;
/** Matches `$…$` by Pandoc's rule: no space just inside either `$`, and no digit after. So `$5 or $6` is text. */
export const INLINE_MATH = String.raw`\$(?![\s$])(?<inline>(?:\\.|(?!${NEXT_PART})[^$\\\x60\n]|\n(?![ \t]*(?:[-*+>|#\n]|\d+\.))){1,2000}?)(?<!\s)\$(?!\d)`;
export const MATH = `${DISPLAY}|${INLINE_MATH}`;

/** Parses the formula at `span`, in any of its delimiters. In a blockquote, each line's `>` is stripped. */
export function toMathMark(text: string, { start, end }: Span): MathMark {
  const source = text.slice(start, end);
  const delimiter = /^(?:\$\$?|\\[([])?/.exec(source)?.[0] ?? "";
  const isDisplay = delimiter === "$$" || delimiter === "\\[" || source.startsWith("\\begin");
  const written = source.slice(delimiter.length, source.length - delimiter.length);
  const isQuoted =
    written.includes("\n") && /^[ \t]*>/.test(text.slice(text.lastIndexOf("\n", start) + 1, start));
  const tex = isQuoted ? written.replace(/\n[ \t>]*/g, "\n") : written;
  return { kind: "math", source, tex: tex.trim(), isDisplay };
}
