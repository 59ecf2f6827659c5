// Pagefind indexes the parts of a word only where ASCII punctuation joins them: `l'hôtel` is found by `hôtel`, but
// `l’hôtel` is not. So other joiners get an ASCII stand-in. A soft hyphen before it tells `client/search.ts` to show the
// author's character again, and other search interfaces show the stand-in.

const SOFT_HYPHEN = "\u00ad";
const JOINER = /[\u00ad\u200b\u2010\u2011’ʼ–—…](?<=[\p{L}\p{M}\p{N}].)(?=[\p{L}\p{N}])/gu;
const STAND_INS: Readonly<Record<string, string>> = {
  [SOFT_HYPHEN]: `${SOFT_HYPHEN}-`,
  "’": `${SOFT_HYPHEN}'`,
  ʼ: `${SOFT_HYPHEN}'`,
  "\u2010": "-",
  "\u2011": "-",
  "\u200b": " ",
};
/** Pagefind cuts these languages into words with a dictionary, which a stand-in would disturb. */
const UNSPACED_LANGUAGE = /^(ja|th|zh)\b/;
const MOST_SYLLABLES = 12;

/** The endings of words that have several soft hyphens, which mark syllables: `büro` for `Ha-fen-bü-ro`. */
function endingsIn(text: string): string[] {
  if (!text.includes(SOFT_HYPHEN)) return [];
  return [...new Set(text.match(/[\p{L}\p{M}\u00ad]+/gu))].flatMap((word) => {
    const syllables = word.split(SOFT_HYPHEN).slice(1).slice(-MOST_SYLLABLES);
    return syllables.slice(0, -1).map((_, index) => syllables.slice(index).join(""));
  });
}

/** Rewrites a text so that Pagefind also finds the parts of its words. A dash or an ellipsis ends a word. */
export function withFindableParts(text: string, language: string): string {
  if (UNSPACED_LANGUAGE.test(language)) return text;
  return [text.replace(JOINER, (joiner) => STAND_INS[joiner] ?? `${joiner} `), ...endingsIn(text)].join(" ");
}
