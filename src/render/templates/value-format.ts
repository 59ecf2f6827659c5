import type { Field } from "../../interface/site.js";
import type { Words } from "../../interface/words.js";
import { LocalDate } from "../../schema/values/local-date.js";
import { remember } from "../../support/collections.js";
import type { DateFormatter } from "./date-format.js";

/** Years and house numbers get no separator, and no digit is rounded away. */
const PLAIN_NUMBER: Intl.NumberFormatOptions = { useGrouping: "min2", maximumFractionDigits: 20 };

function timeAsDate(time: string): LocalDate {
  return new LocalDate(Date.parse(`1970-01-01T${time}Z`), 0);
}

/** Shows the values of fields in a site's language. */
export class ValueFormatter {
  readonly #numbers = new Map<Field["format"], Intl.NumberFormat>();

  constructor(
    private readonly language: string,
    private readonly words: Words,
    private readonly dates: DateFormatter,
  ) {}

  format(value: unknown, field: Field | undefined): string {
    if (Array.isArray(value)) return value.map((each) => this.format(each, field)).join(", ");
    if (typeof value === "boolean") return value ? this.words.yes : this.words.no;
    const format = field?.format;
    if (typeof value === "number")
      return remember(
        this.#numbers,
        format,
        () => new Intl.NumberFormat([this.language, "en"], (format as object) ?? PLAIN_NUMBER),
      ).format(value);
    if (value instanceof Date) {
      const hasTime = value instanceof LocalDate && value.hasTime;
      return this.#date(
        value,
        (format as Intl.DateTimeFormatOptions) ?? {
          dateStyle: "long",
          timeStyle: hasTime ? "short" : undefined,
        },
      );
    }
    const text = String(value ?? "");
    if (field?.type !== "time" || text === "") return field?.optionLabels[text] ?? text;
    return this.#date(
      timeAsDate(text),
      (format as Intl.DateTimeFormatOptions) ?? {
        timeStyle: text.length > "00:00".length ? "medium" : "short",
      },
    );
  }

  /** A time does not break before its "PM". */
  #date(date: Date, options: Intl.DateTimeFormatOptions): string {
    return this.dates.format(date, options).replace(/(?<=\d[:.]\d\d|\b\d\d?) (?=[ap]\.? ?m\b)/gi, "\u00a0");
  }
}
