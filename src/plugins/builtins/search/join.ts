// Joins indexes of consecutive posts into the one that Pagefind would have made of them all. Its own way, of merging in
// the browser, finds too much: an index that lacks one word of a query answers as if that word had not been asked for.
import { encode } from "./cbor.js";
import {
  decode,
  ENTRY,
  type Entry,
  type Filter,
  type Filters,
  fileIn,
  hashOf,
  type Kind,
  type Meta,
  metaPathOf,
  type Page,
  pathOf,
  type Range,
  unpack,
} from "./format.js";
import type { IndexFiles } from "./pagefind.js";
import { inByteOrder, joinChunks, wordsIn } from "./words.js";

const SHORTEST_HASH = 7;
const MOST_BEING_PACKED = 8;

type Pack = (bytes: Buffer) => Promise<Buffer>;

/** One language's share of an index. */
interface Part {
  readonly pages: Page[];
  readonly ranges: Range[];
  readonly filters: Filters;
  readonly files: IndexFiles;
  readonly pagesBefore: number;
}

const sorted = <T>(map: ReadonlyMap<string, T>): [string, T][] =>
  [...map].sort(([a], [b]) => inByteOrder(a, b));

/** Where two ranges meet, as few letters of each word as tell them apart are enough. */
function shortened([from, to, chunk]: Range, [nextFrom, ...next]: Range): [Range, Range] {
  const [last, first] = [[...to], [...nextFrom]];
  const length = first.findIndex((letter, index) => letter !== last[index]) + 1;
  const end = last.slice(0, length).join("");
  return [
    [from, inByteOrder(end, from) >= 0 ? end : to, chunk],
    [first.slice(0, length).join(""), ...next],
  ];
}

/** A chunk is let go of once it is read. */
function* chunksOf({ ranges, files }: Part): Generator<Buffer> {
  for (const [, , name] of ranges) {
    yield unpack(fileIn(files, pathOf("index", name)));
    files.delete(pathOf("index", name));
  }
}

/** Writes the joined files of one language. */
class LanguageIndex {
  readonly #parts: Part[] = [];
  #pageCount = 0;
  /** Every record has the same fields. */
  #shared = { version: "", fields: [] as string[] };

  constructor(
    private readonly language: string,
    private readonly wasm: string | null,
    private readonly out: IndexFiles,
    private readonly pack: Pack,
  ) {}

  add(files: IndexFiles, metaName: string): void {
    const [version, pages, ranges, filters, , fields] = decode<Meta>(fileIn(files, metaPathOf(metaName)));
    this.#parts.push({ pages, ranges, filters, files, pagesBefore: this.#pageCount });
    this.#pageCount += pages.length;
    this.#shared = { version, fields };
  }

  async write(): Promise<Entry["languages"][string]> {
    const { version, fields } = this.#shared;
    const joined: Meta = [version, this.#pages(), await this.#ranges(), await this.#filters(), [], fields];
    const bytes = encode(joined);
    const name = `${this.language}_${hashOf(bytes).slice(0, this.language.length + SHORTEST_HASH + 1)}`;
    this.out.set(metaPathOf(name), await this.pack(bytes));
    return { hash: name, wasm: this.wasm, page_count: this.#pageCount };
  }

  /** A file is named for its content, at more length where the name is taken. */
  #claimName(kind: Kind, bytes: Buffer): string {
    const whole = `${this.language}_${hashOf(bytes)}`;
    let name = whole.slice(0, this.language.length + 1 + SHORTEST_HASH);
    while (name !== whole && this.out.has(pathOf(kind, name))) name = whole.slice(0, name.length + 1);
    // This holds the name while the file is being packed.
    this.out.set(pathOf(kind, name), Buffer.of());
    return name;
  }

  async #store(kind: Kind, name: string, bytes: Buffer): Promise<void> {
    this.out.set(pathOf(kind, name), await this.pack(bytes));
  }

  #pages(): Page[] {
    return this.#parts.flatMap(({ pages, files }) =>
      pages.map(([own, ...rest]): Page => {
        const packed = fileIn(files, pathOf("fragment", own));
        const isTaken = this.out.has(pathOf("fragment", own));
        const name = isTaken ? this.#claimName("fragment", unpack(packed)) : own;
        this.out.set(pathOf("fragment", name), packed);
        return [name, ...rest];
      }),
    );
  }

  async #ranges(): Promise<Range[]> {
    const ranges: Range[] = [];
    const storing: Promise<void>[] = [];
    const words = this.#parts.map((part) => wordsIn(chunksOf(part), part.pagesBefore));
    for (const { from, to, bytes } of joinChunks(words)) {
      const name = this.#claimName("index", bytes);
      const before = ranges.pop();
      const range: Range = [from, to, name];
      ranges.push(...(before ? shortened(before, range) : [range]));
      storing.push(this.#store("index", name, bytes));
      if (storing.length > MOST_BEING_PACKED) await storing.shift();
    }
    await Promise.all(storing);
    return ranges;
  }

  async #filters(): Promise<Filters> {
    const filters = new Map<string, Map<string, number[]>>();
    for (const { filters: own, files, pagesBefore } of this.#parts) {
      for (const [, file] of own) {
        const [filter, values] = decode<Filter>(fileIn(files, pathOf("filter", file)));
        const joined = filters.get(filter) ?? new Map<string, number[]>();
        filters.set(filter, joined);
        for (const [value, pages] of values)
          joined.set(value, (joined.get(value) ?? []).concat(pages.map((page) => pagesBefore + page)));
      }
    }
    return Promise.all(
      sorted(filters).map(async ([filter, values]): Promise<[string, string]> => {
        const bytes = encode([filter, sorted(values)]);
        const name = this.#claimName("filter", bytes);
        await this.#store("filter", name, bytes);
        return [filter, name];
      }),
    );
  }
}

export async function joinIndexes(indexes: readonly IndexFiles[], pack: Pack): Promise<IndexFiles> {
  const out: IndexFiles = new Map();
  const languages = new Map<string, LanguageIndex>();
  let entry: Entry | undefined;
  for (const files of indexes) {
    // Scripts, and the program for each language.
    for (const [path, bytes] of files) if (!path.includes(".pf_")) out.set(path, bytes);
    entry = JSON.parse(fileIn(files, ENTRY).toString()) as Entry;
    for (const [language, { hash: metaName, wasm }] of Object.entries(entry.languages)) {
      const index = languages.get(language) ?? new LanguageIndex(language, wasm, out, pack);
      languages.set(language, index);
      index.add(files, metaName);
    }
  }

  const written: Entry["languages"] = {};
  for (const [language, index] of sorted(languages)) written[language] = await index.write();
  return out.set(ENTRY, Buffer.from(JSON.stringify({ ...entry, languages: written })));
}
