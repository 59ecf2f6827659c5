import { Recent } from "../../../support/collections.js";
import { messageOf } from "../../../support/diagnostics/diagnostic.js";
import { escapeHtml } from "../../../support/html/escape.js";
import { requireNow } from "../../../support/package.js";

export interface MathMark {
  readonly kind: "math";
  readonly source: string;
  readonly tex: string;
  readonly isDisplay: boolean;
}

/** Matches `$$…$$`. No formula extends into code or the next paragraph, and an inline one stops at a list item. */
const DISPLAY = String.raw`\$\$(?<display>(?:[^\x60\n]|\n(?![ \t>]*\n)){1,10000}?)\$\$`;
/** What ends an inline formula early: an HTML comment, or the next cell of a table. */
const NEXT_PART = String.raw`<!--|\| (?<=^[ \t>]*\|.* \| )`;
/** Matches `$…$` by Pandoc's rule: no space just inside either `$`, and no digit after. So `$5 or $6` is text. */
const INLINE = String.raw`\$(?![\s$])(?<inline>(?:\\.|(?!${NEXT_PART})[^$\\\x60\n]|\n(?![ \t]*(?:[-*+>|#\n]|\d+\.))){1,2000}?)(?<!\s)\$(?!\d)`;
export const MATH = `${DISPLAY}|${INLINE}`;

/** Parses a formula. `margin` is the text before it on its line: in a blockquote, each line's `>` is stripped. */
export function toMathMark(source: string, margin: string): MathMark {
  const isDisplay = source.startsWith("$$");
  const written = isDisplay ? source.slice(2, -2) : source.slice(1, -1);
  const tex = /^[ \t]*>/.test(margin) ? written.replace(/\n[ \t>]*/g, "\n") : written;
  return { kind: "math", source, tex: tex.trim(), isDisplay };
}

/** Caches rendered formulas, since most are short and often repeated. */
const formulaCache = new Recent<string, { html: string } | { error: string }>(2000);

export function toMathMl(tex: string, isDisplay: boolean): { html: string } | { error: string } {
  return formulaCache.get(`${isDisplay} ${tex}`, () => {
    const temml: typeof import("temml").default = requireNow("temml");
    try {
      const html = temml.renderToString(tex, { displayMode: isDisplay, throwOnError: true, trust: false });
      // Give fractions, roots and the like their TeX as `alttext`. Otherwise ½ would read "12" in an excerpt.
      const isStacked = /<m(frac|sqrt|root|su[bp]|under|over|table)/.test(html);
      return {
        html: isStacked
          ? html.replace("<math", () => `<math alttext="${escapeHtml(tex.replace(/\s+/g, " "))}"`)
          : html,
      };
    } catch (thrown) {
      return {
        error: messageOf(thrown)
          .replace(/ at (position \d+|end of input):[\s\S]*/, "")
          .trim(),
      };
    }
  });
}
