// How a value is written in iCalendar depends on its place in the line, which `<%= %>` cannot see. So values are printed
// between control characters, which are stripped from all other text, and get their final form once the file is whole.

import { LocalDate } from "../../../schema/values/local-date.js";

const TEXT_MARK = "\u0001";
const DATE_MARK = "\u0002";
const MARKED = new RegExp(`${TEXT_MARK}([^${TEXT_MARK}]*)${TEXT_MARK}|${DATE_MARK}(.*?)${DATE_MARK}`, "g");
/** Stands for a value in a line's `outline`. */
const SLOT = /\0(\d+)\0/g;

/** A value that a template printed. */
export type Value = string | Date;

export function escapeText(text: string): string {
  return text.replace(/[\\;,]/g, "\\$&").replaceAll("\n", "\\n");
}

function unescapeText(escaped: string): string {
  return escaped.replace(/\\(.)/g, (_, character: string) => (character === "n" ? "\n" : character));
}

export function markValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(markValue).join(",");
  if (value instanceof Date) {
    const parts = value instanceof LocalDate ? [value.offset, value.hasTime] : [];
    return DATE_MARK + [value.toISOString(), ...parts].join(" ") + DATE_MARK;
  }
  const text = String(value ?? "")
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(/(?![\t\n])\p{Cc}/gu, "");
  return text && TEXT_MARK + escapeText(text) + TEXT_MARK;
}

function readDate(marked: string): Date {
  const [instant = "", offset, hasTime] = marked.split(" ");
  return offset ? new LocalDate(Date.parse(instant), Number(offset), hasTime === "true") : new Date(instant);
}

/** One line of a template's output, with the template's own text kept apart from the values that it printed. */
export class MarkedLine {
  readonly values: Value[] = [];
  /** The line with a numbered slot for each value, so that a value's punctuation is never read as syntax. */
  readonly outline: string;

  constructor(line: string) {
    this.outline = line.replace(MARKED, (_, text: string | undefined, date: string) => {
      this.values.push(text === undefined ? readDate(date) : unescapeText(text));
      return `\0${this.values.length - 1}\0`;
    });
  }

  /** Puts the values back into a part of the outline. */
  fill(part: string, print: (value: Value) => string): string {
    return part.replace(SLOT, (_, index: string) => print(this.values[Number(index)] ?? ""));
  }
}
