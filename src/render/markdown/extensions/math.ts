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

/** A formula does not reach into code, the next paragraph or, if it is inline, the next item. */
const DISPLAY = String.raw`\$\$(?<display>(?:[^\x60\n]|\n(?![ \t>]*\n)){1,10000}?)\$\$`;
/** A comment, or the next cell of a table. */
const NEXT_PART = String.raw`<!--|\| (?<=^[ \t>]*\|.* \| )`;
/** Pandoc's rule: no space inside either dollar, and no digit after the second. So `$5 or $6` is text. */
const INLINE = String.raw`\$(?![\s$])(?<inline>(?:\\.|(?!${NEXT_PART})[^$\\\x60\n]|\n(?![ \t]*(?:[-*+>|#\n]|\d+\.))){1,2000}?)(?<!\s)\$(?!\d)`;
export const MATH = `${DISPLAY}|${INLINE}`;

/** `margin` is what stands before the formula on its first line. */
export function toMathMark(source: string, margin: string): MathMark {
  const isDisplay = source.startsWith("$$");
  const written = isDisplay ? source.slice(2, -2) : source.slice(1, -1);
  const tex = /^[ \t]*>/.test(margin) ? written.replace(/\n[ \t>]*/g, "\n") : written;
  return { kind: "math", source, tex: tex.trim(), isDisplay };
}

/** Most formulas are short, and come again and again. */
const known = new Recent<string, { html: string } | { fault: string }>(2000);

export function toMathMl(tex: string, isDisplay: boolean): { html: string } | { fault: string } {
  return known.get(`${isDisplay} ${tex}`, () => {
    const temml: typeof import("temml").default = requireNow("temml");
    try {
      const html = temml.renderToString(tex, { displayMode: isDisplay, throwOnError: true, trust: false });
      // As plain text, a half would read "12".
      const isStacked = /<m(frac|sqrt|root|su[bp]|under|over|table)/.test(html);
      return {
        html: isStacked
          ? html.replace("<math", () => `<math alttext="${escapeHtml(tex.replace(/\s+/g, " "))}"`)
          : html,
      };
    } catch (error) {
      return {
        fault: messageOf(error)
          .replace(/ at (position \d+|end of input):[\s\S]*/, "")
          .trim(),
      };
    }
  });
}
