import { posix } from "node:path";
import { escapeHtml } from "../html/escape.js";

/** How `<%= %>` prints a value in one kind of file. */
export interface Format {
  /** Gets the value itself, or undefined for none. */
  print(value: unknown): string;
  /** The last step over the whole text. It throws where that is no such file. */
  finish?(text: string): string;
}

const LONGEST_LINE = 75;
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
  if (value instanceof Date) return value.toISOString().replace(/[-:]|\.\d+/g, "");
  return asText(value)
    .replace(/[\\;,]/g, "\\$&")
    .replace(/\r\n?|[\n\u2028\u2029]/g, "\\n")
    .replace(/(?!\t)\p{Cc}/gu, "");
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
      .map(fold)
      .join(""),
};

const BY_EXTENSION = new Map<string, Format>([
  ...["xml", "svg", "rss", "atom"].map((extension) => [extension, XML] as const),
  ...["json", "webmanifest"].map((extension) => [extension, JSON_FILE] as const),
  ["js", SCRIPT],
  ["ics", CALENDAR],
  ["vcf", CALENDAR],
  ["csv", { print: printCell }],
]);

/** For any file but a page. */
export function formatOf(path: string): Format {
  return BY_EXTENSION.get(posix.extname(path).slice(1).toLowerCase()) ?? PLAIN;
}
