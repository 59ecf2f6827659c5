import { decodeText } from "../../support/html/escape.js";

/** Syntax from another kind of Markdown, which reaches the page as stray marks. */
export interface Dialect {
  /** The option under `markdown` that reads it. */
  readonly option: "attributes" | "math" | "alerts" | "wikilinks";
  readonly name: string;
  /** Finds it in what was written. It may also match inside code. */
  readonly written: RegExp;
  /** Finds it in converted HTML that has no code, and so is certain. */
  readonly shown: RegExp;
}

const ATTRIBUTE = String.raw`(?:[#.]\d*[\p{L}_-][\p{L}\p{N}_:-]*|[\w-]+=[^\s{}]+)`;
const ATTRIBUTES = String.raw`\{(?:: ?|(?= ?[#.]))(?: ?${ATTRIBUTE}(?: ${ATTRIBUTE}){0,20}|toc) ?\}`;
/** A command tells TeX from prices and shell code, and so does an operator with no words around it. */
const TEX = String.raw`\$\$(?:(?=[^$]{0,2000}?\\[a-zA-Z{\\])|(?=[^$]{0,2000}?[\w)}] ?[\^_=*+] ?[\w{(])(?![^$]{0,2000}?[a-zA-Z]{4}))[^$]{1,2000}\$\$`;
const MANGLED_TEX = String.raw`\$\$(?=[^$\n]*(?:[\\{]|<em>))[^$\n]+\$\$`;
const ALERT = String.raw`\[!(?:note|tip|important|warning|caution)\]`;
const EMBED = String.raw`!\[\[[^\][\n]+\.(?:png|jpe?g|gif|webp|svg|pdf)(?:\|[^\]\n]*)?\]\]`;

const DIALECTS: readonly Dialect[] = [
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
    // Inside raw HTML a formula is left as it was, for a script to draw.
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

const NONE: readonly Dialect[] = [];

/** The dialects that a text may use. Most texts have none of these marks, which is quick to see. */
export function dialectsSuspectedIn(text: string): readonly Dialect[] {
  if (!text.includes("{") && !text.includes("$$") && !text.includes("[!") && !text.includes("![["))
    return NONE;
  return DIALECTS.filter(({ written }) => written.test(text));
}

/** Whether each formula has come through as it was written, so that a script can draw it. */
export function keepsFormulas(written: string, html: string): boolean {
  const squeezed = (text: string): string => text.replace(/\s+/g, "");
  const shown = squeezed(decodeText(html));
  return (written.match(new RegExp(TEX, "g")) ?? []).every((formula) => shown.includes(squeezed(formula)));
}

/** Whether a dialect's marks have come through, with no plugin to read them. */
export function isShownIn(html: string, { shown }: Dialect): boolean {
  return shown.test(html.replace(/<(pre|code|script|style|textarea)\b[\s\S]*?<\/\1>|<!--[\s\S]*?-->/g, ""));
}
