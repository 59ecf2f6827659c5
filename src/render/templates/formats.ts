import { posix } from "node:path";
import { escapeHtml } from "../../support/html/escape.js";
import { finishCalendar } from "./icalendar/finish.js";
import { markValue } from "./icalendar/marks.js";

/** How `<%= %>` prints a value in one kind of file. */
export interface Format {
  /** Escapes one value. Receives the raw value, with null passed as undefined. */
  print(value: unknown): string;
  /** Post-processes the whole file. Throws if the text is not valid in this format. */
  finish?(text: string, siteZone: string | undefined): string;
}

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
const CALENDAR: Format = { print: markValue, finish: finishCalendar };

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
