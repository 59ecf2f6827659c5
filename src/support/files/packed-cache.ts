import { randomUUID } from "node:crypto";
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { groupBy, lazy } from "../collections.js";
import { type CacheMode, cacheFolder } from "./cache.js";

const EXTENSION = ".pack";
/** A pack holds its texts, then a list of them in JSON, and then that list's length and checksum. */
const TRAILER = 8;
const BUFFER = 1024 * 1024;

type Listed = [key: string, start: number, length: number, checksum: number];

interface Pack {
  readonly file: string;
  readonly handle: number;
  size: number;
}

interface Place {
  readonly pack: Pack;
  readonly listed: Listed;
}

function readRange({ handle }: Pack, start: number, length: number, into?: Buffer): Buffer {
  const buffer = into && length <= into.length ? into : Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(handle, buffer, 0, length, start));
}

function listOf(pack: Pack): Listed[] {
  const trailer = readRange(pack, pack.size - TRAILER, TRAILER);
  const length = Math.min(trailer.readUInt32LE(0), pack.size - TRAILER);
  const list = readRange(pack, pack.size - TRAILER - length, length);
  return crc32(list) === trailer.readUInt32LE(4) ? JSON.parse(list.toString()) : [];
}

function bytesIn(places: readonly Place[] = []): number {
  return places.reduce((sum, { listed: [, , length] }) => sum + length, 0);
}

/**
 * Texts that are too many for a file each and too large for memory. A run writes one new pack, and never changes an old
 * one, so builds may overlap. As with `Cache`, damage is a miss and a failure to write is no error.
 */
export class PackedCache {
  readonly #folder: string;
  readonly #packs: Pack[] = [];
  readonly #stored = lazy(() => this.#readLists());
  readonly #used = new Map<string, Place>();
  readonly #scratch = Buffer.allocUnsafe(BUFFER);
  /** The end of the new pack, which is not yet on disk. */
  readonly #tail = Buffer.allocUnsafe(BUFFER);
  #tailLength = 0;
  #fresh: Pack | undefined;
  #mode: CacheMode;

  constructor(root: string, name: string, mode: CacheMode) {
    ({ folder: this.#folder, mode: this.#mode } = cacheFolder(root, name, mode));
  }

  read(key: string): string | undefined {
    const place = this.#mode === "off" ? undefined : (this.#used.get(key) ?? this.#stored().get(key));
    const bytes = place && this.#bytesAt(place);
    if (place && bytes) this.#used.set(key, place);
    return bytes?.toString();
  }

  write(key: string, text: string): void {
    const fits = text.length * 3 <= BUFFER;
    this.#tryToChange(() =>
      this.#append(key, fits ? this.#scratch.subarray(0, this.#scratch.write(text)) : Buffer.from(text)),
    );
  }

  /** Leaves at most two packs: the largest old one, while most of it is in use, and a new one with the rest. */
  save(): void {
    this.#tryToChange(() => {
      const kept = this.#gatherInUse();
      const fresh = this.#fresh;
      if (fresh) this.#writeList(fresh);
      this.#closePacks();
      for (const name of readdirSync(this.#folder)) {
        const file = path.join(this.#folder, name);
        if (file === fresh?.file) renameSync(file, file + EXTENSION);
        else if (file !== kept?.file) rmSync(file, { force: true });
      }
    });
    this.close();
  }

  /** Drops what has not been saved. */
  close(): void {
    this.#closePacks();
    this.#mode = "off";
    try {
      if (this.#fresh) rmSync(this.#fresh.file, { force: true });
    } catch {
      // The next run removes it.
    }
  }

  /** Gives the old pack that is worth keeping, and copies what is in use from the others to the new one. */
  #gatherInUse(): Pack | undefined {
    const inUse = groupBy(this.#used.values(), ({ pack }) => pack);
    const stored = groupBy(this.#stored().values(), ({ pack }) => pack);
    const old = [...stored.keys()].sort((a, b) => b.size - a.size);
    const kept = old.find((pack) => bytesIn(inUse.get(pack)) > bytesIn(stored.get(pack)) / 2);
    for (const place of old.flatMap((pack) => (pack === kept ? [] : (inUse.get(pack) ?? [])))) {
      const [key] = place.listed;
      const bytes = this.#bytesAt(place);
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

  #readLists(): Map<string, Place> {
    const places = new Map<string, Place>();
    try {
      for (const name of readdirSync(this.#folder).filter((each) => each.endsWith(EXTENSION))) {
        const pack = this.#open(name, "r");
        for (const listed of listOf(pack)) places.set(listed[0], { pack, listed });
      }
    } catch {
      // What cannot be read is made again.
    }
    return places;
  }

  /** The next call overwrites these bytes. */
  #bytesAt({ pack, listed: [, start, length, checksum] }: Place): Buffer | undefined {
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
    if (this.#tailLength + bytes.length > BUFFER) this.#flush(pack);
    if (bytes.length > BUFFER) writeFileSync(pack.handle, bytes);
    else this.#tailLength += bytes.copy(this.#tail, this.#tailLength);
    this.#used.set(key, { pack, listed: [key, pack.size, bytes.length, crc32(bytes)] });
    pack.size += bytes.length;
  }

  #flush({ handle }: Pack): void {
    writeFileSync(handle, this.#tail.subarray(0, this.#tailLength));
    this.#tailLength = 0;
  }

  #writeList(fresh: Pack): void {
    const own = [...this.#used.values()].filter(({ pack }) => pack === fresh);
    const list = Buffer.from(JSON.stringify(own.map(({ listed }) => listed)));
    const trailer = Buffer.alloc(TRAILER);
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
