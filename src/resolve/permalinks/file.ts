import { chunk, compareText, isRecord } from "../../support/collections.js";
import { fail, messageOf } from "../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import { digest } from "../../support/files/cache.js";

export const PERMALINKS_FILE = "permalinks.json";
/** Version 2 adds archives and `stamp`, so a file of version 1 is one of version 2 that has neither. */
const FORMAT_VERSION = 2;
const READABLE_VERSIONS: readonly unknown[] = [1, 2];

/** What `permalinks.json` remembers of one post, term or archive. Its URLs are decoded, and lack the base path. */
export interface UrlRecord {
  readonly url: string;
  readonly kind: "post" | "term" | "archive";
  readonly guid: string;
  readonly id?: string;
  readonly source?: string;
  /** Of its body. */
  readonly hash?: string;
  /** Of a post's type, title and date. */
  readonly stamp?: string;
  readonly former?: readonly string[];
  /** No longer published. Kept, so that its URLs work again if it returns. */
  readonly gone?: true;
}

const isPath = (value: unknown): boolean =>
  typeof value === "string" && /^\/(?!\/)(?!(.*\/)?\.\.?(\/|$))/s.test(value);
const isOptionalText = (value: unknown): boolean => value === undefined || typeof value === "string";

function isEntry(entry: unknown): entry is UrlRecord {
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

/** Throws a `SiteError` for a file that is damaged, conflicted or from a newer Typecase. */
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
  const wrong = entries.findIndex((entry) => !isEntry(entry));
  if (wrong >= 0) {
    const offset = text.indexOf(JSON.stringify(entries[wrong]));
    refuse(offset, `The file is damaged: entry ${wrong + 1} is not valid.`, restore);
  }
  return entries;
}

const LINES_IN_PIECE = 256;

function lineOf({ url, kind, guid, id, source, hash, stamp, former, gone }: UrlRecord): string {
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
 * One entry a line, in the order of their guids, so that the work of two branches seldom touches. The text comes in
 * pieces, since a large site's is written when memory is fullest.
 */
export function* formatInPieces(entries: readonly UrlRecord[]): Generator<string> {
  const sorted = entries.toSorted((a, b) => compareText(a.guid, b.guid));
  yield `{\n  "version": ${FORMAT_VERSION},\n  "entries": [`;
  for (const [index, some] of chunk(sorted, LINES_IN_PIECE).entries())
    yield `${index === 0 ? "" : ","}${some.map(lineOf).join(",")}`;
  yield "\n  ]\n}\n";
}

export function formatRecords(entries: readonly UrlRecord[]): string {
  return [...formatInPieces(entries)].join("");
}

/** A guid that is the same wherever it is derived. */
export function uuidFrom(name: string): string {
  const hex = digest(name);
  const variant = "89ab"[Number.parseInt(hex.charAt(16), 16) % 4];
  // A join gives one string, where a template would keep every piece alive.
  return [
    `urn:uuid:${hex.slice(0, 8)}`,
    hex.slice(8, 12),
    `5${hex.slice(13, 16)}`,
    `${variant}${hex.slice(17, 20)}`,
    hex.slice(20, 32),
  ].join("-");
}
