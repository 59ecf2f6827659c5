// GitHub's Markdown strikes through between single tildes, even in `3~5 days, or 7~9`. Here a lone tilde inside a
// word or a number is text.

import type { Extension, Tokenizer } from "micromark-util-types";

const BEFORE = String.raw`[\p{L}\p{M}\p{N}\p{Sc}%‰°℃℉)]`;
const AFTER = String.raw`[\p{L}\p{N}\p{Sc}(]`;
/** remark's parser sees half of a character beyond the basic plane, so both engines take any such for a letter. */
const ASTRAL = String.raw`[\p{Surrogate}\u{10000}-\u{10ffff}]`;
const MAY_PRECEDE = new RegExp(`${BEFORE}|${ASTRAL}`, "u");
const MAY_FOLLOW = new RegExp(`${AFTER}|${ASTRAL}`, "u");
const INNER_TILDE = new RegExp(`(?<=${MAY_PRECEDE.source})~(?=${MAY_FOLLOW.source})|(?<=\\*)~(?=\\*)`, "gu");
/** Punctuation that is seldom written. One that a text lacks can stand in for its tildes. */
const STAND_INS = [..."⸞⸟⸛⸚⸜⸝"];

export const hasInnerTilde = (text: string): boolean => text.includes("~") && text.search(INNER_TILDE) >= 0;

/** For an engine that takes no extensions. */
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
    // As in `**3**~**5**`.
    const isAfterStar = isOfKind(/\*/, this.previous);
    if (!isAfterStar && !isOfKind(MAY_PRECEDE, this.previous)) return nok(tilde);
    effects.enter("data");
    effects.consume(tilde);
    effects.exit("data");
    return (next) => (isOfKind(isAfterStar ? /\*/ : MAY_FOLLOW, next) ? ok(next) : nok(next));
  };
};

/** For remark's parser. */
export const INNER_TILDES_AS_TEXT: Extension = {
  text: { ["~".charCodeAt(0)]: { name: "innerTilde", tokenize } },
};
