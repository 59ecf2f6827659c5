import { diffArrays } from "diff";
import iconv from "iconv-lite";
import { decode, markedUtf16, unmarkedUtf16 } from "../support/files/decode.js";

const UTF8_BOM = "\xef\xbb\xbf";
/** With more changed lines than this, the line diff is too slow, and the whole text is encoded again. */
const MAX_CHANGED_LINES = 2000;

const splitLines = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

interface EncodeOptions {
  /** Promises that no line has moved, if the texts have as many lines. Any number of lines may then change. */
  readonly keepsLines?: boolean;
}

/** Compares each line with the one at the same place, and gives the result in the form that `diffArrays` does. */
function pairLines(
  oldLines: readonly string[],
  newLines: readonly string[],
): { added: boolean; removed: boolean; value: string[] }[] {
  return newLines.flatMap((line, index) => {
    const part = { added: false, removed: false, value: [line] };
    return line === oldLines[index]
      ? part
      : [
          { ...part, removed: true },
          { ...part, added: true },
        ];
  });
}

/**
 * Encodes `newText`, keeping the exact bytes of each unchanged line. A new line gets the file's encoding, and
 * the line ending of the line that it replaces.
 */
function encodeChangedLines(
  before: Buffer,
  oldText: string,
  newText: string,
  encoding: string,
  { keepsLines }: EncodeOptions,
): Buffer {
  // Latin-1 maps each byte to one character, so string functions can work on the raw bytes.
  const whole = before.toString("latin1");
  const bom = whole.startsWith(UTF8_BOM) ? UTF8_BOM : "";
  const rawLines = splitLines(whole.slice(bom.length));
  const [oldLines, newLines] = [splitLines(oldText), splitLines(newText)];
  const paired =
    keepsLines && oldLines.length === newLines.length ? pairLines(oldLines, newLines) : undefined;
  const parts = paired ??
    diffArrays(oldLines, newLines, { maxEditLength: MAX_CHANGED_LINES }) ?? [
      { added: true, removed: false, value: newLines },
    ];
  const endingAt = (line: number): string | undefined => /\r\n$|[\r\n]$/.exec(rawLines[line] ?? "")?.[0];
  let bytes = bom;
  let next = 0;
  for (const { added, removed, value } of parts) {
    if (added) {
      const ending = endingAt(next - 1) ?? endingAt(0) ?? "\n";
      bytes += iconv.encode(value.join("").replaceAll("\n", ending), encoding).toString("latin1");
      continue;
    }
    if (!removed) bytes += rawLines.slice(next, next + value.length).join("");
    next += value.length;
  }
  return Buffer.from(bytes, "latin1");
}

/**
 * Encodes a file's new text with the encoding, byte order mark and line endings of its old bytes. Falls back
 * to UTF-8 if the old code page lacks one of the new characters.
 */
export function encodeLike(
  before: Buffer,
  text: string,
  language: string,
  options: EncodeOptions = {},
): Buffer {
  const { text: oldText, guessed = "UTF-8" } = decode(before, language);
  const utf16 = markedUtf16(before) ?? unmarkedUtf16(before);
  if (utf16) {
    const asUtf8 = Buffer.from(iconv.decode(before, utf16, { stripBOM: false }));
    return iconv.encode(encodeChangedLines(asUtf8, oldText, text, "UTF-8", options).toString(), utf16);
  }
  const bytes = encodeChangedLines(before, oldText, text, guessed, options);
  if (guessed === "UTF-8" || decode(bytes, language).text === text) return bytes;
  return Buffer.from(before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
}
