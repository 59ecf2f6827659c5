import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import type { KeyPath } from "../../schema/values/source.js";
import { lazy } from "../../support/collections.js";
import { fail, messageOf, type Problem, type Problems } from "../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import { decode } from "../../support/files/decode.js";
import { LIMITS } from "../../support/limits.js";
import { tomlLocator, yamlLocator } from "../content/locate.js";
import { parseToml } from "../content/toml.js";
import { hasCapitalBoolean, withTypes } from "../content/typed-values.js";
import {
  assertBounded,
  FrontMatterError,
  isExactNumber,
  isJsonNumber,
  type Note,
  parseYaml,
} from "../content/yaml.js";
import { readTable, type Table } from "./table.js";

export const DATA_FILE = /\.(ya?ml|json|toml|csv|tsv)$/i;
const JSON_TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;
const JSON_TEXT_OR_LAST_COMMA = /"[^"\\]*(?:\\.[^"\\]*)*"|,(?=\s*[\]}])/g;
const JSON_TOKEN = new RegExp(`${JSON_TEXT_OR_NUMBER.source}|true|false|null|[[\\]{}:,]`, "g");

export type DataFile = { readonly table: Table } | { readonly value: unknown; lineOf(path: KeyPath): number };

export interface DataSource {
  /** The file's path, relative to the site's root. */
  readonly file: string;
  readonly absolute: string;
  readonly language: string;
  /** Read in place of the file, for a change that is not on disk yet. */
  readonly bytes?: Buffer | undefined;
  /** Reads JSON's `1.10` as a number and YAML's `False` as a boolean. Otherwise they stay text, as they were typed. */
  readonly keepsTypes?: boolean;
}

function readBytes({ file, absolute }: DataSource): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = statSync(absolute).size > LIMITS.dataFileBytes ? undefined : readFileSync(absolute);
  } catch (error) {
    fail({
      code: "unreadable",
      file,
      message: `This cannot be read: ${messageOf(error)}`,
      hint: "Check its permissions.",
    });
  }
  if (!bytes)
    return fail({
      code: "limit",
      file,
      message: "The file is too large.",
      hint: "The limit is 500 MB. Split it.",
    });
  // The magic numbers of binary spreadsheets: ZIP for .xlsx and .ods, and OLE for .xls.
  if (!["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4))) return bytes;
  return fail({
    code: "data",
    file,
    message: "This is a spreadsheet's own file, and no text.",
    hint: 'Save it as "CSV UTF-8".',
  });
}

function toText(bytes: Buffer, { file, language }: DataSource, problems: Problems): string {
  const { text, guessed, line = 1 } = decode(bytes, language);
  const message = `The file has text that is not UTF-8, which was read as ${guessed}.`;
  if (guessed)
    problems.warn({
      code: "encoding",
      file,
      line,
      message,
      hint: "Check its letters, and save it as UTF-8.",
    });
  return text;
}

/** Parses JSON, allowing trailing commas. A number that JavaScript would alter, such as a long id, stays a string. */
function parseJson(text: string, notes: Note[], keepsTypes: boolean): unknown {
  const isNumber = keepsTypes ? isJsonNumber : isExactNumber;
  const keepText = (match: string, number?: string): string =>
    number && !isNumber(number) ? `"${number}"` : match;
  const lenient = text.replace(JSON_TEXT_OR_LAST_COMMA, (match) => (match === "," ? " " : match));
  try {
    return JSON.parse(lenient.replace(JSON_TEXT_OR_NUMBER, keepText).trim() || "null");
  } catch (error) {
    // `JSON.parse` often gives no position, so let the YAML parser throw an error with a line. If YAML accepts the
    // text, the mistake is an unquoted word or a missing comma, which the code below locates.
    parseYaml(text.replaceAll("\t", " "), notes);
    const offset = Number(
      /position (\d+)/.exec(messageOf(error))?.[1] ??
        text.replace(JSON_TOKEN, (token) => " ".repeat(token.length)).search(/\S/),
    );
    const line = lineAt(text, Math.max(0, offset));
    throw new FrontMatterError({
      code: "front-matter",
      line,
      message: "The file is not valid JSON.",
      hint: "",
    });
  }
}

function parseAs(format: string | undefined, text: string, notes: Note[], keepsTypes = false): unknown {
  const isYaml = format !== "toml" && format !== "json";
  let value: unknown;
  if (isYaml) value = parseYaml(text, notes);
  else value = format === "toml" ? parseToml(text, keepsTypes) : parseJson(text, notes, keepsTypes);
  assertBounded(value, text.length);
  // YAML's keys are taken from the first parse, because the second would change a key such as `True`.
  const needsTypes = isYaml && keepsTypes && hasCapitalBoolean(text);
  return needsTypes ? withTypes(value, parseYaml(text, [], "typedYaml")) : value;
}

/** Reads and parses a YAML, JSON, TOML, CSV or TSV file. Throws a `SiteError` if the file is invalid. */
export function readDataFile(source: DataSource, problems: Problems): DataFile {
  const { file } = source;
  const format = DATA_FILE.exec(file)?.[1]?.toLowerCase();
  const bytes = source.bytes ?? readBytes(source);
  if (format === "csv" || format === "tsv") {
    // Fast path: most tables are plain UTF-8 already, so avoid copying a large file just to decode it.
    const isPlain = isUtf8(bytes) && bytes[0] !== 0xef && !bytes.subarray(0, 4).includes(0);
    return {
      table: readTable(isPlain ? bytes : Buffer.from(toText(bytes, source, problems)), file, problems),
    };
  }
  const text = toText(bytes, source, problems);
  const inFile = (note: Note): Problem => {
    const message = note.message.replace("front matter", "file");
    if (format !== "json" || note.code !== "front-matter") return { ...note, file, message };
    return {
      ...note,
      file,
      message: message.replace("YAML", "JSON"),
      hint: "Check the commas, quotes and brackets here.",
    };
  };
  const notes: Note[] = [];
  try {
    const value = parseAs(format, text, notes, source.keepsTypes);
    for (const note of notes) problems.warn(inFile(note));
    const locate = lazy(() => (format === "toml" ? tomlLocator(text) : yamlLocator(text)));
    return { value: value ?? null, lineOf: (path) => lineAt(text, locate()(path)) };
  } catch (error) {
    if (error instanceof FrontMatterError) fail(inFile(error.note));
    throw error;
  }
}
