import { randomUUID } from "node:crypto";
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { groupBy, lazy } from "../collections.js";
import { type CacheMode, cacheFolder } from "./cache.js";
import { renameWithRetries } from "./rename.js";

const EXTENSION = ".pack";
/** A pack file holds the cached texts, then a JSON index of them, then a trailer: the index's length and checksum. */
const TRAILER_BYTES = 8;
const BUFFER_BYTES = 1024 * 1024;

type IndexEntry = [key: string, start: number, length: number, checksum: number];

interface Pack {
  readonly file: string;
  readonly handle: number;
  size: number;
}

interface Location {
  readonly pack: Pack;
  readonly indexEntry: IndexEntry;
}

function readRange({ handle }: Pack, start: number, length: number, into?: Buffer): Buffer {
  const buffer = into && length <= into.length ? into : Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(handle, buffer, 0, length, start));
}

function readIndex(pack: Pack): IndexEntry[] {
  const trailer = readRange(pack, pack.size - TRAILER_BYTES, TRAILER_BYTES);
  const length = Math.min(trailer.readUInt32LE(0), pack.size - TRAILER_BYTES);
  const list = readRange(pack, pack.size - TRAILER_BYTES - length, length);
  return crc32(list) === trailer.readUInt32LE(4) ? JSON.parse(list.toString()) : [];
}

function bytesIn(locations: readonly Location[] = []): number {
  return locations.reduce((sum, { indexEntry: [, , length] }) => sum + length, 0);
}

/**
 * A disk cache for texts that are too many for one file each and too large to keep in memory. Texts are appended to
 * "pack" files. A run writes one new pack and never modifies an old one, so builds can run concurrently. As with
 * `Cache`, damaged data is a cache miss, and failures to write are ignored.
 */
export class PackedCache {
  readonly #folder: string;
  readonly #packs: Pack[] = [];
  readonly #stored = lazy(() => this.#readIndexes());
  readonly #used = new Map<string, Location>();
  readonly #scratch = Buffer.allocUnsafe(BUFFER_BYTES);
  /** The write buffer: the last bytes of the new pack, which are not yet on disk. */
  readonly #tail = Buffer.allocUnsafe(BUFFER_BYTES);
  #tailLength = 0;
  #fresh: Pack | undefined;
  #mode: CacheMode;

  constructor(root: string, name: string, mode: CacheMode) {
    ({ folder: this.#folder, mode: this.#mode } = cacheFolder(root, name, mode));
  }

  read(key: string): string | undefined {
    const location = this.#mode === "off" ? undefined : (this.#used.get(key) ?? this.#stored().get(key));
    const bytes = location && this.#bytesAt(location);
    if (location && bytes) this.#used.set(key, location);
    return bytes?.toString();
  }

  write(key: string, text: string): void {
    const fits = text.length * 3 <= BUFFER_BYTES;
    this.#tryToChange(() =>
      this.#append(key, fits ? this.#scratch.subarray(0, this.#scratch.write(text)) : Buffer.from(text)),
    );
  }

  /**
   * Saves the cache as at most two packs: the largest old one that is still mostly in use, and a new one for the rest.
   */
  save(): void {
    this.#tryToChange(() => {
      const kept = this.#compact();
      const fresh = this.#fresh;
      if (fresh) this.#writeIndex(fresh);
      this.#closePacks();
      for (const name of readdirSync(this.#folder)) {
        const file = path.join(this.#folder, name);
        if (file === fresh?.file) renameWithRetries(file, file + EXTENSION);
        else if (file !== kept?.file) rmSync(file, { force: true });
      }
    });
    this.close();
  }

  /** Closes the cache, and discards whatever was written but not saved. */
  close(): void {
    this.#closePacks();
    this.#mode = "off";
    try {
      if (this.#fresh) rmSync(this.#fresh.file, { force: true });
    } catch {
      // The next run that saves will delete the leftover file.
    }
  }

  /** Returns the old pack that is worth keeping, and copies the texts still in use from the others to the new pack. */
  #compact(): Pack | undefined {
    const inUse = groupBy(this.#used.values(), ({ pack }) => pack);
    const stored = groupBy(this.#stored().values(), ({ pack }) => pack);
    const old = [...stored.keys()].sort((a, b) => b.size - a.size);
    const kept = old.find((pack) => bytesIn(inUse.get(pack)) > bytesIn(stored.get(pack)) / 2);
    for (const location of old.flatMap((pack) => (pack === kept ? [] : (inUse.get(pack) ?? [])))) {
      const [key] = location.indexEntry;
      const bytes = this.#bytesAt(location);
      if (bytes) this.#append(key, bytes);
    }
    return kept;
  }

  #closePacks(): void {
    for (const { handle } of this.#packs.splice(0)) closeSync(handle);
  }

  #open(name: string, flags: string): Pack {
    const file = path.join(this.#folder, name);
    const handle = openSync(file, flags);
    const pack = { file, handle, size: fstatSync(handle).size };
    this.#packs.push(pack);
    return pack;
  }

  #readIndexes(): Map<string, Location> {
    const locations = new Map<string, Location>();
    try {
      for (const name of readdirSync(this.#folder).filter((each) => each.endsWith(EXTENSION))) {
        const pack = this.#open(name, "r");
        for (const indexEntry of readIndex(pack)) locations.set(indexEntry[0], { pack, indexEntry });
      }
    } catch {
      // An unreadable pack is a cache miss, so its texts are computed again.
    }
    return locations;
  }

  /** Reads one text's bytes and verifies their checksum. The result is in a shared buffer that the next call reuses. */
  #bytesAt({ pack, indexEntry: [, start, length, checksum] }: Location): Buffer | undefined {
    const inTail = pack === this.#fresh ? start - (pack.size - this.#tailLength) : -1;
    try {
      const bytes =
        inTail >= 0
          ? this.#tail.subarray(inTail, inTail + length)
          : readRange(pack, start, length, this.#scratch);
      return crc32(bytes) === checksum ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  #append(key: string, bytes: Buffer): void {
    if (!this.#fresh) mkdirSync(this.#folder, { recursive: true });
    this.#fresh ??= this.#open(randomUUID(), "ax+");
    const pack = this.#fresh;
    if (this.#tailLength + bytes.length > BUFFER_BYTES) this.#flush(pack);
    if (bytes.length > BUFFER_BYTES) writeFileSync(pack.handle, bytes);
    else this.#tailLength += bytes.copy(this.#tail, this.#tailLength);
    this.#used.set(key, { pack, indexEntry: [key, pack.size, bytes.length, crc32(bytes)] });
    pack.size += bytes.length;
  }

  #flush({ handle }: Pack): void {
    writeFileSync(handle, this.#tail.subarray(0, this.#tailLength));
    this.#tailLength = 0;
  }

  #writeIndex(fresh: Pack): void {
    const own = [...this.#used.values()].filter(({ pack }) => pack === fresh);
    const list = Buffer.from(JSON.stringify(own.map(({ indexEntry }) => indexEntry)));
    const trailer = Buffer.alloc(TRAILER_BYTES);
    trailer.writeUInt32LE(list.length, 0);
    trailer.writeUInt32LE(crc32(list), 4);
    this.#flush(fresh);
    writeFileSync(fresh.handle, Buffer.concat([list, trailer]));
  }

  #tryToChange(step: () => void): void {
    if (this.#mode !== "read-write") return;
    try {
      step();
    } catch {
      this.#mode = "read-only";
    }
  }
}
