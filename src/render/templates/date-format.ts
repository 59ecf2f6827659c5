import type { DateReader } from "../../schema/values/date-reader.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { LocalDate } from "../../schema/values/local-date.js";
import { MINUTE } from "../../schema/values/timezone.js";
import { remember } from "../../support/collections.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";

const STYLES = ["full", "long", "medium", "short"] as const;

export type DateFormat = (typeof STYLES)[number] | "iso" | Intl.DateTimeFormatOptions;

/** Formats dates in the site's language and time zone. */
export class DateFormatter {
  readonly #formats = new Map<string, Intl.DateTimeFormat>();
  /** Caches the default format by day, because Intl is slow and each date is printed on many pages. */
  readonly #longDays = new Map<string, string>();

  constructor(
    private readonly language: string,
    private readonly dates: DateReader,
  ) {}

  format(value: unknown, format: DateFormat = "long"): string {
    if (value === undefined || value === null || value === "") return "";
    const date = this.#toLocal(value);
    if (format === "iso") return date.local.slice(0, 10);
    if (format !== "long") return this.#apply(date, format);
    return remember(this.#longDays, date.local.slice(0, 10), () => this.#apply(date, format));
  }

  #toLocal(value: unknown): LocalDate {
    if (value instanceof LocalDate) return value;
    const date = value instanceof Date ? this.dates.at(value.getTime()) : this.dates.read(String(value));
    if (date instanceof InvalidValue) throw new UsageError(`"${value}" ${date.cause}.`, date.hint);
    return date;
  }

  #apply(date: LocalDate, format: Exclude<DateFormat, "iso">): string {
    if (typeof format === "string" && !STYLES.includes(format)) {
      const hint =
        'Use "full", "long", "medium", "short" or "iso", or Intl options such as { year: "numeric" }.';
      throw new UsageError(`"${format}" is no date format.`, hint);
    }
    const options = typeof format === "string" ? { dateStyle: format } : format;
    const formatter = remember(this.#formats, JSON.stringify(options), () => {
      return new Intl.DateTimeFormat([this.language, "en"], { timeZone: "UTC", ...options });
    });
    return formatter.format(date.getTime() + (options.timeZone ? 0 : date.offset * MINUTE));
  }
}
