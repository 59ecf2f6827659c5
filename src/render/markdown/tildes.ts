// GitHub's Markdown treats text between single tildes as strikethrough, even in `3~5 days, or 7~9`. This file makes
// both engines treat a single tilde inside a word or a number as plain text.

import type { Extension, Tokenizer } from "micromark-util-types";

const BEFORE = String.raw`[\p{L}\p{M}\p{N}\p{Sc}%‰°℃℉)]`;
const AFTER = String.raw`[\p{L}\p{N}\p{Sc}(]`;
/**
 * Characters above U+FFFF. remark's parser sees only half of one, so for consistency both engines treat them as
 * letters.
 */
const ASTRAL = String.raw`[\p{Surrogate}\u{10000}-\u{10ffff}]`;
const MAY_PRECEDE = new RegExp(`${BEFORE}|${ASTRAL}`, "u");
const MAY_FOLLOW = new RegExp(`${AFTER}|${ASTRAL}`, "u");
const INNER_TILDE = new RegExp(`(?<=${MAY_PRECEDE.source})~(?=${MAY_FOLLOW.source})|(?<=\\*)~(?=\\*)`, "gu");
/** Rare punctuation marks. One that does not occur in the text temporarily replaces its inner tildes. */
const STAND_INS = [..."⸞⸟⸛⸚⸜⸝"];

export const hasInnerTilde = (text: string): boolean => text.includes("~") && text.search(INNER_TILDE) >= 0;

/** The fix for satteri, which takes no extensions: hides the inner tildes, converts again, and restores them. */
export function withInnerTildesAsText(text: string, toHtml: (text: string) => string): string {
  const html = toHtml(text);
  if (!html.includes("<del>")) return html;
  const standIn = STAND_INS.find((mark) => !html.includes(mark) && !html.includes(encodeURI(mark)));
  const hidden = standIn ? text.replace(INNER_TILDE, standIn) : text;
  if (!standIn || hidden === text) return html;
  return toHtml(hidden).replace(new RegExp(`${standIn}|${encodeURI(standIn)}`, "gi"), "~");
}

const isOfKind = (kind: RegExp, code: number | null): boolean =>
  code !== null && code > 0 && kind.test(String.fromCharCode(code));

const tokenize: Tokenizer = function (effects, ok, nok) {
  return (tilde) => {
    // A tilde between two stars is text too, as in `**3**~**5**`.
    const isAfterStar = isOfKind(/\*/, this.previous);
    if (!isAfterStar && !isOfKind(MAY_PRECEDE, this.previous)) return nok(tilde);
    effects.enter("data");
    effects.consume(tilde);
    effects.exit("data");
    return (next) => (isOfKind(isAfterStar ? /\*/ : MAY_FOLLOW, next) ? ok(next) : nok(next));
  };
};

/** The fix for remark: a micromark extension that reads an inner tilde as text. */
export const INNER_TILDES_AS_TEXT: Extension = {
  text: { ["~".charCodeAt(0)]: { name: "innerTilde", tokenize } },
};
