import { LocalDate } from "../../../schema/values/local-date.js";
import { MINUTE } from "../../../schema/values/timezone.js";
import { escapeText, MarkedLine, type Value } from "./marks.js";
import { clockTime, describeZone, zoneNamed } from "./zones.js";

const LONGEST_LINE = 75;
/** A property's name and parameters: all that is before the first colon outside quotes. */
const HEAD = /^(?!\s)(?:"[^"]*"|[^":])*(?=:)/;
const PARAMETER = /(;[\w-]+=)((?:"[^"]*"|[^";])*)/g;
const PARAMETER_VALUE = /"[^"]*"|[^",]+/g;
const ZONE_PARAMETER = /;TZID=(?:"([^"]*)"|([^";:]*))/i;
/** Properties that hold a URI, a rule or coordinates. Only text has backslash escapes. */
const NOT_TEXT =
  /^(URL|ATTACH|ATTENDEE|ORGANIZER|CONFERENCE|IMAGE|SOURCE|TZURL|PHOTO|LOGO|GEO|RRULE|EXRULE)(;|$)|;VALUE=URI\b/i;
const ONLY_DAY = /;VALUE="?DATE(?!-)/i;
/** vCard properties that take a day without `VALUE=DATE`. */
const MAY_BE_DAY = /^(BDAY|ANNIVERSARY)(;|$)/i;

const inUtc = (date: Date): string => `${clockTime(date.getTime(), 0)}Z`;
const asText = (value: Value): string => (value instanceof Date ? inUtc(value) : escapeText(value));

function zoneOf(head: string): string | undefined {
  const [, quoted, plain] = ZONE_PARAMETER.exec(head) ?? [];
  return quoted ?? plain;
}

/** A parameter has no backslash escapes. RFC 6868 gives it `^` for quotes and line breaks. */
function inParameter(value: Value): string {
  if (value instanceof Date) return inUtc(value);
  return value.replaceAll("^", "^^").replaceAll('"', "^'").replaceAll("\n", "^n");
}

/** Fills in a property's name and parameters. A parameter's value gets quotes if it needs them and has none. */
function fillHead(line: MarkedLine, head: string): string {
  function fillValue(written: string): string {
    const value = line.fill(written, inParameter);
    return /^[^"]*[,;:]/.test(value) ? `"${value}"` : value;
  }
  const withParameters = head.replace(
    PARAMETER,
    (_, name: string, values: string) => name + values.replace(PARAMETER_VALUE, fillValue),
  );
  return line.fill(withParameters, asText);
}

/** Folds a line at 75 bytes, never inside a character. The leading space of a continuation counts as a byte. */
function foldLine(line: string): string {
  let folded = "";
  let bytes = 0;
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (bytes + size > LONGEST_LINE) {
      folded += "\r\n ";
      bytes = 1;
    }
    folded += character;
    bytes += size;
  }
  return `${folded}\r\n`;
}

class CalendarFile {
  readonly #lines: readonly MarkedLine[];
  /** The zones for which the template has a `VTIMEZONE` of its own. */
  readonly #ownZones: ReadonlySet<string>;
  /** The other zones in which dates were printed. */
  readonly #missingZones = new Set<string>();

  constructor(
    text: string,
    private readonly siteZone: string | undefined,
  ) {
    // iCalendar would read a template's indentation as a continuation of the previous line.
    const unindented = text
      .split(/\r?\n/)
      .map((line) => line.replace(/^\s+(?=\p{Cc}?[A-Z][A-Z-]*\p{Cc}*[:;])/u, ""));
    this.#lines = unindented.map((line) => new MarkedLine(line));
    const zoneLines = this.#lines.filter(({ outline }) => /^TZID:/i.test(outline));
    this.#ownZones = new Set(zoneLines.map((line) => line.fill(line.outline.slice("TZID:".length), String)));
  }

  finish(): string {
    const lines = this.#lines.map((line) => this.#fill(line)).filter((line) => line.trim() !== "");
    const firstComponent = lines.findIndex((line) => /^BEGIN:(?!VCALENDAR)/i.test(line));
    if (/^BEGIN:VCALENDAR/i.test(lines[0] ?? "") && firstComponent > 0)
      lines.splice(firstComponent, 0, ...this.#describeMissingZones(lines));
    return lines.map(foldLine).join("");
  }

  #fill(line: MarkedLine): string {
    const [writtenHead = ""] = HEAD.exec(line.outline) ?? [];
    let head = fillHead(line, writtenHead);
    const dates = line.values.filter((value) => value instanceof Date);
    const zone = zoneOf(head);
    const isInZone =
      zone !== undefined && !ONLY_DAY.test(head) && dates.every((date) => this.#canWrite(date, zone));
    // RFC 5545 allows no TZID on a day or on a time in UTC.
    if (dates.length > 0 && !isInZone) head = head.replace(ZONE_PARAMETER, "");
    if (dates.length > 0 && isInZone && !this.#ownZones.has(zone)) this.#missingZones.add(zone);

    const print = (value: Value): string => {
      if (value instanceof Date) return this.#printDate(value, head, isInZone ? zone : undefined);
      return NOT_TEXT.test(head) ? value.replaceAll("\n", "") : escapeText(value);
    };
    return head + line.fill(line.outline.slice(writtenHead.length), print);
  }

  /** False for a name that calendars do not know, and for the second of two equal hours when clocks go back. */
  #canWrite(date: Date, name: string): boolean {
    const zone = zoneNamed(name);
    if (!zone || /^[+-]/.test(name)) return this.#ownZones.has(name);
    const time = date.getTime();
    return zone.instantOf(time + zone.offsetAt(time) * MINUTE) === time;
  }

  #printDate(date: Date, head: string, zone: string | undefined): string {
    const time = date.getTime();
    const isLocal = date instanceof LocalDate;
    const siteOffset = isLocal ? date.offset : (zoneNamed(this.siteZone ?? "UTC")?.offsetAt(time) ?? 0);
    if (ONLY_DAY.test(head) || (MAY_BE_DAY.test(head) && isLocal && !date.hasTime))
      return clockTime(time, siteOffset).slice(0, "20240301".length);
    // A zone that only the template's own VTIMEZONE names is taken to be the site's.
    return zone === undefined ? inUtc(date) : clockTime(time, zoneNamed(zone)?.offsetAt(time) ?? siteOffset);
  }

  #describeMissingZones(lines: readonly string[]): string[] {
    const hasRepeats = lines.some((line) => /^RRULE[:;]/i.test(line));
    return [...this.#missingZones].flatMap((name) => {
      const inZone = lines.filter((line) => zoneOf(line) === name);
      const years = inZone.flatMap((line) => line.match(/\b\d{4}(?=\d{4}T)/g) ?? []);
      return describeZone(name, years.map(Number), hasRepeats);
    });
  }
}

/** Turns a template's output, with its marked values, into an iCalendar or vCard file. */
export function finishCalendar(text: string, siteZone: string | undefined): string {
  return new CalendarFile(text, siteZone).finish();
}
