// LaTeX's own ways to write a formula. In Markdown `\(` and `\[` are also escaped brackets, as in `\[sic\]`, so what is
// between them decides whether they hold a formula.

import type { Span } from "../../../support/html/edits.js";

/** Matches TeX that has none of `stop`, within one paragraph and outside code. */
const texWithout = (stop: string): string =>
  String.raw`(?:(?!${stop})(?:\\.|[^\\\x60\n]|\\?\n(?![ \t>]*\n))){1,10000}?`;

const PARENTHESES = String.raw`\\\((?<inline>${texWithout(String.raw`\\[()]`)})\\\)`;
const BRACKETS = String.raw`\\\[(?<display>${texWithout(String.raw`\\[[\]]`)})\\\]`;
const NUMBERED = "(?:equation|align|alignat|gather|multline)";
const ENVIRONMENT = String.raw`\\begin\{(?<name>${NUMBERED}\*?)\}${texWithout(String.raw`\\begin\{${NUMBERED}\*?\}`)}\\end\{\k<name>\}`;
const REFERENCE = String.raw`(?<reference>\\(?:eq)?ref\{[^{}\n\x60]{1,200}\})`;
/** Other escapes, link destinations and tags are matched so that they are skipped. */
const DELIMITED = new RegExp(
  String.raw`${PARENTHESES}|${BRACKETS}|${ENVIRONMENT}|${REFERENCE}|\\.|\]\([^)\n]{0,2000}\)|<[a-zA-Z/][^<>\n]{0,2000}>`,
  "g",
);

/** A face between escaped brackets, as in `\(^o^\)` and `\(T_T\)`. */
const EMOTICON = /^\W?(\^.\^|([oqtux])_\2)\W?$/i;

export const mayHaveTexDelimiters = (text: string): boolean => /\\(?:[([]|begin\{|(?:eq)?ref\{)/.test(text);

/** Whether a text has a word, or a Windows drive, apart from its TeX commands. */
const hasWords = (tex: string): boolean =>
  /\p{L}{4}|\b[A-Z]:\\/u.test(tex.replace(/(?<!:)\\[a-zA-Z]+/g, " "));

/** Whether a text can only be TeX, as `\frac{a}{b}`, `2\pi r` and `x^2` can. */
export function isSurelyTex(tex: string): boolean {
  if (/(?<!\\)\\[a-zA-Z]+\{|[^\s\\][_^]\{/.test(tex)) return true;
  return !hasWords(tex) && /(?<!\\)\\[a-zA-Z]{2}|[\w)|]\^[\w(-]|\b[a-zA-Z]_[a-zA-Z\d]\b/.test(tex);
}

/** Whether a text has an operator and no words, as `a + b` does. */
export function isArithmetic(tex: string): boolean {
  return !hasWords(tex) && /[\w)|]\s?[=+*<>]\s?[\w(|-]/.test(tex);
}

function standsAlone(text: string, { start, end }: Span): boolean {
  return (
    /(?:^|\n)[ \t>]*$/.test(text.slice(Math.max(0, start - 40), start)) &&
    /^[ \t]*(?:\r?\n|$)/.test(text.slice(end, end + 40))
  );
}

export interface Delimited extends Span {
  /** False if the text might also be prose between escaped brackets. */
  readonly isSure: boolean;
}

/**
 * Finds the formulas in `\(…\)`, `\[…\]` and environments such as `align`, and each `\eqref` in running text. `prose` is
 * `text` with its code blanked out.
 */
export function texDelimitedIn(prose: string, text = prose): Delimited[] {
  const candidates = [...prose.matchAll(DELIMITED)].flatMap(({ 0: source, index: start, groups = {} }) => {
    const { inline, display, name, reference } = groups;
    const tex = inline ?? display ?? (name || reference ? source : undefined);
    if (tex === undefined || EMOTICON.test(tex)) return [];
    const span = { start, end: start + source.length };
    const isSure = reference === undefined && isSurelyTex(tex);
    // Square brackets within a sentence are usually prose, as are parentheses after a word: `boat\(s\)`.
    const isPlaced =
      display === undefined ? !/[a-z]/i.test(prose.charAt(start - 1)) : standsAlone(prose, span);
    return { ...span, tex, isSure, isPlaced, isReference: reference !== undefined };
  });
  // Once a text has one sure formula, its `\(x\)` is a formula too.
  const usesTex = candidates.some(({ isSure }) => isSure);
  // A text with no labels only talks about `\ref{…}`.
  const hasLabels = text.includes("\\label");
  return candidates.filter(({ tex, isSure, isPlaced, isReference }) =>
    isReference ? hasLabels : isSure || (isPlaced && (isArithmetic(tex) || (usesTex && !hasWords(tex)))),
  );
}
