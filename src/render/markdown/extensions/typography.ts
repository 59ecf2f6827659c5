import { remember } from "../../../support/collections.js";

/** Opening and closing quotes, outer and then inner, by language. */
const QUOTES = new Map(
  Object.entries({
    "„“‚‘": "bg cs de et is lt sk sl sr hr ka mk",
    "„”«»": "pl ro",
    "„”»«": "hu",
    "«»„“": "be ru uk",
    "«»“”": "ca el es eu gl it pt-pt sq",
    "«»‘’": "nb nn no",
    "«»‹›": "de-ch de-li fa fr fr-ch",
    "»«›‹": "da",
    "””’’": "fi he sv",
    "”“’‘": "ar ur",
    "「」『』": "ja zh-hant zh-hk zh-tw",
  }).flatMap(([marks, languages]) => languages.split(" ").map((language) => [language, [...marks]] as const)),
);
const ENGLISH = [..."“”‘’"];
const NARROW_SPACE = "\u202f";

/** Matches what typography must not change: code, comments, attributes, e-mail addresses and URLs. */
const LEFT_ALONE = String.raw`<(pre|code|kbd|samp|script|style|textarea|math|svg)\b[\s\S]*?</\1>|<!--[\s\S]*?-->|<a href="mailto:[^>]*>[^<\s]*@[^<\s]*</a>|<[a-z][^\s>]*\s(?:"[^"]*"|'[^']*'|[^"'>])*>|https?://[^\s<"&]+`;
const TOKEN = new RegExp(`${LEFT_ALONE}|&quot;|&#39;|&#x27;|["']|-{2,}|\\.\\.\\.`, "g");
const INLINE_TAG = /^<\/?(a|abbr|b|cite|del|em|i|ins|mark|s|small|span|strong|sub|sup|u)[\s>]/;
const STARTS_A_QUOTE = /[\s([{—–/-]/;
const LETTER = /[\p{L}\p{N}]/u;
/** Matches the text after an apostrophe that starts a word, as in ’90s and rock ’n’ roll. */
const ELISION = /^(\d\ds|\d\d\b(?![^'\n]*[^\s']'(?!\w))|([nst]|[Tt]is|[Tt]was|em|til)\b)/;

const byLanguage = new Map<string, readonly string[]>();

function quotesOf(language: string): readonly string[] {
  return remember(byLanguage, language, () => {
    const [main = "", second] = language.toLowerCase().split("-");
    const marks = QUOTES.get(`${main}-${second}`) ?? QUOTES.get(main) ?? ENGLISH;
    if (main !== "fr" || second === "ch") return marks;
    return marks.map((mark, index) => (index % 2 === 0 ? mark + NARROW_SPACE : NARROW_SPACE + mark));
  });
}

/**
 * The character before or after an offset, skipping inline tags. A block's edge counts as a space, and code or an image
 * counts as a letter.
 */
function neighbour(html: string, offset: number, step: 1 | -1): string {
  for (let at = offset; ; ) {
    const character = html.charAt(step === 1 ? at : at - 1);
    if (character !== (step === 1 ? "<" : ">")) return character || " ";
    const [start, end] = step === 1 ? [at, html.indexOf(">", at) + 1] : [html.lastIndexOf("<", at - 1), at];
    const tag = html.slice(start, end);
    if (!INLINE_TAG.test(tag) || end === 0)
      return /^<\/?(code|kbd|samp|math|img|x-mark)/.test(tag) ? "a" : " ";
    at = step === 1 ? end : start;
  }
}

class Typesetter {
  /** The offsets at which the currently open outer and inner quotes began, or -1 if one is not open. */
  readonly #openAt = [-1, -1];
  #afterOpening = -1;

  constructor(
    private readonly html: string,
    private readonly quotes: readonly string[],
  ) {}

  replace(token: string, offset: number): string {
    if (token === "...") return "…";
    if (token.startsWith("-")) return { 2: "–", 3: "—" }[token.length] ?? token;
    if (token === '"' || token === "&quot;") return this.#quote(0, token, offset);
    return token === "'" || token.startsWith("&#") ? this.#quote(1, token, offset) : token;
  }

  #quote(level: 0 | 1, token: string, offset: number): string {
    const { html } = this;
    const end = offset + token.length;
    const before = offset === this.#afterOpening ? " " : neighbour(html, offset, -1);
    const after = neighbour(html, end, 1);
    // An unclosed quote ends with its paragraph.
    const isOpen = (this.#openAt[level] as number) > html.lastIndexOf("\n<", offset);
    const mayOpen = STARTS_A_QUOTE.test(before) && /\S/.test(after);
    if (level === 1) {
      const isApostrophe = mayOpen ? ELISION.test(html.slice(end, end + 200)) : !isOpen || LETTER.test(after);
      if (isApostrophe) return "’";
    }
    // A quote directly between letters can open too, since Chinese and Japanese put no space before one.
    if (mayOpen || (!isOpen && LETTER.test(after) && !/\d/.test(before))) {
      this.#openAt[level] = offset;
      this.#afterOpening = end;
      return this.quotes[2 * level] as string;
    }
    this.#openAt[level] = -1;
    // Keep a straight quote after a digit if no quote is open: it means inches, as in 12".
    return !isOpen && /\d/.test(before) ? token : (this.quotes[2 * level + 1] as string);
  }
}

/** Replaces straight quotes with the language's own, `--` and `---` with dashes, and `...` with an ellipsis. */
export function withTypography(html: string, language: string): string {
  if (!/["']|&quot;|&#|--|\.\.\./.test(html)) return html;
  const typesetter = new Typesetter(html, quotesOf(language));
  return html.replace(TOKEN, (token, _, offset: number) => typesetter.replace(token, offset));
}
