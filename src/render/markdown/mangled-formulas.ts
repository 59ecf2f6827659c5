// Without `markdown.math`, a script such as MathJax can still render a formula, but only if Markdown leaves it whole.

import { innerText } from "../../support/html/text.js";
import { INLINE_MATH } from "./extensions/math.js";
import { isArithmetic, isSurelyTex, texDelimitedIn } from "./extensions/tex-delimiters.js";

/** Each formula is searched for in the whole page, so only this many are tried. */
const MOST_TRIED = 200;
const BETWEEN_DOLLARS = new RegExp(String.raw`\\.|\$\$|${INLINE_MATH}`, "gm");

export interface WrittenFormula {
  readonly source: string;
  readonly start: number;
}

/** The formulas in `$…$`, `\(…\)` and `\[…\]` that have a character which Markdown may take as its own. */
export function fragileFormulasIn(prose: string): WrittenFormula[] {
  const inDollars = [...prose.matchAll(BETWEEN_DOLLARS)]
    .filter(({ groups: { inline = "" } = {} }) => /[_*]|\\\W/.test(inline))
    .filter(
      ({ groups: { inline = "" } = {} }) =>
        isSurelyTex(inline) || (/^[a-z]\*/i.test(inline) && isArithmetic(inline)),
    )
    .map(({ 0: source, index: start }) => ({ source, start }));
  const inBrackets = texDelimitedIn(prose)
    .filter(({ isSure }) => isSure)
    .map(({ start, end }) => ({ source: prose.slice(start, end), start }));
  return [...inDollars, ...inBrackets].sort((a, b) => a.start - b.start).slice(0, MOST_TRIED);
}

/** Drops white space, and the `>` that begins each line of a block quote. */
const squeezed = (text: string): string => text.replace(/[\s>]+/g, "");
const withoutMarkdown = (text: string): string => text.replace(/[\\_*]/g, "");

/** The first formula that is on the page, but has lost characters. One that a plugin rendered is not on the page. */
export function firstMangled(formulas: readonly WrittenFormula[], html: string): WrittenFormula | undefined {
  const page = squeezed(innerText(html));
  const barePage = withoutMarkdown(page);
  return formulas.find(({ source }) => {
    const written = squeezed(source);
    // An author who writes for MathJax escapes Markdown's characters on purpose: `$a\_1$`.
    const meant = written.replace(/\\([\\_*])/g, "$1");
    return !page.includes(written) && !page.includes(meant) && barePage.includes(withoutMarkdown(written));
  });
}
