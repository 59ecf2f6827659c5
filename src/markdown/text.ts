import { decodeText, EVERY_TAG, type Tag } from "./html.js";

const EXCERPT_WORDS = 55;
const INLINE = new Set(
  "!-- a abbr b bdi cite code del dfn em i ins kbd mark q s samp small span strong sub sup time u var".split(
    " ",
  ),
);
const NEVER_TEXT = new Set(["template", "iframe", "audio", "video", "svg"]);
// Chinese and Japanese have no spaces, so two of their characters count as a word.
const WORD = String.raw`[\u3040-\u30ff\u3400-\u9fff]{1,2}|[^\s\u3040-\u30ff\u3400-\u9fff]+`;
/** The lookahead and its backreference take each word whole, so that a short text fails at once. */
const FIRST_WORDS = new RegExp(String.raw`^(?:\s*(?=(${WORD}))\1){${EXCERPT_WORDS}}(?=\s*\S)`);
/** Fewer characters than this seldom make an excerpt, so the words are not counted before. */
const FIRST_COUNT = 300;

function collect(
  html: string,
  isSkipped: (tag: Tag) => boolean,
  isEnough?: (text: string) => boolean,
): string {
  let text = "";
  let from = 0;
  let skipped: string | undefined;
  let skippedDepth = 0;
  for (let tag = EVERY_TAG.next(html, 0); ; tag = EVERY_TAG.next(html, from)) {
    if (!skipped) text += decodeText(html.slice(from, tag?.start));
    if (!tag || (!skipped && isEnough?.(text))) return text.replace(/[ \t\n]{2,}|[\t\n]/g, " ").trim();
    from = tag.end;
    if (!INLINE.has(tag.name)) text += " ";
    if (!skipped && !tag.isClosing && (NEVER_TEXT.has(tag.name) || isSkipped(tag))) skipped = tag.name;
    if (tag.name !== skipped) continue;
    skippedDepth += tag.isClosing ? -1 : 1;
    if (skippedDepth === 0) skipped = undefined;
  }
}

export function textOf(html: string): string {
  return collect(
    html,
    ({ attributes }) => attributes.id === "footnote-label" || "data-footnote-backref" in attributes,
  );
}

function isAside(tag: Tag): boolean {
  if (tag.name === "section") return "data-footnotes" in tag.attributes;
  return (
    tag.name === "h1" || tag.name === "figure" || (tag.name === "a" && "data-footnote-ref" in tag.attributes)
  );
}

/** All the running text, without the title, captions and footnotes. */
export function teaserOf(html: string): string {
  return collect(html, isAside);
}

export function firstWordsOf(html: string): string {
  let nextCount = FIRST_COUNT;
  const text = collect(html, isAside, (soFar) => {
    if (soFar.length < nextCount) return false;
    nextCount = soFar.length * 1.25;
    return FIRST_WORDS.test(soFar);
  });
  const words = FIRST_WORDS.exec(text)?.[0];
  return words === undefined ? text : `${words}…`;
}
