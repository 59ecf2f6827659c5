import { lazy } from "../collections.js";

// Chinese and Japanese have no spaces, so two of their characters count as a word.
const WORD = String.raw`[\u3040-\u30ff\u3400-\u9fff]{1,2}|[^\s\u3040-\u30ff\u3400-\u9fff]+`;
/** Thai, Lao, Tibetan, Burmese, Khmer, half-width kana and rare Chinese have no spaces either, and need a dictionary. */
const NEEDS_A_DICTIONARY = /[\u0e00-\u109f\u1780-\u17ff\uff66-\uff9f\ud840-\ud888]/;
/** The segmenter takes quadratic time over one long text. */
const SEGMENTED_AT_ONCE = 1000;

const segmenter = lazy(() => new Intl.Segmenter("en", { granularity: "word" }));

function* segmentStarts(run: string): Generator<number> {
  for (let from = 0; from < run.length; from += SEGMENTED_AT_ONCE) {
    for (const { isWordLike, index } of segmenter().segment(run.slice(from, from + SEGMENTED_AT_ONCE)))
      if (isWordLike) yield from + index;
  }
}

/** The offset at which each word of a text starts. */
function* wordStarts(text: string): Generator<number> {
  for (const { 0: run, index } of text.matchAll(new RegExp(WORD, "g"))) {
    if (!NEEDS_A_DICTIONARY.test(run)) yield index;
    else for (const start of segmentStarts(run)) yield index + start;
  }
}

/** Cuts texts after a number of words, in any script. */
export class WordCutter {
  readonly #pattern: RegExp;

  constructor(private readonly words: number) {
    // The lookahead and its backreference take each word whole, so that a short text fails at once.
    this.#pattern = new RegExp(String.raw`^(?:\s*(?=(${WORD}))\1){${words}}(?=\s*\S)`);
  }

  /** The first words, or undefined where the text has no more than those. */
  cut(text: string): string | undefined {
    if (!NEEDS_A_DICTIONARY.test(text)) return this.#pattern.exec(text)?.[0];
    let count = 0;
    for (const start of wordStarts(text)) if (++count > this.words) return text.slice(0, start).trimEnd();
    return undefined;
  }
}

/** Chinese and Japanese are counted by a dictionary too. */
export function countWords(text: string): number {
  let count = 0;
  for (const [run] of text.matchAll(/\S+/g)) {
    if (NEEDS_A_DICTIONARY.test(run) || /[\u3040-\u30ff\u3400-\u9fff]/.test(run))
      count += [...segmentStarts(run)].length;
    else if (/[\p{L}\p{N}]/u.test(run)) count++;
  }
  return count;
}
