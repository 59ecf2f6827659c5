import { lazy } from "../../support/collections.js";
import { InvalidValue } from "./invalid.js";
import { LocalDate } from "./local-date.js";
import { MINUTE, parseOffset, Timezone } from "./timezone.js";

type Day = [year: number, month: number, day: number];

const ENGLISH_MONTHS =
  "January February March April May June July August September October November December".split(" ");
/** Hours east of UTC, for the time zone abbreviations that a date may end in. */
const ZONE_HOURS: Readonly<Record<string, number>> = {
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
  bst: 1,
  cet: 1,
  cest: 2,
  eet: 2,
  eest: 3,
  jst: 9,
};

const TIME =
  /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?(?:([ap])\.?m\b\.?)? ?([a-z]*(?:[+-][\d:]+)?)(?: \(?[a-z]+\)?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_FIRST = /^(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[.日일]?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;
const DAY_THEN_NAME =
  /^(?<day>\d\d?)(?:st|nd|rd|th|er|º|\.)?[ -](?:of |de |d[’'])?(?<name>[\p{L}\p{M}]+)\.?,?[ -](?:del? )?(?<year>\d{4})(?: ?[грr]\.?)?$/u;
const NAME_THEN_DAY = /^(?<name>\p{L}+)\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/u;
const HOW_TO_WRITE = "Write it year first, as 2024-03-01 or 2024-03-01 09:15.";

function isoDay([year, month, day]: Day): string {
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

function whyNoSuchDay([year, month, day]: Day): string | undefined {
  if (year < 100) return "the year is out of range";
  if (month < 1 || month > 12) return `there is no month ${month}`;
  const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
  return day < 1 || day > length ? `${ENGLISH_MONTHS[month - 1]} ${year} has ${length} days` : undefined;
}

function readYearLast(first: number, separator: string, second: number, year: number): Day | InvalidValue {
  // Nobody writes the month first with dots.
  if (separator === "." || first > 12 || first === second) return [year, second, first];
  if (second > 12) return [year, first, second];
  const readings = `${first} ${ENGLISH_MONTHS[second - 1]} or ${second} ${ENGLISH_MONTHS[first - 1]}`;
  const hint = `Write it year first: ${isoDay([year, second, first])} or ${isoDay([year, first, second])}.`;
  return new InvalidValue(`is ambiguous: it may be ${readings}`, hint);
}

function readTime(match: RegExpExecArray | null): { sinceMidnight: number; offset?: number } | InvalidValue {
  if (!match) return { sinceMidnight: 0 };
  const [, hours, minutes, seconds = "0", fraction = ".0", half, zone = ""] = match;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) {
    return new InvalidValue("is no valid date: there is no such time of day", HOW_TO_WRITE);
  }
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const second = Number(seconds) + Number(`0.${fraction.slice(1, 4)}`);
  const sinceMidnight = (hour * 60 + Number(minutes)) * MINUTE + Math.round(second * 1000);
  if (!zone) return { sinceMidnight };
  const offset = parseOffset(zone) ?? (ZONE_HOURS[zone] ?? Number.NaN) * 60;
  if (Number.isNaN(offset))
    return new InvalidValue("has an unknown time zone", "Write an offset, such as +02:00.");
  return { sinceMidnight, offset };
}

/** Parses dates as people write them (`2024-03-01`, `1 March 2024`), and refuses ambiguous ones (`02/11/2023`). */
export class DateReader {
  readonly #timezone: Timezone | undefined;
  /** The months in the site's language, in two forms: alone, and within a date. Polish has `marzec` and `3 marca`. */
  readonly #localMonths: () => string[][];

  constructor({ timezone, language }: { timezone?: string; language: string }) {
    this.#timezone = timezone === undefined ? undefined : new Timezone(timezone);
    this.#localMonths = lazy(() => {
      const options = { month: "long", timeZone: "UTC", calendar: "gregory" } as const;
      return [options, { ...options, day: "numeric" } as const].map((each) => {
        const format = new Intl.DateTimeFormat([language, "en"], each);
        const nameOf = (month: number): string | undefined =>
          format.formatToParts(Date.UTC(2000, month, 1)).find(({ type }) => type === "month")?.value;
        return ENGLISH_MONTHS.map((_, month) => nameOf(month)?.replace(/^(de |d’)/, "") ?? "");
      });
    });
  }

  read(written: string): LocalDate | InvalidValue {
    if (written.length > 80) return new InvalidValue("is no date", HOW_TO_WRITE);
    const text = written.trim().toLowerCase().replace(/\s+/g, " ").replace(WEEKDAY, "");
    const timeMatch = TIME.exec(text);
    const day = this.#readDay(text.slice(0, timeMatch?.index));
    if (day instanceof InvalidValue) return day;
    const impossible = whyNoSuchDay(day);
    if (impossible) return new InvalidValue(`is no valid date: ${impossible}`, "Write a day that exists.");
    const time = readTime(timeMatch);
    if (time instanceof InvalidValue) return time;

    const wall = Date.UTC(day[0], day[1] - 1, day[2]) + time.sinceMidnight;
    if (time.offset === undefined)
      return this.at(this.#timezone?.instantOf(wall) ?? wall, 0, timeMatch !== null);
    return this.at(wall - time.offset * MINUTE, time.offset);
  }

  /** A timestamp as a date in the site's time zone. If the site has none, the date keeps the offset it was written with. */
  at(time: number, writtenOffset = 0, hasTime = true): LocalDate {
    return new LocalDate(time, this.#timezone?.offsetAt(time) ?? writtenOffset, hasTime);
  }

  /** The date at which the site's clocks show `wall`, a local time that is given as if it were UTC. */
  atClockTime(wall: number, writtenOffset: number, hasTime: boolean): LocalDate {
    return this.at(this.#timezone?.instantOf(wall) ?? wall - writtenOffset * MINUTE, writtenOffset, hasTime);
  }

  #readDay(text: string): Day | InvalidValue {
    const yearFirst = YEAR_FIRST.exec(text);
    if (yearFirst) return yearFirst.slice(1).filter(Boolean).map(Number) as Day;
    const [, first, separator, second, year] = YEAR_LAST.exec(text) ?? [];
    if (separator) return readYearLast(Number(first), separator, Number(second), Number(year));
    const named = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups;
    const month = named?.name && this.#monthNumber(named.name);
    return month
      ? [Number(named.year), month, Number(named.day)]
      : new InvalidValue("is no date", HOW_TO_WRITE);
  }

  #monthNumber(name: string): number {
    const isMeant = (month: string): boolean =>
      month === name || (name.length >= 3 && month.startsWith(name));
    const numberIn = (months: readonly string[]): number =>
      months.findIndex((month) => isMeant(month.toLowerCase())) + 1;
    return numberIn(ENGLISH_MONTHS) || (this.#localMonths().map(numberIn).find(Boolean) ?? 0);
  }
}
