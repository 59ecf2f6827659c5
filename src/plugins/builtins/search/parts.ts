// Pagefind builds an index in one pass, mostly on one core and all in memory. So a large site is split into parts,
// which are indexed in parallel, cached separately and then joined.
import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { crc32 } from "node:zlib";
import { isScript, pack, pagefindHash } from "./format.js";
import { joinIndexes } from "./join.js";
import { Indexer, type IndexFiles, pagefindManifest } from "./pagefind.js";
import { type SearchRecord, toPagefindRecord } from "./records.js";

const MIN_PART_SIZE = 200;
const ENDS_PART_ONE_IN = 200;
const MAX_PROCESSES = 6;
/**
 * This file's name in the bundle, which contains a hash of the code. Used in cache keys, so that a code change
 * invalidates them.
 */
const CODE_HASH = import.meta.url.replace(/.*\//, "");

type Cache = <T>(key: string, make: () => Promise<T>) => Promise<T>;

/**
 * Splits records into parts. Boundaries depend on the hash of a URL and not on a count, so adding or removing a
 * post leaves most other parts unchanged and cached.
 */
function* splitIntoParts(records: Iterable<SearchRecord>): Generator<SearchRecord[]> {
  let part: SearchRecord[] = [];
  for (const record of records) {
    if (part.length >= MIN_PART_SIZE && crc32(record.url) % ENDS_PART_ONE_IN === 0) {
      yield part;
      part = [];
    }
    part.push(record);
  }
  yield part;
}

async function indexOf(
  part: readonly SearchRecord[],
  withScripts: boolean,
  indexer: Indexer,
  cache: Cache,
): Promise<IndexFiles> {
  const key = createHash("sha1").update(`${CODE_HASH} ${pagefindManifest()} ${withScripts}`);
  for (const { html, ...rest } of part) key.update(JSON.stringify([rest, html.length])).update(html);
  const stored = await cache(key.digest("hex"), async () =>
    [...(await indexer.index(part.map(toPagefindRecord)))]
      .filter(([name]) => withScripts || !isScript(name))
      .map(([name, bytes]) => [name, bytes.toString("base64")] as const),
  );
  return new Map(stored.map(([name, text]) => [name, Buffer.from(text, "base64")]));
}

/**
 * Compresses a file, with caching. Compression is the slowest step of a join, and an edit changes few of the files.
 */
async function packCached(bytes: Buffer, cache: Cache): Promise<Buffer> {
  const key = `${process.versions.zlib} ${pagefindHash(bytes)}`;
  return Buffer.from(await cache(key, async () => (await pack(bytes)).toString("base64")), "base64");
}

async function indexInParts(records: Iterable<SearchRecord>, cache: Cache): Promise<IndexFiles> {
  const parts = splitIntoParts(records);
  const indexes: IndexFiles[] = [];
  let taken = 0;
  async function indexRemainingParts(): Promise<void> {
    const indexer = new Indexer();
    try {
      for (let next = parts.next(); !next.done; next = parts.next()) {
        const place = taken++;
        indexes[place] = await indexOf(next.value, place === 0, indexer, cache);
      }
    } catch (error) {
      parts.return(undefined);
      throw error;
    } finally {
      indexer.close();
    }
  }

  // Use one more process than there are cores, because each process sometimes waits for this thread.
  const workers = Array.from(
    { length: Math.min(availableParallelism() + 1, MAX_PROCESSES) },
    indexRemainingParts,
  );
  // Wait for every process to end before throwing the first failure.
  await Promise.allSettled(workers);
  await Promise.all(workers);
  if (indexes.length === 1 && indexes[0]) return indexes[0];
  return joinIndexes(indexes, (bytes) => packCached(bytes, cache));
}

let lastRun: Promise<unknown> = Promise.resolve();

/**
 * Builds the search index. Calls are queued, so that quick saves in the preview start no extra processes and each
 * run can use the previous run's cache.
 */
export function makeIndex(records: Iterable<SearchRecord>, cache: Cache): Promise<IndexFiles> {
  const run = lastRun.then(() => indexInParts(records, cache));
  lastRun = run.then(
    () => {},
    () => {},
  );
  return run;
}
