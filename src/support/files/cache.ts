import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { remember } from "../collections.js";
import { VERSION } from "../package.js";
import { writeAtomically } from "./atomic.js";
import { isInside, realPath } from "./paths.js";

export const CACHE_FOLDER = ".typecase";
const CHECKSUM_LENGTH = 40;

export type CacheMode = "read-write" | "read-only" | "off";

export function digest(data: string | Uint8Array): string {
  return hash("sha1", data);
}

/** Hashes all the inputs of a cached step, along with Typecase's version, into a cache key. */
export function cacheKey(...inputs: readonly string[]): string {
  return digest([VERSION, ...inputs].join("\0"));
}

/** Gives the folder of a named cache, and the mode in which it is safe to use. */
export function cacheFolder(
  root: string,
  name: string,
  mode: CacheMode,
): { folder: string; mode: CacheMode } {
  const folder = path.join(root, CACHE_FOLDER, name);
  // Pruning deletes files, so turn the cache off if a symbolic link leads out of `.typecase/`.
  return { folder, mode: isInside(path.join(root, CACHE_FOLDER), realPath(folder)) ? mode : "off" };
}

/**
 * A disk cache for the results of one pure, expensive step, with one file per key in `.typecase/<name>/`. Each file has
 * a checksum, so a damaged file is a cache miss. Failures to write are ignored.
 */
export class Cache {
  readonly #folder: string;
  readonly #mode: CacheMode;
  readonly #used = new Set<string>();

  constructor(root: string, name: string, mode: CacheMode) {
    ({ folder: this.#folder, mode: this.#mode } = cacheFolder(root, name, mode));
  }

  read(key: string): Buffer | undefined {
    this.#used.add(key);
    if (this.#mode === "off") return undefined;
    try {
      const stored = readFileSync(path.join(this.#folder, key));
      const data = stored.subarray(CHECKSUM_LENGTH);
      return stored.toString("latin1", 0, CHECKSUM_LENGTH) === digest(key + digest(data)) ? data : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, data: Buffer): void {
    this.#used.add(key);
    this.#change(() => {
      mkdirSync(this.#folder, { recursive: true });
      writeAtomically(
        path.join(this.#folder, key),
        Buffer.concat([Buffer.from(digest(key + digest(data))), data]),
      );
    });
  }

  /** Deletes the cache files that this run neither read nor wrote. */
  prune(): void {
    this.#change(() => {
      for (const name of readdirSync(this.#folder)) {
        if (!this.#used.has(name)) rmSync(path.join(this.#folder, name), { force: true });
      }
    });
  }

  #change(step: () => void): void {
    if (this.#mode !== "read-write") return;
    try {
      step();
    } catch {
      // A failed write only costs time: the next run computes the result again.
    }
  }
}

/** A cache that groups many small JSON values into a few files, which is much faster to read than a file for each. */
export class ShardedCache<T> {
  readonly #cache: Cache;
  readonly #shards = new Map<string, Map<string, T>>();
  readonly #changed = new Set<string>();

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  get(key: string): T | undefined {
    return this.#shard(key).get(key);
  }

  set(key: string, value: T): void {
    this.#shard(key).set(key, value);
    this.#changed.add(shardName(key));
  }

  /** Drops the keys that are not in `live`, and writes the shards that changed. */
  save(live: ReadonlySet<string>): void {
    for (const [name, shard] of this.#shards) {
      for (const key of shard.keys()) {
        if (live.has(key)) continue;
        shard.delete(key);
        this.#changed.add(name);
      }
      if (this.#changed.has(name)) this.#cache.write(name, Buffer.from(JSON.stringify([...shard])));
    }
    this.#changed.clear();
  }

  #shard(key: string): Map<string, T> {
    const name = shardName(key);
    return remember(
      this.#shards,
      name,
      () => new Map(JSON.parse(this.#cache.read(name)?.toString() ?? "[]")),
    );
  }
}

function shardName(key: string): string {
  return key.slice(0, 2);
}
