import { chunk, compareText, isRecord } from "../../support/collections.js";
import { fail, messageOf } from "../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import { digest } from "../../support/files/cache.js";

export const PERMALINKS_FILE = "permalinks.json";
/** Format version 2 only adds archive records and `stamp`, so a version 1 file can be read without migration. */
const FORMAT_VERSION = 2;
const READABLE_VERSIONS: readonly unknown[] = [1, 2];

/** What `permalinks.json` remembers of one post, term or archive. Its URLs are decoded, and lack the base path. */
export interface UrlRecord {
  readonly url: string;
  readonly kind: "post" | "term" | "archive";
  readonly guid: string;
  readonly id?: string;
  readonly source?: string;
  /** A hash of the item's body, used to recognise the item after its file is renamed. */
  readonly hash?: string;
  /** A hash of a post's type, title and date, used to recognise a post that was both renamed and edited. */
  readonly stamp?: string;
  /** The URLs that the item had before, which now redirect to `url`. */
  readonly former?: readonly string[];
  /** Set when the item is no longer published. The record is kept so that its URLs work again if the item returns. */
  readonly gone?: true;
}

/** Every URL that a record's page has had, ending with the present one. */
export const urlsOf = ({ url, former = [] }: UrlRecord): string[] => [...former, url];

const isPath = (value: unknown): boolean =>
  typeof value === "string" && /^\/(?!\/)(?!(.*\/)?\.\.?(\/|$))/s.test(value);
const isOptionalText = (value: unknown): boolean => value === undefined || typeof value === "string";

function isUrlRecord(entry: unknown): entry is UrlRecord {
  if (!isRecord(entry)) return false;
  const { url, kind, guid, id, source, hash, stamp, former = [] } = entry;
  const hasPaths = isPath(url) && Array.isArray(former) && former.every(isPath);
  return (
    hasPaths &&
    (kind === "post" || kind === "term" || kind === "archive") &&
    typeof guid === "string" &&
    [id, source, hash, stamp].every(isOptionalText)
  );
}

/**
 * Parses `permalinks.json`. Throws a `SiteError` if the file is damaged, has a merge conflict or is from a newer
 * Typecase.
 */
export function parseRecords(text: string): UrlRecord[] {
  const refuse = (offset: number, message: string, hint: string): never =>
    fail({ code: "permalinks-file", file: PERMALINKS_FILE, line: lineAt(text, offset), message, hint });
  const restore = `Restore it (git checkout -- ${PERMALINKS_FILE}). Deleting it forgets every former URL.`;

  const conflict = text.search(/^(<{7}|={7}|>{7})/m);
  if (conflict >= 0) {
    refuse(
      conflict,
      "The file has a merge conflict.",
      "Keep the entries of both sides, and remove the markers.",
    );
  }
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
    refuse(position, "The file is damaged: it is not valid JSON.", restore);
  }
  const { version, entries } = isRecord(data) ? data : ({} as Record<string, unknown>);
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const message = `The file has format version ${version}, from a newer Typecase.`;
    refuse(text.indexOf('"version"'), message, "Upgrade Typecase.");
  }
  if (!READABLE_VERSIONS.includes(version) || !Array.isArray(entries)) {
    return refuse(0, "The file is damaged: it lacks its version or its entries.", restore);
  }
  const wrong = entries.findIndex((entry) => !isUrlRecord(entry));
  if (wrong >= 0) {
    const offset = text.indexOf(JSON.stringify(entries[wrong]));
    refuse(offset, `The file is damaged: entry ${wrong + 1} is not valid.`, restore);
  }
  return entries;
}

const LINES_PER_CHUNK = 256;

function formatRecord({ url, kind, guid, id, source, hash, stamp, former, gone }: UrlRecord): string {
  const written = {
    url,
    kind,
    guid,
    id,
    source,
    hash,
    stamp,
    former: former?.length ? former : undefined,
    gone,
  };
  return `\n    ${JSON.stringify(written)}`;
}

/**
 * Serialises `permalinks.json` with one record per line, sorted by guid, so that two git branches seldom conflict.
 * Yields chunks, because a large site's file is written when memory use is at its peak.
 */
export function* formatInPieces(entries: readonly UrlRecord[]): Generator<string> {
  const sorted = entries.toSorted((a, b) => compareText(a.guid, b.guid));
  yield `{\n  "version": ${FORMAT_VERSION},\n  "entries": [`;
  for (const [index, some] of chunk(sorted, LINES_PER_CHUNK).entries())
    yield `${index === 0 ? "" : ","}${some.map(formatRecord).join(",")}`;
  yield "\n  ]\n}\n";
}

export function formatRecords(entries: readonly UrlRecord[]): string {
  return [...formatInPieces(entries)].join("");
}

/** Derives a UUID from a name. The same name gives the same UUID on every machine. */
export function uuidFrom(name: string): string {
  const hex = digest(name);
  const variant = "89ab"[Number.parseInt(hex.charAt(16), 16) % 4];
  // `join` makes one flat string. A template literal would keep each piece in memory.
  return [
    `urn:uuid:${hex.slice(0, 8)}`,
    hex.slice(8, 12),
    `5${hex.slice(13, 16)}`,
    `${variant}${hex.slice(17, 20)}`,
    hex.slice(20, 32),
  ].join("-");
}
