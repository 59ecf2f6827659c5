import type { DateReader } from "../../schema/values/date-reader.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { LocalDate } from "../../schema/values/local-date.js";
import { DAY, MINUTE } from "../../schema/values/timezone.js";
import { lazy, remember } from "../../support/collections.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";

const STYLES = ["full", "long", "medium", "short"] as const;

export type DateFormat = (typeof STYLES)[number] | "iso" | Intl.DateTimeFormatOptions;

/** Formats dates in the site's language and time zone. */
export class DateFormatter {
  readonly #formats = new Map<string, Intl.DateTimeFormat>();
  /** Caches the default format by day, because Intl is slow and each date is printed on many pages. */
  readonly #longDays = new Map<string, string>();
  readonly #isGregorian = lazy(() => this.#formatter({}).resolvedOptions().calendar === "gregory");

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

  /** `it.addDays`: the same time of day, some days later, even if the clocks change in between. */
  addDays(value: unknown, days: number): LocalDate | undefined {
    if (value === undefined || value === null || value === "") return undefined;
    if (!Number.isInteger(days))
      throw new UsageError(`"${days}" is no whole number of days.`, "Write it.addDays(date, 1).");
    const date = this.#toLocal(value);
    return this.dates.atClockTime(
      date.getTime() + date.offset * MINUTE + days * DAY,
      date.offset,
      date.hasTime,
    );
  }

  /**
   * The title of a Gregorian year, or of one of its months (1 to 12), in the calendar that dates are shown in. A period
   * that spans two of that calendar's, as March does in Persian, is named by its first and last day.
   */
  period(year: number, month?: number): string {
    const options: Intl.DateTimeFormatOptions = { year: "numeric", month: month ? "long" : undefined };
    const formatter = this.#formatter(options);
    if (!month && this.#isGregorian()) return String(year);
    const first = Date.UTC(year, (month ?? 1) - 1, 1);
    const last = Date.UTC(year, month ?? 12, 0);
    const title = formatter.format(first);
    if (title === formatter.format(last)) return title;
    return this.#formatter({ dateStyle: "long" }).formatRange(first, last);
  }

  #formatter(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    return remember(this.#formats, JSON.stringify(options), () => {
      return new Intl.DateTimeFormat([this.language, "en"], { timeZone: "UTC", ...options });
    });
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
    return this.#formatter(options).format(date.getTime() + (options.timeZone ? 0 : date.offset * MINUTE));
  }
}
