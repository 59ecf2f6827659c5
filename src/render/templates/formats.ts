import { posix } from "node:path";
import { LocalDate } from "../../schema/values/local-date.js";
import { escapeHtml } from "../../support/html/escape.js";

/** How `<%= %>` prints a value in one kind of file. */
export interface Format {
  /** Gets the value itself, or undefined for none. */
  print(value: unknown): string;
  /** The last step over the whole text. It throws where that is no such file. */
  finish?(text: string): string;
}

const LONGEST_LINE = 75;
/** A date as an instant and as a day, until its line tells which is wanted. Printed text has no such character. */
const BOTH_DATES = /\0(\w+)\0(\d+)\0/g;
const NOT_IN_XML = /(?![\t\n\r])[\p{Cc}\p{Surrogate}\uFFFE\uFFFF]/gu;

const asText = (value: unknown): string => String(value ?? "");

/** Safe inside a `<script>` too. */
function printJson(value: unknown): string {
  const json =
    JSON.stringify(value, (_, inner: unknown) => (typeof inner === "bigint" ? String(inner) : inner)) ??
    "null";
  return json.replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function printCalendar(value: unknown): string {
  if (Array.isArray(value)) return value.map(printCalendar).join(",");
  if (value instanceof Date) {
    const day = (value instanceof LocalDate ? value.local : value.toISOString()).slice(0, 10);
    return `\0${value.toISOString()}\0${day}\0`.replace(/[-:]|\.\d+/g, "");
  }
  return asText(value)
    .replace(/[\\;,]/g, "\\$&")
    .replace(/\r\n?|[\n\u2028\u2029]/g, "\\n")
    .replace(/(?!\t)\p{Cc}/gu, "");
}

/** A template's indentation would make a line go on with the one before. A day must be the site's own, not UTC's. */
function tidyLine(line: string): string {
  const [name = ""] = line.split(":");
  return line
    .replace(/^\s+(?=[A-Z][A-Z-]*[:;])/, "")
    .replace(BOTH_DATES, /VALUE=DATE(?!-)/i.test(name) ? "$2" : "$1");
}

/** Never inside a character. The space that starts each further line counts too. */
function fold(line: string): string {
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

function printCell(value: unknown): string {
  const text = asText(value);
  const isFormula =
    /^\s*[=+\-@]|^[\t\r]/.test(text) && typeof value !== "number" && !/^-\d+(\.\d+)?$/.test(text);
  const guarded = isFormula ? `'${text}` : text;
  return /[",;\t\r\n]|^ | $/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

const PLAIN: Format = { print: asText };
const XML: Format = {
  print: (value) => escapeHtml(asText(value).replace(NOT_IN_XML, "")),
  finish: (text) => text.trimStart(),
};
const SCRIPT: Format = { print: printJson };
const JSON_FILE: Format = {
  print: printJson,
  finish(text) {
    JSON.parse(text);
    return text;
  },
};
const CALENDAR: Format = {
  print: printCalendar,
  finish: (text) =>
    text
      .split(/\r?\n/)
      .filter((line) => line.trim() !== "")
      .map((line) => fold(tidyLine(line)))
      .join(""),
};

const BY_EXTENSION = new Map<string, Format>([
  ...["xml", "svg", "rss", "atom", "xhtml", "xsl", "gpx", "kml", "opml"].map(
    (extension) => [extension, XML] as const,
  ),
  ...["json", "webmanifest", "geojson", "jsonld"].map((extension) => [extension, JSON_FILE] as const),
  ["js", SCRIPT],
  ["mjs", SCRIPT],
  ["ics", CALENDAR],
  ["vcf", CALENDAR],
  ["csv", { print: printCell }],
  ["tsv", { print: printCell }],
]);

/** For any file but a page. */
export function formatOf(path: string): Format {
  return BY_EXTENSION.get(posix.extname(path).slice(1).toLowerCase()) ?? PLAIN;
}
