import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import {
  type Diagnostic,
  fail,
  messageOf,
  Problems,
  SiteError,
  systemCode,
} from "../../support/diagnostics/diagnostic.js";
import { decode } from "../../support/files/decode.js";
import { LIMITS } from "../../support/limits.js";
import { CONTENT_FOLDER, isMarkdownName, isSourceName } from "./file-names.js";
import { hasFrontMatter, parseDocument } from "./front-matter.js";

/** Within `content/`, and on disk. */
export type FileNames = readonly [name: string, absolute: string];

/** What can be known of a file without the config. It is plain data, so that it can pass between threads. */
export interface ParsedFile {
  readonly name: string;
  readonly absolute: string;
  readonly isAttachment: boolean;
  readonly document:
    | { text: string; readonly bodyStart: number; readonly data: Readonly<Record<string, unknown>> }
    | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

// Shared by all reads, to spare the collector a buffer for each file.
const scratch = Buffer.allocUnsafe(256 * 1024);

/** The bytes are good until the next call. Of a file past the limit, only the start is read. */
function readBytes(absolute: string): { bytes: Buffer; isWhole: boolean } {
  const handle = openSync(absolute, "r");
  try {
    const length = readSync(handle, scratch, 0, scratch.length, 0);
    if (length < scratch.length) return { bytes: scratch.subarray(0, length), isWhole: true };
    const { size } = fstatSync(handle);
    if (size > LIMITS.fileBytes) return { bytes: scratch, isWhole: false };
    const whole = Buffer.allocUnsafe(size);
    return { bytes: whole.subarray(0, readSync(handle, whole, 0, size, 0)), isWhole: true };
  } finally {
    closeSync(handle);
  }
}

/** A source's text, or undefined for an HTML file that is an attachment. */
function readSource(
  file: string,
  absolute: string,
  language: string | undefined,
  problems: Problems,
): string | undefined {
  const { bytes, isWhole } = readBytes(absolute);
  const { text, guessed, line = 1 } = decode(bytes, language);
  if (!isMarkdownName(file) && !hasFrontMatter(text)) return undefined;
  if (!isWhole)
    fail({ code: "limit", file, message: "The file is too large.", hint: "The limit is 16 MB. Split it." });
  if (guessed) {
    const message = `The file has text that is not UTF-8, which was read as ${guessed}.`;
    problems.warn({
      code: "encoding",
      file,
      line,
      message,
      hint: "Check its letters, and save it as UTF-8. The config's language decides which encoding is assumed.",
    });
  }
  return text;
}

/** Whether reading it again in the site's language may give other text. */
export function hasGuessedEncoding({ diagnostics }: ParsedFile): boolean {
  return diagnostics.some(({ code }) => code === "encoding");
}

export function parseFile([name, absolute]: FileNames, language?: string): ParsedFile {
  const file = `${CONTENT_FOLDER}/${name}`;
  const problems = new Problems();
  let isAttachment = false;
  let document: ParsedFile["document"];
  try {
    const text = isSourceName(name) ? readSource(file, absolute, language, problems) : undefined;
    isAttachment = text === undefined;
    if (text !== undefined) {
      const { source, data } = parseDocument(file, text, problems);
      document = { text, bodyStart: source.bodyStart, data };
    }
  } catch (error) {
    if (error instanceof SiteError || !systemCode(error)) problems.recover(error);
    else
      problems.error({ code: "unreadable", file, message: messageOf(error), hint: "Check its permissions." });
  }
  return { name, absolute, isAttachment, document, diagnostics: problems.all };
}
