import { unique } from "../../support/collections.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { formatRecords, PERMALINKS_FILE, parseRecords, type UrlRecord, urlsOf } from "./file.js";
import { RecordedUrls } from "./match.js";

type Records = Map<string, UrlRecord>;

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function recordsByGuid(text: string | undefined): Records {
  const { entries, archives } = new RecordedUrls(text === undefined ? [] : parseRecords(text));
  return new Map([...entries, ...archives].map((record) => [record.guid, record]));
}

/** Merges two versions of one record. Where both changed a value, the later one wins. Every URL of both is kept. */
function mergeRecord(base: UrlRecord | undefined, ours: UrlRecord, theirs: UrlRecord): UrlRecord {
  // Ours counts as the later one, unless theirs has already moved on from our URL.
  const isTheirsLater = theirs.former?.includes(ours.url) && !ours.former?.includes(theirs.url);
  const [later, earlier] = isTheirsLater ? [theirs, ours] : [ours, theirs];
  const keys = Object.keys({ ...later, ...earlier }) as (keyof UrlRecord)[];
  const takenFromEarlier = keys
    .filter((key) => base && isSame(later[key], base[key]))
    .map((key) => [key, earlier[key]]);
  const merged: UrlRecord = { ...later, ...Object.fromEntries(takenFromEarlier) };
  const former = unique([...urlsOf(earlier), ...urlsOf(later)]).filter((url) => url !== merged.url);
  return { ...merged, former };
}

/** The values by which a published item is recognised, apart from its guid. */
function identitiesOf({ kind, id, source, url, gone }: UrlRecord): string[] {
  if (gone || kind === "archive") return [];
  return Object.entries({ id, source, url }).flatMap(([key, value]) =>
    value ? `${kind} ${key} ${value}` : [],
  );
}

/**
 * Joins the records that both sides made for one item under different guids, as when CI recorded a post whose slug
 * was then changed here. Their guid is kept, because feeds have already published it.
 */
function joinTwins(ours: readonly UrlRecord[], theirs: readonly UrlRecord[]): UrlRecord[] {
  const byIdentity = new Map(theirs.flatMap((record) => identitiesOf(record).map((key) => [key, record])));
  const unjoined = new Set(theirs);
  const joined = ours.map((record) => {
    const twin = identitiesOf(record)
      .map((key) => byIdentity.get(key))
      .find((each) => each && unjoined.has(each));
    if (!twin) return record;
    unjoined.delete(twin);
    return { ...mergeRecord(undefined, record, twin), guid: twin.guid };
  });
  return [...joined, ...unjoined];
}

/** The records that only `side` has. One that the other side deleted stays deleted, unless `side` has changed it. */
function onlyIn(side: Records, other: Records, base: Records): UrlRecord[] {
  return [...side.values()].filter(
    (record) => !other.has(record.guid) && !isSame(record, base.get(record.guid)),
  );
}

/** Merges two versions of `permalinks.json` record by record. Throws a `SiteError` if one of them is damaged. */
export function mergePermalinks(baseText: string | undefined, ourText: string, theirText: string): string {
  const ours = recordsByGuid(ourText);
  // The file's usual hint is to restore it, which would discard our records when only theirs are damaged.
  const problems = new Problems();
  const theirs =
    problems.attempt(() => recordsByGuid(theirText)) ??
    fail({
      code: "permalinks-file",
      file: PERMALINKS_FILE,
      message: `The git host's copy cannot be read. ${problems.errors[0]?.message}`,
      hint: "Nothing here was changed. Mend the file on the host, or upgrade Typecase if the file is newer.",
    });
  // A damaged version that both sides have since mended counts as empty.
  const base: Records = problems.attempt(() => recordsByGuid(baseText)) ?? new Map();
  const shared = [...ours].flatMap(([guid, our]) => {
    const [original, their] = [base.get(guid), theirs.get(guid)];
    if (!their) return [];
    if (isSame(our, original)) return their;
    return isSame(their, original) ? our : mergeRecord(original, our, their);
  });
  return formatRecords([...shared, ...joinTwins(onlyIn(ours, theirs, base), onlyIn(theirs, ours, base))]);
}
