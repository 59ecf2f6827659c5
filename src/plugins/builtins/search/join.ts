// Joins the indexes of consecutive batches of posts into the one index that Pagefind would have built from all of
// them. Pagefind can merge indexes in the browser, but that gives false matches: an index that lacks one word of a
// query ignores that word.
import { encode } from "./cbor.js";
import {
  decode,
  ENTRY_FILE,
  type EntryFile,
  type Filter,
  type Filters,
  fileIn,
  indexPathOf,
  type Kind,
  type Meta,
  metaPathOf,
  type Page,
  pagefindHash,
  type Range,
  unpack,
} from "./format.js";
import type { IndexFiles } from "./pagefind.js";
import { inByteOrder, joinChunks, wordsIn } from "./words.js";

const SHORTEST_HASH = 7;
const MAX_CONCURRENT_PACKS = 8;

type Pack = (bytes: Buffer) => Promise<Buffer>;

/** One language's data from one partial index. */
interface Part {
  readonly pages: Page[];
  readonly ranges: Range[];
  readonly filters: Filters;
  readonly files: IndexFiles;
  readonly pagesBefore: number;
}

const sortedByKey = <T>(map: ReadonlyMap<string, T>): [string, T][] =>
  [...map].sort(([a], [b]) => inByteOrder(a, b));

/** Shortens the two words at the boundary of neighbouring ranges to the fewest letters that tell them apart. */
function shortenBoundary([from, to, chunk]: Range, [nextFrom, ...next]: Range): [Range, Range] {
  const [last, first] = [[...to], [...nextFrom]];
  const length = first.findIndex((letter, index) => letter !== last[index]) + 1;
  const end = last.slice(0, length).join("");
  return [
    [from, inByteOrder(end, from) >= 0 ? end : to, chunk],
    [first.slice(0, length).join(""), ...next],
  ];
}

/** Yields a part's uncompressed chunks, and deletes each one after use to free memory. */
function* chunksOf({ ranges, files }: Part): Generator<Buffer> {
  for (const [, , name] of ranges) {
    yield unpack(fileIn(files, indexPathOf("index", name)));
    files.delete(indexPathOf("index", name));
  }
}

/** Writes the joined files of one language. */
class LanguageIndex {
  readonly #parts: Part[] = [];
  #pageCount = 0;
  /** Pagefind's version and the metadata field names, which are equal in every part. */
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

  async write(): Promise<EntryFile["languages"][string]> {
    const { version, fields } = this.#shared;
    const joined: Meta = [version, this.#pages(), await this.#ranges(), await this.#filters(), [], fields];
    const bytes = encode(joined);
    const name = `${this.language}_${pagefindHash(bytes).slice(0, this.language.length + SHORTEST_HASH + 1)}`;
    this.out.set(metaPathOf(name), await this.pack(bytes));
    return { hash: name, wasm: this.wasm, page_count: this.#pageCount };
  }

  /** Names a file by the hash of its content. If the name is taken, more of the hash is used. */
  #claimName(kind: Kind, bytes: Buffer): string {
    const whole = `${this.language}_${pagefindHash(bytes)}`;
    let name = whole.slice(0, this.language.length + 1 + SHORTEST_HASH);
    while (name !== whole && this.out.has(indexPathOf(kind, name))) name = whole.slice(0, name.length + 1);
    // Reserve the name while the file is being compressed.
    this.out.set(indexPathOf(kind, name), Buffer.of());
    return name;
  }

  async #store(kind: Kind, name: string, bytes: Buffer): Promise<void> {
    this.out.set(indexPathOf(kind, name), await this.pack(bytes));
  }

  #pages(): Page[] {
    return this.#parts.flatMap(({ pages, files }) =>
      pages.map(([own, ...rest]): Page => {
        const packed = fileIn(files, indexPathOf("fragment", own));
        const isTaken = this.out.has(indexPathOf("fragment", own));
        const name = isTaken ? this.#claimName("fragment", unpack(packed)) : own;
        this.out.set(indexPathOf("fragment", name), packed);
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
      ranges.push(...(before ? shortenBoundary(before, range) : [range]));
      storing.push(this.#store("index", name, bytes));
      if (storing.length > MAX_CONCURRENT_PACKS) await storing.shift();
    }
    await Promise.all(storing);
    return ranges;
  }

  async #filters(): Promise<Filters> {
    const filters = new Map<string, Map<string, number[]>>();
    for (const { filters: own, files, pagesBefore } of this.#parts) {
      for (const [, file] of own) {
        const [filter, values] = decode<Filter>(fileIn(files, indexPathOf("filter", file)));
        const joined = filters.get(filter) ?? new Map<string, number[]>();
        filters.set(filter, joined);
        for (const [value, pages] of values)
          joined.set(value, (joined.get(value) ?? []).concat(pages.map((page) => pagesBefore + page)));
      }
    }
    return Promise.all(
      sortedByKey(filters).map(async ([filter, values]): Promise<[string, string]> => {
        const bytes = encode([filter, sortedByKey(values)]);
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
  let entry: EntryFile | undefined;
  for (const files of indexes) {
    // Copy the files that hold no index data: scripts, styles and each language's WebAssembly.
    for (const [path, bytes] of files) if (!path.includes(".pf_")) out.set(path, bytes);
    entry = JSON.parse(fileIn(files, ENTRY_FILE).toString()) as EntryFile;
    for (const [language, { hash: metaName, wasm }] of Object.entries(entry.languages)) {
      const index = languages.get(language) ?? new LanguageIndex(language, wasm, out, pack);
      languages.set(language, index);
      index.add(files, metaName);
    }
  }

  const written: EntryFile["languages"] = {};
  for (const [language, index] of sortedByKey(languages)) written[language] = await index.write();
  return out.set(ENTRY_FILE, Buffer.from(JSON.stringify({ ...entry, languages: written })));
}
