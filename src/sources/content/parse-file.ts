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

/** A file's path within `content/`, and its absolute path. */
export type FileNames = readonly [name: string, absolute: string];

/** A file after the steps that need no config: decoding and parsing. It is plain data, so a worker thread can send it. */
export interface ParsedFile {
  readonly name: string;
  readonly absolute: string;
  readonly isAttachment: boolean;
  readonly document:
    | { text: string; readonly bodyStart: number; readonly data: Readonly<Record<string, unknown>> }
    | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

// All reads share this buffer. A new one for each file would keep the garbage collector busy.
const scratch = Buffer.allocUnsafe(256 * 1024);

/** The returned bytes are valid only until the next call. If a file is over the size limit, only its start is read. */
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

export function failTooLarge(file: string): never {
  return fail({
    code: "limit",
    file,
    message: "The file is too large.",
    hint: "The limit is 16 MB. Split it.",
  });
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
  if (!isWhole) failTooLarge(file);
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

/** True if the file is not UTF-8. It must then be read again once the config is loaded, as the language decides the guess. */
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
