// A body's formulas depend on one another, through macros, equation numbers and references. Temml renders each alone,
// and leaves numbers and references empty for a script in the browser. This file fills them in at build time.

import type { Markup } from "../../../schema/values/source.js";
import { append, remember } from "../../../support/collections.js";
import type { Problems } from "../../../support/diagnostics/diagnostic.js";
import { decodeText, escapeHtml } from "../../../support/html/escape.js";
import { innerText } from "../../../support/html/text.js";
import { MARK, type Mark } from "../marks.js";
import { type MathMl, TexConverter } from "./temml.js";

const MARK_OR_FENCE = new RegExp(
  String.raw`${MARK.source}|<pre\b[^<>]*><code\b[^<>]*\blanguage-math(?![\w-])[^<>]*>([^<]*)</code>`,
  "g",
);
const LABEL = /\\label\s*\{([^{}]*)\}/g;
const REFERENCE = /\\(eq)?ref\s*\{([^{}]*)\}/g;
const ONLY_A_REFERENCE = new RegExp(`^${REFERENCE.source}$`);
const HAS_NUMBER = /\\tag\b|\\begin\{(?:equation|align|alignat|gather|multline)\}/;
/** A reference passes through Temml as one private-use character, since its equation may come later. */
const FIRST_STAND_IN = 0x100000;
const STAND_IN = /[\u{100000}-\u{10fffd}]/gu;
const EMPTY_NUMBER = '<mtext><span class="tml-eqn"></span></mtext>';
const LABEL_OR_NUMBER = /<mrow class="tml-label"><\/mrow>|<m(?:text|row) class="tml-tag">(.*?)<\/mtd>/g;

interface Formula {
  readonly tex: string;
  readonly isDisplay: boolean;
}

const keyOf = ({ tex, isDisplay }: Formula): string => `${isDisplay} ${tex}`;

/** Lists the formulas of converted HTML in reading order, both marks and `math` code blocks. */
function formulasIn(html: string, marks: readonly Mark[]): Formula[] {
  return [...html.matchAll(MARK_OR_FENCE)].flatMap(([, number, code]) => {
    if (code !== undefined) return { tex: decodeText(code), isDisplay: true };
    const mark = marks[Number(number)];
    return mark?.kind === "math" ? mark : [];
  });
}

/** Gives fractions, roots and the like their TeX as `alttext`. Otherwise ½ would read "12" in an excerpt. */
function withAltText(html: string, tex: string): string {
  if (!/<m(frac|sqrt|root|su[bp]|under|over|table)/.test(html)) return html;
  return html.replace("<math", () => `<math alttext="${escapeHtml(tex.replace(/\s+/g, " "))}"`);
}

/** The formulas of one body. All are converted at once, and `take` hands them out. */
export class Formulas {
  readonly #converter = new TexConverter();
  /** The results for each TeX, last first. The same TeX can give another number, or use a redefined macro. */
  readonly #converted = new Map<string, MathMl[]>();
  readonly #references: { label: string; inParentheses: boolean }[] = [];
  readonly #referenced: ReadonlySet<string | undefined>;
  readonly #targets = new Map<string, { id: string; number: string }>();
  readonly #ids = new Map<string, string>();
  readonly #takenIds = new Set<string>();
  #lastNumber = 0;

  constructor(
    html: string,
    marks: readonly Mark[],
    private readonly markup: Markup,
    private readonly problems: Problems,
  ) {
    const formulas = formulasIn(html, marks);
    this.#referenced = new Set(
      formulas.flatMap(({ tex }) => [...tex.matchAll(REFERENCE)].map(([, , label]) => label?.trim())),
    );
    for (const formula of formulas) append(this.#converted, keyOf(formula), this.#convert(formula));
    for (const results of this.#converted.values()) results.reverse();
  }

  /** The MathML of the next formula that has this TeX. Warns and returns undefined if the TeX is invalid. */
  take(tex: string, isDisplay: boolean): string | undefined {
    const [, eq, label] = (!isDisplay && ONLY_A_REFERENCE.exec(tex)) || [];
    if (label !== undefined) return this.#link(label.trim(), eq !== undefined);
    const formula = { tex, isDisplay };
    const result = this.#converted.get(keyOf(formula))?.pop() ?? this.#convert(formula);
    if ("error" in result) {
      this.problems.warn({
        code: "math",
        ...this.markup.source.placeOfText(`$${tex}`, tex.split("\n")[0] ?? ""),
        message: `This formula cannot be read, and shows as text: ${result.error}`,
        hint: "Mend its TeX. For a dollar sign, write \\$.",
      });
      return undefined;
    }
    const linked = result.html.replace(STAND_IN, (standIn) => {
      const reference = this.#references[(standIn.codePointAt(0) as number) - FIRST_STAND_IN];
      return reference ? this.#link(reference.label, reference.inParentheses) : standIn;
    });
    return withAltText(linked, tex);
  }

  #convert({ tex, isDisplay }: Formula): MathMl {
    const labels = [...tex.matchAll(LABEL)].map(([, label = ""]) => label.trim());
    let prepared = tex
      .replace(LABEL, (_, label: string) => `\\label{${this.#idOf(label.trim())}}`)
      .replace(REFERENCE, (_, eq: string | undefined, label: string) => {
        const index = this.#references.push({ label: label.trim(), inParentheses: eq !== undefined }) - 1;
        return `\\text{${String.fromCodePoint(FIRST_STAND_IN + index)}}`;
      });
    // A plain `$$…$$` has no number, but needs one if something refers to it.
    if (isDisplay && !HAS_NUMBER.test(tex) && labels.some((label) => this.#referenced.has(label)))
      prepared += `\n\\tag{${++this.#lastNumber}}`;
    const result = this.#converter.convert(prepared, isDisplay);
    return "error" in result ? result : { html: this.#withTargets(this.#numbered(result.html, tex), labels) };
  }

  /** Temml's own id for a label, unless that is empty or taken: it drops all but ASCII letters, digits, `_` and `-`. */
  #idOf(label: string): string {
    return remember(this.#ids, label, () => {
      const base = label.replace(/[^\w-]/g, "") || "equation";
      let id = base;
      for (let suffix = this.#takenIds.size; this.#takenIds.has(id); suffix++) id = `${base}-${suffix}`;
      this.#takenIds.add(id);
      return id;
    });
  }

  #numbered(html: string, tex: string): string {
    // Temml numbers each line of a `multline`, where LaTeX numbers only the last.
    const firstNumbered = tex.includes("\\begin{multline}") ? html.lastIndexOf(EMPTY_NUMBER) : 0;
    return html.replaceAll(EMPTY_NUMBER, (_, offset: number) =>
      offset < firstNumbered ? "" : `<mtext class="tml-tag">(${++this.#lastNumber})</mtext>`,
    );
  }

  /** Records each label with the next number after it. Adds the ids that Temml leaves out, as it does in a `split`. */
  #withTargets(html: string, labels: readonly string[]): string {
    const waiting: string[] = [];
    let next = 0;
    return html.replace(LABEL_OR_NUMBER, (element, tag: string | undefined) => {
      if (tag !== undefined) {
        const number = innerText(tag).replace(/^\((.*)\)$/, "$1");
        for (const label of waiting.splice(0))
          if (!this.#targets.has(label)) this.#targets.set(label, { id: this.#idOf(label), number });
        return element;
      }
      const label = labels[next++];
      if (label === undefined) return element;
      waiting.push(label);
      const id = ` id="${this.#idOf(label)}"`;
      return this.#referenced.has(label) && !html.includes(id)
        ? element.replace("<mrow", `<mrow${id}`)
        : element;
    });
  }

  #link(label: string, inParentheses: boolean): string {
    const target = this.#targets.get(label);
    const number = escapeHtml(target?.number ?? "??");
    const text = inParentheses ? `(${number})` : number;
    if (target) return `<a href="#${target.id}" class="tml-ref">${text}</a>`;
    this.problems.warn({
      code: "math",
      ...this.markup.source.placeOfText(`ref{${label}}`, label),
      message: `No numbered equation in this text has the label "${label}", so the reference shows as ${text}.`,
      hint: `Put \\label{${label}} in a displayed formula, on a line that has a number.`,
    });
    return text;
  }
}
