// Finds and removes the GPS position in photos, and finds it in videos. Whatever a photo's format, cameras store the
// position in EXIF (a TIFF structure) or in XMP.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { crc32, inflateSync } from "node:zlib";
import type { Span } from "../../support/html/edits.js";

const PHOTO = /\.(jpe?g|jpe|jfif|png|webp|avif|gif|tiff?|hei[cf]|hif|jxl|dng|cr2|nef|arw|pef)$/i;
const VIDEO = /\.(mp4|m4v|mov|3gp)$/i;
const TIFF_STARTS = ["II*\0", "MM\0*", "II+\0", "MM\0+"];
/** A position as ISO 6709 writes it: `+48.2082+016.3738`. */
const VIDEO_POSITION = /[+-]\d\d\.\d{2,}[+-]\d{3}\.\d{2,}/;
const XMP_POSITION = /GPS(?:Dest)?(?:Latitude|Longitude)\s*(?:=\s*["']|>)([^"'<]*\d[^"'<]*)/y;
const GPS_SECTION = 0x8825;
const LATITUDE = 2;
/** The size in bytes of one TIFF value, indexed by the number of its type. */
const VALUE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const MOST_SECTIONS = 1000;

export const isPhoto = (name: string): boolean => PHOTO.test(name);

const isPng = (photo: Buffer): boolean => photo.toString("latin1", 1, 4) === "PNG";

function* offsetsOf(bytes: Buffer, text: string): Generator<number> {
  for (let at = bytes.indexOf(text, 0, "latin1"); at >= 0; at = bytes.indexOf(text, at + 1, "latin1"))
    yield at;
}

/** Reads the sections (IFDs) of the TIFF structure at `start`. Throws a `RangeError` if the structure is damaged. */
class Tiff {
  readonly #isLittleEndian: boolean;
  /** The size of an offset in bytes: 4 in TIFF, and 8 in BigTIFF. */
  readonly #width: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
  ) {
    this.#isLittleEndian = bytes[start] === "I".charCodeAt(0);
    this.#width = this.#number(start + 2, 2) === 42 ? 4 : 8;
  }

  /** Yields the byte range of each GPS section that holds a position, and the ranges of that section's values. */
  *positions(): Generator<Span> {
    let offset = this.#number(this.start + this.#width);
    for (let count = 0; offset !== 0 && count < MOST_SECTIONS; count++) {
      const { entries, end } = this.#section(offset);
      const pointer = entries.find(({ tag }) => tag === GPS_SECTION);
      const gps =
        pointer && this.#section(this.#number(pointer.value.start, pointer.value.end - pointer.value.start));
      const isSet = ({ tag, value }: { tag: number; value: Span }): boolean =>
        tag === LATITUDE && this.bytes.subarray(value.start, value.end).some((byte) => byte > 1);
      if (gps?.entries.some(isSet)) yield* [gps, ...gps.entries.map(({ value }) => value)];
      offset = this.#number(end);
    }
  }

  #section(offset: number): Span & { entries: { tag: number; value: Span }[] } {
    const width = this.#width;
    const start = this.start + offset;
    const first = start + (width === 4 ? 2 : 8);
    const entrySize = 4 + 2 * width;
    const end = first + this.#number(start, first - start) * entrySize;
    if (end > this.bytes.length) throw new RangeError("The section is cut off.");
    const entries = [];
    for (let at = first; at < end; at += entrySize) {
      const size = (VALUE_SIZES[this.#number(at + 2, 2)] ?? 0) * this.#number(at + 4);
      const valueStart = size <= width ? at + 4 + width : this.start + this.#number(at + 4 + width);
      entries.push({ tag: this.#number(at, 2), value: { start: valueStart, end: valueStart + size } });
    }
    return { start, end, entries };
  }

  #number(at: number, size = this.#width): number {
    // Node reads integers of at most six bytes, and no file is so large that the top two of eight matter.
    const read = Math.min(size, 6);
    return this.#isLittleEndian
      ? this.bytes.readUIntLE(at, read)
      : this.bytes.readUIntBE(at + size - read, read);
  }
}

function exifPositions(bytes: Buffer): Span[] {
  const spans: Span[] = [];
  for (const start of TIFF_STARTS.flatMap((magic) => [...offsetsOf(bytes, magic)])) {
    try {
      for (const span of new Tiff(bytes, start).positions()) spans.push(span);
    } catch (error) {
      // Pixel data can contain a TIFF signature by chance, so a damaged structure is skipped.
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return spans.filter(({ end }) => end <= bytes.length);
}

function xmpPositions(bytes: Buffer): Span[] {
  return [...offsetsOf(bytes, "GPS")].flatMap((at) => {
    XMP_POSITION.lastIndex = 0;
    const [whole, value] = XMP_POSITION.exec(bytes.toString("latin1", at, at + 100)) ?? [];
    return whole && value ? { start: at + whole.length - value.length, end: at + whole.length } : [];
  });
}

/** Extracts the EXIF blocks that older tools store in a PNG as hexadecimal text, which may be compressed. */
function profilesIn(png: Buffer): Buffer[] {
  return [...offsetsOf(png, "Raw profile type ")].flatMap((at) => {
    try {
      const data = png.subarray(png.indexOf(0, at) + 1, at + png.readUInt32BE(at - 8));
      const text =
        png.toString("latin1", at - 4, at) === "zTXt"
          ? inflateSync(data.subarray(1), { maxOutputLength: 2 ** 24 })
          : data;
      return Buffer.from(text.toString("latin1").split("\n").slice(3).join(""), "hex");
    } catch {
      return [];
    }
  });
}

export function hasLocation(photo: Buffer): boolean {
  if (isPng(photo) && profilesIn(photo).some(hasLocation)) return true;
  return exifPositions(photo).length > 0 || xmpPositions(photo).length > 0;
}

function renewPngChecksums(png: Buffer): void {
  for (let at = 8; at + 12 <= png.length; ) {
    const end = at + 8 + png.readUInt32BE(at);
    if (end + 4 > png.length) return;
    png.writeUInt32BE(crc32(png.subarray(at + 4, end)), end);
    at = end + 4;
  }
}

/**
 * Returns a copy of a photo with its position overwritten. Nothing is decoded, so this works for an image of any size.
 */
export function withoutLocation(photo: Buffer): Buffer {
  const blanked = Buffer.from(photo);
  for (const { start, end } of exifPositions(photo)) blanked.fill(0, start, end);
  for (const { start, end } of xmpPositions(photo)) blanked.fill(" ", start, end);
  if (isPng(photo)) renewPngChecksums(blanked);
  return blanked;
}

/** Whether an MP4 or QuickTime video records a position. Reads only the `moov` box, which holds the metadata. */
export function isVideoWithLocation(file: string): boolean {
  if (!VIDEO.test(file)) return false;
  const handle = openSync(file, "r");
  const read = (position: number, length: number): Buffer => {
    const buffer = Buffer.alloc(length);
    readSync(handle, buffer, 0, length, position);
    return buffer;
  };
  try {
    const { size } = fstatSync(handle);
    for (let at = 0; at < size; ) {
      const header = read(at, 16);
      const length =
        header.readUInt32BE(0) === 1 ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE(0);
      if (length < 8 || at + length > size) return false;
      if (header.toString("latin1", 4, 8) === "moov")
        return VIDEO_POSITION.test(read(at, length).toString("latin1"));
      at += length;
    }
    return false;
  } finally {
    closeSync(handle);
  }
}
