import { decodeText } from "../../support/html/escape.js";
import { firstMangled, fragileFormulasIn } from "./mangled-formulas.js";

/** Syntax from another Markdown flavour, such as `[!NOTE]`, which shows as stray text unless its option is on. */
export interface Dialect {
  /** The `markdown` option that enables this syntax. */
  readonly option: "attributes" | "math" | "alerts" | "wikilinks";
  readonly name: string;
  /** Matches the syntax in the Markdown source. It may give a false positive inside code. */
  readonly written: RegExp;
  /** The offset of the syntax in `prose`, the source with its code blanked out. Undefined if readers would not see it. */
  find(prose: string, html: () => string, hasMathScript: boolean): number | undefined;
}

interface Patterns extends Omit<Dialect, "find"> {
  /** Matches the syntax in the converted HTML, after code is removed. A match confirms that no plugin handled it. */
  readonly shown: RegExp;
}

const ATTRIBUTE = String.raw`(?:[#.]\d*[\p{L}_-][\p{L}\p{N}_:-]*|[\w-]+=[^\s{}]+)`;
const ATTRIBUTES = String.raw`\{(?:: ?|(?= ?[#.]))(?: ?${ATTRIBUTE}(?: ${ATTRIBUTE}){0,20}|toc) ?\}`;
/** Matches `$$…$$` that looks like TeX, not prices or shell code: it has a `\command`, or an operator and no words. */
const TEX = String.raw`\$\$(?:(?=[^$]{0,2000}?\\[a-zA-Z{\\])|(?=[^$]{0,2000}?[\w)}] ?[\^_=*+] ?[\w{(])(?![^$]{0,2000}?[a-zA-Z]{4}))[^$]{1,2000}\$\$`;
const MANGLED_TEX = String.raw`\$\$(?=[^$\n]*(?:[\\{]|<em>))[^$\n]+\$\$`;
const ALERT = String.raw`\[!(?:note|tip|important|warning|caution)\]`;
const EMBED = String.raw`!\[\[[^\][\n]+\.(?:png|jpe?g|gif|webp|svg|pdf)(?:\|[^\]\n]*)?\]\]`;

const PATTERNS: readonly Patterns[] = [
  {
    option: "attributes",
    name: "Attributes in braces",
    written: new RegExp(`(?<![\\\\{])${ATTRIBUTES}`, "u"),
    shown: new RegExp(
      String.raw`${ATTRIBUTES}</h\d>|(?:</a>|<img [^>]*>)${ATTRIBUTES}|(?=\{:)${ATTRIBUTES}`,
      "u",
    ),
  },
  {
    option: "math",
    name: "Formulas between $$",
    written: new RegExp(TEX),
    // Skip formulas inside raw HTML, which Markdown leaves intact for a script such as MathJax to render.
    shown: new RegExp(
      String.raw`<(?:p|li|td|th|h\d)>(?:(?!</?(?:p|div|span)\b)[\s\S]){0,4000}?(?:${TEX}|${MANGLED_TEX})`,
    ),
  },
  {
    option: "alerts",
    name: "Alerts such as [!NOTE]",
    written: new RegExp(`> ?${ALERT}`, "i"),
    shown: new RegExp(String.raw`<blockquote>\s*<p>${ALERT}`, "i"),
  },
  {
    option: "wikilinks",
    name: "Embedded files in [[ ]]",
    written: new RegExp(EMBED, "i"),
    shown: new RegExp(EMBED, "i"),
  },
];

const MANGLED_FORMULAS: Dialect = {
  option: "math",
  name: String.raw`Formulas in $…$, \(…\) or \[…\]`,
  written: /\$(?!\s)[^$\\_*]{0,2000}[\\_*][^$]{0,2000}\$|\\[([]|\\begin\{/,
  find(prose, html) {
    const formulas = fragileFormulasIn(prose);
    return formulas.length === 0 ? undefined : firstMangled(formulas, html())?.start;
  },
};

const DIALECTS: readonly Dialect[] = [...PATTERNS.map(toDialect), MANGLED_FORMULAS];
const NONE: readonly Dialect[] = [];

/** The dialects that a text appears to use. Most texts have none, so cheap substring checks come first. */
export function dialectsSuspectedIn(text: string): readonly Dialect[] {
  if (!["{", "$", "\\", "[!", "![["].some((start) => text.includes(start))) return NONE;
  return DIALECTS.filter(({ written }) => written.test(text));
}

/** Whether every formula reached the HTML unchanged, so that a script such as MathJax can still render it. */
function keepsFormulas(written: string, html: string): boolean {
  const squeezed = (text: string): string => text.replace(/\s+/g, "");
  const shown = squeezed(decodeText(html));
  return (written.match(new RegExp(TEX, "g")) ?? []).every((formula) => shown.includes(squeezed(formula)));
}

function withoutCode(html: string): string {
  return html.replace(/<(pre|code|script|style|textarea)\b[\s\S]*?<\/\1>|<!--[\s\S]*?-->/g, "");
}

function toDialect({ shown, ...dialect }: Patterns): Dialect {
  return {
    ...dialect,
    find(prose, convert, hasMathScript) {
      const offset = prose.search(dialect.written);
      if (offset < 0) return undefined;
      const html = convert();
      if (hasMathScript && dialect.option === "math" && keepsFormulas(prose, html)) return undefined;
      return shown.test(withoutCode(html)) ? offset : undefined;
    },
  };
}
