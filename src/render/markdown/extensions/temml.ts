import { Recent } from "../../../support/collections.js";
import { messageOf } from "../../../support/diagnostics/diagnostic.js";
import { requireNow } from "../../../support/package.js";

export type MathMl = { readonly html: string } | { readonly error: string };

type Macros = Record<string, unknown>;

const DEFINITION = /\\(?:(?:new|renew|provide)command|[gex]?def|let|DeclareMathOperator)(?![a-zA-Z])/;
const NEW_COMMAND = /\\(?:re)?newcommand\*?\s*(\{\s*\\[a-zA-Z]+\s*\}|\\[a-zA-Z]+)/g;
/** Temml lacks `\DeclareMathOperator`. */
const OPERATOR_MACROS: Macros = {
  "\\DeclareMathOperator": String.raw`\@ifstar\declare@limits\declare@operator`,
  "\\declare@limits": String.raw`\def#1{\operatorname*{#2}}`,
  "\\declare@operator": String.raw`\def#1{\operatorname{#2}}`,
};

/** Caches rendered formulas, since most are short and often repeated. */
const cache = new Recent<string, MathMl>(2000);

function convert(tex: string, displayMode: boolean, macros?: Macros): MathMl {
  const temml: typeof import("temml").default = requireNow("temml");
  try {
    return { html: temml.renderToString(tex, { displayMode, macros, throwOnError: true, trust: false }) };
  } catch (thrown) {
    return {
      error: messageOf(thrown)
        .replace(/ at (position \d+|end of input):[\s\S]*/, "")
        .trim(),
    };
  }
}

/** Converts one body's formulas to MathML, in order. A macro that one defines holds for those after it. */
export class TexConverter {
  #macros: Macros | undefined;

  convert(tex: string, isDisplay: boolean): MathMl {
    if (DEFINITION.test(tex)) return this.#convertAndDefine(tex, isDisplay);
    // Temml writes to the macros that it is given, so it gets a copy.
    if (this.#macros) return convert(tex, isDisplay, { ...this.#macros });
    return cache.get(`${isDisplay} ${tex}`, () => convert(tex, isDisplay));
  }

  #convertAndDefine(tex: string, isDisplay: boolean): MathMl {
    // As in MathJax, a definition may replace a command. Authors repeat definitions, and define Temml's own `\R`.
    const lenient = tex.replace(NEW_COMMAND, String.raw`\providecommand$1{}\renewcommand$1`);
    // Temml forgets a formula's macros at its end, so one last macro copies them just before that.
    const keep = ({ macros }: { macros: { current: Macros } }): string => {
      this.#macros = { ...macros.current };
      return "";
    };
    return convert(`${lenient}\n\\keep@macros`, isDisplay, {
      ...(this.#macros ?? OPERATOR_MACROS),
      "\\keep@macros": keep,
    });
  }
}
