import { diffArrays } from "diff";
import iconv from "iconv-lite";
import { decode, markedUtf16, unmarkedUtf16 } from "../support/files/decode.js";

const UTF8_MARK = "\xef\xbb\xbf";
/** Past this many changed lines, working out which ones stayed takes too long. */
const MOST_CHANGED_LINES = 2000;

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

/** Lines that stay keep their very bytes. New ones get the file's encoding, and the ending of the line that they replace. */
function withLines(before: Buffer, oldText: string, newText: string, encoding: string): Buffer {
  // As Latin-1, each byte is one character.
  const whole = before.toString("latin1");
  const mark = whole.startsWith(UTF8_MARK) ? UTF8_MARK : "";
  const written = linesOf(whole.slice(mark.length));
  const [oldLines, newLines] = [linesOf(oldText), linesOf(newText)];
  const parts = diffArrays(oldLines, newLines, { maxEditLength: MOST_CHANGED_LINES }) ?? [
    { added: true, removed: false, value: newLines },
  ];
  const endingAt = (line: number): string | undefined => /\r\n$|[\r\n]$/.exec(written[line] ?? "")?.[0];
  let bytes = mark;
  let next = 0;
  for (const { added, removed, value } of parts) {
    if (added) {
      const ending = endingAt(next - 1) ?? endingAt(0) ?? "\n";
      bytes += iconv.encode(value.join("").replaceAll("\n", ending), encoding).toString("latin1");
      continue;
    }
    if (!removed) bytes += written.slice(next, next + value.length).join("");
    next += value.length;
  }
  return Buffer.from(bytes, "latin1");
}

/** The bytes for a file's new text, saved as the old ones were. Letters that its code page lacks make it UTF-8. */
export function encodeLike(before: Buffer, text: string, language: string): Buffer {
  const { text: oldText, guessed = "UTF-8" } = decode(before, language);
  const utf16 = markedUtf16(before) ?? unmarkedUtf16(before);
  if (utf16) {
    const asUtf8 = Buffer.from(iconv.decode(before, utf16, { stripBOM: false }));
    return iconv.encode(withLines(asUtf8, oldText, text, "UTF-8").toString(), utf16);
  }
  const bytes = withLines(before, oldText, text, guessed);
  if (guessed === "UTF-8" || decode(bytes, language).text === text) return bytes;
  return Buffer.from(before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
}
