import { compareText } from "../../../support/collections.js";
import { LocalDate } from "../../values/local-date.js";
import { formatAsText, notSearched, readingText } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { chronologicalLimits } from "../limits.js";

const readDate = readingText((text, { dates }) => dates.read(text));

/** A limit that is only a day includes all of that day, so `max: "2024-03-01"` allows 1 March at 18:00. */
function compareWithLimit(date: LocalDate, limit: LocalDate): number {
  const length = limit.hasTime ? undefined : "2024-03-01".length;
  return compareText(date.local.slice(0, length), limit.local.slice(0, length));
}

/** A date as WordPress's API writes it: in the site's time zone, with no offset. */
export function dateToJson(date: Date | undefined): string | null {
  return date ? String(date).slice(0, "2024-03-01T09:15:00".length) : null;
}

/** A day, with or without a time of day: `2024-03-01` or `1 March 2024 09:15`. */
export const dateType: FieldTypeDefinition<LocalDate, Date> = {
  writtenAs: "text",
  hasCommas: "often",
  isName: false,
  isTranslated: false,
  pointsAt: "nothing",
  limits: chronologicalLimits(readDate, compareWithLimit),
  sveltiaInput: "date",
  read: readDate,
  format(value, field, locale) {
    if (!(value instanceof Date)) return formatAsText(value, field);
    const hasTime = value instanceof LocalDate && value.hasTime;
    const usual: Intl.DateTimeFormatOptions = { dateStyle: "long", timeStyle: hasTime ? "short" : undefined };
    return locale.date(value, (field?.format as Intl.DateTimeFormatOptions) ?? usual);
  },
  sortValue: Number,
  toJson: dateToJson,
  searchTexts: notSearched,
};
