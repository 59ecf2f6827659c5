import { remember } from "../../../support/collections.js";
import { Edits, type Span } from "../../../support/html/edits.js";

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
const ENDS_A_CLAUSE = /[\s.,;:!?)\]]/;
/** Matches the text after an apostrophe that starts a word, as in ’90s and rock ’n’ roll. */
const ELISION = /^(\d\ds|([nst]|[Tt]is|[Tt]was|em|til)(?![\p{L}\p{N}]))/u;
/** Matches shortened words that could also begin a quotation: ’cause, but ‘cause and effect’. */
const LIKELY_ELISION =
  /^(\d\d|bout|cause|cept|co[sz]|cuz|e[mr]|ere|ello|fore|fraid|gainst|kay|neath|nuff|round|scuse|specially|sup|till?|tween|twere|twill|twixt|twould|[km]|ne[mnr]?)(?![\p{L}\p{N}])/iu;
/** Matches up to a closing single quote. An apostrophe within a word, or as in singin’, is not one. */
const CLOSES_LATER = /^(?:[^']|(?<=\p{L})'(?=\p{L}))*(?<!\s|\p{L}{3}in)'(?![\p{L}\p{N}])/u;
/** How many characters after a quote are searched for its partner. */
const PARTNER_WITHIN = 2000;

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
  readonly #edits = new Edits();
  /** Whether an outer quote is open, and whether an inner one is. */
  #open: boolean[] = [];
  #afterOpening = -1;
  #lastEditEnd = 0;
  #paragraphEnd = -1;

  constructor(
    private readonly html: string,
    private readonly language: string,
  ) {}

  run(): string {
    for (const { 0: token, index: start } of this.html.matchAll(TOKEN)) {
      const span = { start, end: start + token.length };
      if (token === "...") this.#replace(span, "…");
      else if (token === "--" || token === "---") this.#replace(span, token === "--" ? "–" : "—");
      else if (token === '"' || token === "&quot;") this.#quote(0, span);
      else if (token === "'" || token.startsWith("&#")) this.#quote(1, span);
    }
    return this.#edits.applyTo(this.html);
  }

  #replace(span: Span, text: string): void {
    this.#edits.replace(span, text);
    this.#lastEditEnd = span.end;
  }

  #quote(level: 0 | 1, span: Span): void {
    const { html } = this;
    if (span.start > this.#paragraphEnd) {
      // An unclosed quote ends with its paragraph.
      this.#open = [];
      const next = html.indexOf("\n<", span.start);
      this.#paragraphEnd = next < 0 ? html.length : next;
    }
    const before = span.start === this.#afterOpening ? " " : neighbour(html, span.start, -1);
    const after = neighbour(html, span.end, 1);
    const role = this.#roleOf(level, before, after, span.end);
    if (role === "apostrophe") this.#replace(span, "’");
    if (role === "opening") {
      this.#open[level] = true;
      this.#afterOpening = span.end;
    }
    if (role === "closing") this.#open[level] = false;
    if (role === "opening" || role === "closing") {
      const mark = quotesOf(this.language)[2 * level + (role === "opening" ? 0 : 1)] as string;
      this.#replace(/^fr\b/i.test(this.language) ? this.#withInnerSpace(span, role) : span, mark);
    }
  }

  #roleOf(
    level: 0 | 1,
    before: string,
    after: string,
    end: number,
  ): "opening" | "closing" | "apostrophe" | "inches" {
    const open = this.#open[level];
    const isAtStart = STARTS_A_QUOTE.test(before);
    if (open && /\s/.test(before) && ENDS_A_CLAUSE.test(after) && !this.#startsWord(end)) return "closing";
    if (/\s/.test(after)) {
      const mayOpen = !open && (isAtStart || /['’:]/.test(before));
      const partner = level === 0 ? /\s"/ : /\s'(?![\p{L}\p{N}])/u;
      if (mayOpen && partner.test(this.#textAfter(end))) return "opening";
    } else if (isAtStart) {
      return level === 1 && this.#isElision(end) ? "apostrophe" : "opening";
    }
    if (level === 1 && (!open || LETTER.test(after))) return "apostrophe";
    // Keep a straight quote after a digit if no quote is open: it means inches, as in 12".
    if (!open && /\d/.test(before)) return "inches";
    // A quote directly between letters can open too, since Chinese and Japanese put no space before one.
    return !open && LETTER.test(after) ? "opening" : "closing";
  }

  /** Whether dots lead into a word, as in `".net"` and `"...and"`. */
  #startsWord(offset: number): boolean {
    return /^\.+[\p{L}\p{N}]/u.test(this.html.slice(offset, offset + 5));
  }

  #isElision(offset: number): boolean {
    const word = this.html.slice(offset, offset + 12);
    if (ELISION.test(word)) return true;
    return LIKELY_ELISION.test(word) && (this.#open[1] || !CLOSES_LATER.test(this.#textAfter(offset)));
  }

  /** The rest of the paragraph, or the start of a long one, with no tags and with quotes decoded. */
  #textAfter(offset: number): string {
    return this.html
      .slice(offset, Math.min(this.#paragraphEnd, offset + PARTNER_WITHIN))
      .replace(/<[^<>]*>/g, "")
      .replaceAll("&quot;", '"')
      .replace(/&#39;|&#x27;/g, "'");
  }

  /** Widens a quote's span over the spaces typed on its inner side, because French quotes bring their own. */
  #withInnerSpace({ start, end }: Span, role: "opening" | "closing"): Span {
    const isSpace = (offset: number): boolean => /\s/.test(this.html.charAt(offset));
    const span = { start, end };
    if (role === "opening") while (isSpace(span.end)) span.end++;
    else while (span.start > this.#lastEditEnd && isSpace(span.start - 1)) span.start--;
    return span;
  }
}

/** Replaces straight quotes with the language's own, `--` and `---` with dashes, and `...` with an ellipsis. */
export function withTypography(html: string, language: string): string {
  return /["']|&quot;|&#|--|\.\.\./.test(html) ? new Typesetter(html, language).run() : html;
}
