// Pagefind makes an index in one go, mostly on one core, and holds all of it in memory. So a large site is indexed in
// parts, which are made side by side, cached one by one, and joined.
import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { crc32 } from "node:zlib";
import { hashOf, isScript, pack } from "./format.js";
import { joinIndexes } from "./join.js";
import { Indexer, type IndexFiles, pagefindManifest } from "./pagefind.js";
import { recordOf, type Searched } from "./records.js";

const FEWEST_IN_PART = 200;
const ENDS_PART_ONE_IN = 200;
const MOST_PROCESSES = 6;
/** The bundle's name is a hash of its code. */
const OWN_CODE = import.meta.url.replace(/.*\//, "");

type Cache = <T>(key: string, make: () => Promise<T>) => Promise<T>;

/** A part ends at a URL with a certain hash, so that a new or removed post seldom moves the ends of other parts. */
function* partsOf(records: Iterable<Searched>): Generator<Searched[]> {
  let part: Searched[] = [];
  for (const record of records) {
    if (part.length >= FEWEST_IN_PART && crc32(record.url) % ENDS_PART_ONE_IN === 0) {
      yield part;
      part = [];
    }
    part.push(record);
  }
  yield part;
}

async function indexOf(
  part: readonly Searched[],
  withScripts: boolean,
  indexer: Indexer,
  cache: Cache,
): Promise<IndexFiles> {
  const key = createHash("sha1").update(`${OWN_CODE} ${pagefindManifest()} ${withScripts}`);
  for (const { html, ...rest } of part) key.update(JSON.stringify([rest, html.length])).update(html);
  const stored = await cache(key.digest("hex"), async () =>
    [...(await indexer.index(part.map(recordOf)))]
      .filter(([name]) => withScripts || !isScript(name))
      .map(([name, bytes]) => [name, bytes.toString("base64")] as const),
  );
  return new Map(stored.map(([name, text]) => [name, Buffer.from(text, "base64")]));
}

/** An edit changes few of the joined files, and packing them is the slowest part of a join. */
async function packOnce(bytes: Buffer, cache: Cache): Promise<Buffer> {
  const key = `${process.versions.zlib} ${hashOf(bytes)}`;
  return Buffer.from(await cache(key, async () => (await pack(bytes)).toString("base64")), "base64");
}

async function indexInParts(records: Iterable<Searched>, cache: Cache): Promise<IndexFiles> {
  const parts = partsOf(records);
  const indexes: IndexFiles[] = [];
  let taken = 0;
  async function work(): Promise<void> {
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

  // One more than the cores, since each process waits at times for this thread.
  const workers = Array.from({ length: Math.min(availableParallelism() + 1, MOST_PROCESSES) }, work);
  // A failure is told only once every process has ended.
  await Promise.allSettled(workers);
  await Promise.all(workers);
  if (indexes.length === 1 && indexes[0]) return indexes[0];
  return joinIndexes(indexes, (bytes) => packOnce(bytes, cache));
}

let lastRun: Promise<unknown> = Promise.resolve();

/** Runs take turns, so that quick saves in the preview start no more processes, and each gains from the last one's cache. */
export function makeIndex(records: Iterable<Searched>, cache: Cache): Promise<IndexFiles> {
  const run = lastRun.then(() => indexInParts(records, cache));
  lastRun = run.then(
    () => {},
    () => {},
  );
  return run;
}
