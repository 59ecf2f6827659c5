import { lazy } from "../collections.js";

// Chinese and Japanese have no spaces, so two of their characters count as a word.
const WORD = String.raw`[\u3040-\u30ff\u3400-\u9fff]{1,2}|[^\s\u3040-\u30ff\u3400-\u9fff]+`;
/**
 * Thai, Lao, Tibetan, Burmese, Khmer, half-width kana and rare Chinese characters are written without spaces, and only
 * the dictionary in `Intl.Segmenter` can split them into words.
 */
const NEEDS_A_DICTIONARY = /[\u0e00-\u109f\u1780-\u17ff\uff66-\uff9f\ud840-\ud888]/;
/** `Intl.Segmenter` takes quadratic time on a long text, so it gets this many characters at a time. */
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

/** Truncates text to a fixed number of words, in any writing system. */
export class WordCutter {
  readonly #pattern: RegExp;

  constructor(private readonly words: number) {
    // The lookahead with a backreference matches each word atomically, so a short text fails without backtracking.
    this.#pattern = new RegExp(String.raw`^(?:\s*(?=(${WORD}))\1){${words}}(?=\s*\S)`);
  }

  /** Returns the first words of `text`, or undefined if the text is within the limit already. */
  cut(text: string): string | undefined {
    if (!NEEDS_A_DICTIONARY.test(text)) return this.#pattern.exec(text)?.[0];
    let count = 0;
    for (const start of wordStarts(text)) if (++count > this.words) return text.slice(0, start).trimEnd();
    return undefined;
  }
}

/** Counts the words in a text. Unlike `WordCutter`, it uses the dictionary for Chinese and Japanese too. */
export function countWords(text: string): number {
  let count = 0;
  for (const [run] of text.matchAll(/\S+/g)) {
    if (NEEDS_A_DICTIONARY.test(run) || /[\u3040-\u30ff\u3400-\u9fff]/.test(run))
      count += [...segmentStarts(run)].length;
    else if (/[\p{L}\p{N}]/u.test(run)) count++;
  }
  return count;
}
