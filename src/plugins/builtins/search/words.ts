// Merges the word lists of partial indexes. A chunk of Pagefind's index is `[[word, pages, [[spelling, pages], …]],
// …]` inside one more list, sorted by word. `pages` is `[[page, positions in the text, positions in the title],
// …]`, where each page number is the difference from the previous one.
import { encode, listHead, Reader, type Value } from "./cbor.js";

/** Pagefind starts a new chunk once the current one holds this many pages and word positions. */
const CHUNK_WEIGHT = 20_000;

/** The pages of one partial index that contain a word. `first` and `last` are page numbers in the joined index. */
interface Run {
  readonly length: number;
  readonly first: number;
  readonly last: number;
  /**
   * The encoded bytes after the first page number. Later page numbers are relative, so a join copies these bytes
   * unchanged.
   */
  readonly rest: Buffer;
  readonly weight: number;
}

interface Word {
  readonly text: string;
  readonly runs: Run[];
  /** The word's accented spellings, such as `café` for `cafe`, each with its pages. */
  readonly spellings: Map<string, Run[]>;
}

export interface Chunk {
  readonly from: string;
  readonly to: string;
  readonly bytes: Buffer;
}

function readPages(reader: Reader, pagesBefore: number): Run[] {
  const length = reader.head();
  if (length === 0) return [];
  reader.enter();
  const first = pagesBefore + reader.head();
  const start = reader.position;
  let last = first;
  let weight = length + reader.skipNumbers() + reader.skipNumbers();
  for (let left = length - 1; left > 0; left--) {
    reader.enter();
    last += reader.head();
    weight += reader.skipNumbers() + reader.skipNumbers();
  }
  return [{ length, first, last, weight, rest: reader.bytes.subarray(start, reader.position) }];
}

/** Yields the words of one partial index, with pages renumbered for the joined index. */
export function* wordsIn(chunks: Iterable<Buffer>, pagesBefore: number): Generator<Word, undefined> {
  for (const chunk of chunks) {
    const reader = new Reader(chunk);
    const readEntry = (): [string, Run[]] => {
      reader.enter();
      return [reader.text(), readPages(reader, pagesBefore)];
    };
    reader.enter();
    for (let left = reader.head(); left > 0; left--) {
      const [text, runs] = readEntry();
      yield { text, runs, spellings: new Map(reader.list(readEntry)) };
    }
  }
}

/**
 * Compares strings in UTF-8 byte order, as Pagefind does. JavaScript's own order differs for characters such as
 * emoji.
 */
export function inByteOrder(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Merges the parts' sorted word lists, combining equal words. Only one chunk of each part is in memory at a time. */
function* joinWords(parts: readonly Iterator<Word, undefined>[]): Generator<Word> {
  const waiting = parts.map((part) => part.next().value);
  for (;;) {
    let text: string | undefined;
    for (const word of waiting)
      if (word && (text === undefined || inByteOrder(word.text, text) < 0)) text = word.text;
    if (text === undefined) return;

    const joined: Word = { text, runs: [], spellings: new Map() };
    for (const [index, word] of waiting.entries()) {
      if (word?.text !== text) continue;
      joined.runs.push(...word.runs);
      for (const [spelling, runs] of word.spellings)
        joined.spellings.set(spelling, [...(joined.spellings.get(spelling) ?? []), ...runs]);
      waiting[index] = parts[index]?.next().value;
    }
    yield joined;
  }
}

function sumOf(runs: readonly Run[], key: "length" | "weight"): number {
  return runs.reduce((sum, run) => sum + run[key], 0);
}

const START_OF_PAGE = listHead(3);

function encodePages(runs: readonly Run[]): Buffer {
  const pages = runs.flatMap(({ first, rest }, index) => [
    START_OF_PAGE,
    first - (runs[index - 1]?.last ?? 0),
    rest,
  ]);
  return encode(listHead(sumOf(runs, "length")), ...pages);
}

function chunkOf(words: readonly Word[]): Chunk {
  const entries = words.map(({ text, runs, spellings }): Value => {
    return [text, encodePages(runs), [...spellings].map(([spelling, own]) => [spelling, encodePages(own)])];
  });
  return { from: words[0]?.text ?? "", to: words.at(-1)?.text ?? "", bytes: encode([entries]) };
}

export function* joinChunks(parts: readonly Iterator<Word, undefined>[]): Generator<Chunk> {
  let words: Word[] = [];
  let weight = 0;
  for (const word of joinWords(parts)) {
    words.push(word);
    weight += sumOf([word.runs, ...word.spellings.values()].flat(), "weight") + word.spellings.size;
    if (weight < CHUNK_WEIGHT) continue;
    yield chunkOf(words);
    words = [];
    weight = 0;
  }
  if (words.length > 0) yield chunkOf(words);
}
