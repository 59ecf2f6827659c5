import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { codePagesOf, fromCodePage, isSingleByte } from "./code-pages.js";

export interface Decoded {
  /** The text, without a byte-order mark and with `\n` for every line ending. */
  readonly text: string;
  /** The encoding that was guessed, if the file is not valid UTF-8 and has no UTF-16 byte-order mark. */
  readonly guessed?: string;
  /** The first line that is not valid UTF-8. */
  readonly line?: number;
}

const UTF8_SEQUENCE_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/**
 * UTF-8 sequences for rare characters, such as phonetic signs, between U+0240 and U+037F. They are more likely to be
 * legacy text: in Windows-1251, a capital letter followed by `і` forms one by chance.
 */
const UNLIKELY_UTF8 = /^[\xc9-\xcb\xcd]/;

/** Decodes text that mixes encodings, as pasted text can: valid UTF-8 as UTF-8, and other bytes by `codePage`. */
export function decodeMixed(bytes: Buffer, codePage = "Windows-1252"): string {
  return bytes.toString("latin1").replace(UTF8_SEQUENCE_OR_STRAY, (found, sequence?: string) => {
    const piece = Buffer.from(found, "latin1");
    return sequence ? piece.toString() : fromCodePage(piece, codePage);
  });
}

/** Detects UTF-16 that has no byte-order mark, from the zero bytes in its first two characters. */
export function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[2] !== 0 && bytes[3] === 0) return "UTF-16LE";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0 && bytes[3] !== 0) return "UTF-16BE";
  return undefined;
}

/** Detects UTF-16 from its byte-order mark. */
export function markedUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "UTF-16LE";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "UTF-16BE";
  return undefined;
}

/**
 * Decodes bytes that are not valid UTF-8, either in a legacy code page or as UTF-8 with a few stray bytes. One stray
 * byte must not garble the rest of a UTF-8 file.
 */
function fromLegacy(bytes: Buffer, hasMark: boolean, language: string | undefined): Decoded {
  const beyondAscii = [...bytes.toString("latin1").matchAll(UTF8_SEQUENCE_OR_STRAY)];
  const strays = beyondAscii.filter(([, sequence]) => !sequence || UNLIKELY_UTF8.test(sequence));
  const line = bytes.toString("latin1", 0, strays[0]?.index).split("\n").length;
  const readings = codePagesOf(language).map((guessed) => ({
    text: fromCodePage(bytes, guessed),
    guessed,
    line,
  }));
  const flawsIn = ({ text }: Decoded): number => text.split("\uFFFD").length - 1;
  const best = readings.reduce((better, other) => (flawsIn(other) < flawsIn(better) ? other : better));

  // Double-byte text often looks like UTF-8 by chance. So if a double-byte code page decodes the file without errors,
  // it takes more evidence to treat the file as UTF-8.
  const isSurelyLegacy = !isSingleByte(best.guessed) && flawsIn(best) === 0;
  const isMostlyUtf8 = hasMark || strays.length * (isSurelyLegacy ? 5 : 2) <= beyondAscii.length;
  if (!isMostlyUtf8) return best;
  const guessed = isSingleByte(best.guessed) ? best.guessed : "Windows-1252";
  return { text: decodeMixed(bytes, guessed), guessed, line };
}

function toText(bytes: Buffer, language: string | undefined): Decoded {
  const guessed = unmarkedUtf16(bytes);
  const utf16 = markedUtf16(bytes) ?? guessed;
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), guessed };
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const unmarked = hasMark ? bytes.subarray(3) : bytes;
  if (isUtf8(unmarked)) return { text: unmarked.toString("utf8") };
  return fromLegacy(unmarked, hasMark, language);
}

/** Decodes a text file in any common encoding. The site's `language` picks the code page for non-Unicode text. */
export function decode(bytes: Buffer, language?: string): Decoded {
  const { text, guessed, line } = toText(bytes, language);
  return { text: text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text, guessed, line };
}

/** A file's text, or undefined where it cannot be read. */
export function readText(path: string, language?: string): string | undefined {
  try {
    return decode(readFileSync(path), language).text;
  } catch {
    return undefined;
  }
}
