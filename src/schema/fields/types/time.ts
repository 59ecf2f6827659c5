import { compareText } from "../../../support/collections.js";
import { InvalidValue } from "../../values/invalid.js";
import { LocalDate } from "../../values/local-date.js";
import { notSearched, readingText, sortAsText, unchanged } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { chronologicalLimits } from "../limits.js";

const TIME_OF_DAY = /^(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)? ?(?:([ap])\.?m\.?|h|uhr)?$/i;

/** Normalises a time to `19:30`, with seconds only if they are not zero, so that times sort and compare as text. */
export function readTimeOfDay(text: string): string | InvalidValue {
  const [, hours, minutes, seconds = "00", half] = TIME_OF_DAY.exec(text.replace(/\s+/g, " ")) ?? [];
  const isValid = Number(hours) <= (half ? 12 : 23) && Number(minutes ?? 0) <= 59 && Number(seconds) <= 59;
  if (!isValid || (minutes === undefined && /^\d+$/.test(text)))
    return new InvalidValue("is no time of day", "Write it as 19:30 or 7:30 pm.");
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, "0")}:${minutes ?? "00"}${seconds === "00" ? "" : `:${seconds}`}`;
}

const readTime = readingText(readTimeOfDay);

/** A time of day with no date: `19:30` or `7:30 pm`. */
export const timeType: FieldTypeDefinition<string> = {
  writtenAs: "text",
  hasCommas: "rarely",
  isName: false,
  isTranslated: false,
  pointsAt: "nothing",
  limits: chronologicalLimits(readTime, compareText),
  sveltiaInput: "time",
  read: readTime,
  format(value, field, locale) {
    const text = String(value ?? "");
    if (text === "") return "";
    const usual: Intl.DateTimeFormatOptions = {
      timeStyle: text.length > "19:30".length ? "medium" : "short",
    };
    const onAnyDay = new LocalDate(Date.parse(`1970-01-01T${text}Z`), 0);
    return locale.date(onAnyDay, (field?.format as Intl.DateTimeFormatOptions) ?? usual);
  },
  sortValue: sortAsText,
  toJson: unchanged,
  searchTexts: notSearched,
};
