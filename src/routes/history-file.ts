import { compareText, isRecord } from "../collections.js";
import { fail, messageOf } from "../diagnostics/diagnostic.js";
import { lineAt } from "../diagnostics/excerpt.js";

export const HISTORY_FILE = "permalinks.json";
const FORMAT_VERSION = 1;

/** What `permalinks.json` remembers of one post or term. Its URLs are decoded, and lack the base path. */
export interface HistoryEntry {
  readonly url: string;
  readonly kind: "post" | "term";
  readonly guid: string;
  readonly id?: string;
  readonly source?: string;
  /** Of its body. */
  readonly hash?: string;
  readonly former?: readonly string[];
  /** No longer published. Kept, so that its URLs work again if it returns. */
  readonly gone?: true;
}

const isPath = (value: unknown): boolean =>
  typeof value === "string" && /^\/(?!\/)(?!(.*\/)?\.\.?(\/|$))/s.test(value);
const isOptionalText = (value: unknown): boolean => value === undefined || typeof value === "string";

function isEntry(entry: unknown): entry is HistoryEntry {
  if (!isRecord(entry)) return false;
  const { url, kind, guid, id, source, hash, former = [] } = entry;
  const hasPaths = isPath(url) && Array.isArray(former) && former.every(isPath);
  return (
    hasPaths &&
    (kind === "post" || kind === "term") &&
    typeof guid === "string" &&
    [id, source, hash].every(isOptionalText)
  );
}

/** Throws a `SiteError` for a file that is damaged, conflicted or from a newer Typecase. */
export function parseHistory(text: string): HistoryEntry[] {
  const refuse = (offset: number, message: string, hint: string): never =>
    fail({ code: "permalinks-file", file: HISTORY_FILE, line: lineAt(text, offset), message, hint });
  const restore = `Restore it (git checkout -- ${HISTORY_FILE}). Deleting it forgets every former URL.`;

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
  if (version !== FORMAT_VERSION || !Array.isArray(entries)) {
    return refuse(0, "The file is damaged: it lacks its version or its entries.", restore);
  }
  const wrong = entries.findIndex((entry) => !isEntry(entry));
  if (wrong >= 0) {
    const offset = text.indexOf(JSON.stringify(entries[wrong]));
    refuse(offset, `The file is damaged: entry ${wrong + 1} is not valid.`, restore);
  }
  return entries;
}

/** One entry a line, in the order of their guids, so that the work of two branches seldom touches. */
export function formatHistory(entries: readonly HistoryEntry[]): string {
  const lines = entries
    .toSorted((a, b) => compareText(a.guid, b.guid))
    .map(({ url, kind, guid, id, source, hash, former, gone }) => {
      return `\n    ${JSON.stringify({ url, kind, guid, id, source, hash, former: former?.length ? former : undefined, gone })}`;
    });
  return `{\n  "version": ${FORMAT_VERSION},\n  "entries": [${lines.join(",")}\n  ]\n}\n`;
}
