import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

export interface Decoded {
  /** Without a byte-order mark, and with `\n` for every line ending. */
  readonly text: string;
  /** The encoding, where nothing in the file declared it. */
  readonly guessed?: string;
  /** The first line that needed the guess. */
  readonly line?: number;
}

// Some Node versions decode windows-1252 as Latin-1, which lacks these 32 characters from 0x80 on.
const WINDOWS_1252_EXTRAS = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function fromWindows1252(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252_EXTRAS.charAt(control.charCodeAt(0) - 0x80));
}

const UTF8_SEQUENCE_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** Text pasted from elsewhere mixes encodings, so each byte that is no UTF-8 is read as Windows-1252. */
export function decodeMixed(bytes: Buffer): string {
  return bytes.toString("latin1").replace(UTF8_SEQUENCE_OR_STRAY, (found, sequence?: string) => {
    const piece = Buffer.from(found, "latin1");
    return sequence ? piece.toString() : fromWindows1252(piece);
  });
}

/** UTF-16 with no mark shows by the zero half of its first two characters. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[2] !== 0 && bytes[3] === 0) return "UTF-16LE";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0 && bytes[3] !== 0) return "UTF-16BE";
  return undefined;
}

export function markedUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "UTF-16LE";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "UTF-16BE";
  return undefined;
}

function toText(bytes: Buffer): Decoded {
  const guessed = unmarkedUtf16(bytes);
  const utf16 = markedUtf16(bytes) ?? guessed;
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), guessed };
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const unmarked = hasMark ? bytes.subarray(3) : bytes;
  if (isUtf8(unmarked)) return { text: unmarked.toString("utf8") };
  const beyondAscii = [...unmarked.toString("latin1").matchAll(UTF8_SEQUENCE_OR_STRAY)];
  const strays = beyondAscii.filter(([, sequence]) => !sequence);
  const isMostlyUtf8 = hasMark || strays.length * 2 <= beyondAscii.length;
  const line = unmarked.toString("latin1", 0, strays[0]?.index).split("\n").length;
  return {
    text: isMostlyUtf8 ? decodeMixed(unmarked) : fromWindows1252(unmarked),
    guessed: "Windows-1252",
    line,
  };
}

export function decode(bytes: Buffer): Decoded {
  const { text, guessed, line } = toText(bytes);
  return { text: text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text, guessed, line };
}

/** A file's text, or undefined where it cannot be read. */
export function readText(path: string): string | undefined {
  try {
    return decode(readFileSync(path)).text;
  } catch {
    return undefined;
  }
}
