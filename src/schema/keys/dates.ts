// The keys `date`, `modified` and Hugo's `publishDate`.

import { readAt } from "../values/data.js";
import { InvalidValue } from "../values/invalid.js";
import type { LocalDate } from "../values/local-date.js";
import { isEmpty, quote, readText } from "../values/plain.js";
import type { Inheritance, KeyContext, KeyReader } from "./key.js";

/** An invalid date is an error, or only a warning if the file's name has a valid date to fall back on. */
export function takeDate(
  keys: KeyReader,
  name: string,
  { dates, dateInName }: KeyContext,
): LocalDate | undefined {
  return keys.read(name, (value) => {
    const text = readText(value);
    const date = text instanceof InvalidValue ? text : dates.read(text);
    if (!(date instanceof InvalidValue)) return date;
    if (!dateInName || dates.read(dateInName) instanceof InvalidValue) return date;
    const message = `In "${name}", ${quote(value)} ${date.cause}. The date in the file's name is used.`;
    keys.problems.warn({ code: "date", ...keys.place(name), message, hint: date.hint });
    return undefined;
  });
}

export function readDateInName(keys: KeyReader, { dates, dateInName }: KeyContext): LocalDate | undefined {
  const date = dateInName === undefined ? undefined : dates.read(dateInName);
  if (!(date instanceof InvalidValue)) return date;
  const message = `In the file's name, "${dateInName}" ${date.cause}.`;
  keys.problems.error({ code: "date", ...keys.place(), message, hint: "Rename it, or give it a date key." });
  return undefined;
}

/** Editors leave date keys empty. An empty one still inherits, so that it cannot publish a translation early. */
export function statesDate(data: Inheritance["data"], name: "date" | "publishdate"): boolean {
  return !isEmpty(readAt(data, [name]));
}

/** The original's edits are not the translation's, so a translation with no dates was last modified when published. */
export function inheritModified({ own, original, data, hasOwnDate }: Inheritance): LocalDate | undefined {
  return hasOwnDate || readAt(data, ["modified"]) !== undefined ? own.modified : original.date;
}

/** The original's `publishDate` is inherited even if the translation sets its own `date`. */
export function inheritPublishAt({ own, original, data, hasOwnDate }: Inheritance): LocalDate | undefined {
  const originalHasKey = original.publishAt !== original.date;
  const inherits = !hasOwnDate || (originalHasKey && !statesDate(data, "publishdate"));
  return inherits ? original.publishAt : own.publishAt;
}
