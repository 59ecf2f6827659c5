import { type Attributes, walk } from "./html.js";

const EXCERPT_WORDS = 55;
const INLINE = new Set(
  "a abbr b bdi cite code del dfn em i ins kbd mark q s samp small span strong sub sup time u var".split(" "),
);
const NEVER_TEXT = new Set(["script", "style", "template", "iframe", "audio", "video", "svg"]);
// Chinese and Japanese have no spaces, so two of their characters count as a word.
const WORD = /[\u3040-\u30ff\u3400-\u9fff]{1,2}|[^\s\u3040-\u30ff\u3400-\u9fff]+/g;

function collect(
  html: string,
  isSkipped: (name: string, attributes: Attributes) => boolean,
  mostWords?: number,
): string {
  let text = "";
  let skipping: string | undefined;
  let skipDepth = 0;
  walk(html, {
    open(name, attributes) {
      if (!skipping && (NEVER_TEXT.has(name) || isSkipped(name, attributes))) skipping = name;
      if (name === skipping) skipDepth++;
      if (!INLINE.has(name)) text += " ";
    },
    close(name) {
      if (name === skipping && --skipDepth === 0) skipping = undefined;
      if (!INLINE.has(name)) text += " ";
    },
    text(piece) {
      if (!skipping) text += piece;
    },
    isDone: mostWords === undefined ? undefined : () => endOfWord(text, mostWords + 1) !== undefined,
  });
  return text.replace(/[ \t\n]{2,}|[\t\n]/g, " ").trim();
}

function endOfWord(text: string, number: number): number | undefined {
  WORD.lastIndex = 0;
  for (let seen = 0; seen < number; seen++) if (!WORD.test(text)) return undefined;
  return WORD.lastIndex;
}

export function textOf(html: string): string {
  return collect(
    html,
    (_, attributes) => attributes.id === "footnote-label" || "data-footnote-backref" in attributes,
  );
}

function isAside(name: string, attributes: Attributes): boolean {
  return (
    name === "h1" || name === "figure" || "data-footnotes" in attributes || "data-footnote-ref" in attributes
  );
}

/** All the running text, without the title, captions and footnotes. */
export function teaserOf(html: string): string {
  return collect(html, isAside);
}

export function firstWordsOf(html: string): string {
  const text = collect(html, isAside, EXCERPT_WORDS);
  const isLonger = endOfWord(text, EXCERPT_WORDS + 1) !== undefined;
  return isLonger ? `${text.slice(0, endOfWord(text, EXCERPT_WORDS))}…` : text;
}
