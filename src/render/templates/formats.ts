import { posix } from "node:path";
import { LocalDate } from "../../schema/values/local-date.js";
import { escapeHtml } from "../../support/html/escape.js";

/** How `<%= %>` prints a value in one kind of file. */
export interface Format {
  /** Escapes one value. Receives the raw value, with null passed as undefined. */
  print(value: unknown): string;
  /** Post-processes the whole file. Throws if the text is not valid in this format. */
  finish?(text: string): string;
}

const LONGEST_LINE = 75;
/**
 * Matches the placeholder that `printCalendar` writes for a date, which holds both a UTC time and a day. `tidyLine`
 * picks one. NUL is a safe delimiter because it is stripped from all other text.
 */
const BOTH_DATES = /\0(\w+)\0(\d+)\0/g;
const NOT_IN_XML = /(?![\t\n\r])[\p{Cc}\p{Surrogate}\uFFFE\uFFFF]/gu;

const asText = (value: unknown): string => String(value ?? "");

/** Prints JSON with `<` escaped, so that the result is also safe inside a `<script>`. */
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

/**
 * Removes a template's indentation, which iCalendar would read as a continuation of the previous line. Also resolves
 * date placeholders: a `VALUE=DATE` property gets the day in the site's time zone, and any other the UTC time.
 */
function tidyLine(line: string): string {
  const [name = ""] = line.split(":");
  return line
    .replace(/^\s+(?=[A-Z][A-Z-]*[:;])/, "")
    .replace(BOTH_DATES, /VALUE=DATE(?!-)/i.test(name) ? "$2" : "$1");
}

/**
 * Folds an iCalendar line at 75 bytes, never inside a character. The leading space of a continuation counts as a byte.
 */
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

/** Prints a CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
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
      .map((line) => foldLine(tidyLine(line)))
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

/** The output format for a file that is not an HTML page, chosen by its extension. */
export function formatOf(path: string): Format {
  return BY_EXTENSION.get(posix.extname(path).slice(1).toLowerCase()) ?? PLAIN;
}
