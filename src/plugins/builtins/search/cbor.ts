// The subset of CBOR (RFC 8949) that Pagefind's index files use. A library would decode every number, but joining
// indexes only needs to copy millions of them.

/** A value to encode. A `Buffer` holds CBOR that is already encoded, and is copied as it is. */
export type Value = number | string | Buffer | readonly Value[];

const NUMBER = 0;
const TEXT = 3;
const LIST = 4;
/**
 * In an item's first byte, the low five bits hold a number below 24 directly. 24, 25 and 26 mean that the number
 * follows in 1, 2 or 4 bytes.
 */
const FIRST_LONG = 24;

/** Reads CBOR items from a buffer, one after another. */
export class Reader {
  position = 0;

  constructor(readonly bytes: Buffer) {}

  /** Reads an item's head: a number's value, or the length of a string or list. */
  head(): number {
    const short = (this.bytes[this.position++] as number) & 31;
    if (short < FIRST_LONG) return short;
    let value = 0;
    for (let left = 1 << (short - FIRST_LONG); left > 0; left--)
      value = value * 256 + (this.bytes[this.position++] as number);
    return value;
  }

  /** Skips the head of a list whose length the caller already knows. */
  enter(): void {
    this.head();
  }

  text(): string {
    const length = this.head();
    this.position += length;
    return this.bytes.toString("utf8", this.position - length, this.position);
  }

  list<T>(readItem: () => T): T[] {
    return Array.from({ length: this.head() }, readItem);
  }

  /** Skips a list of numbers, and returns its length. */
  skipNumbers(): number {
    const length = this.head();
    for (let left = length; left > 0; left--) this.head();
    return length;
  }

  /** Reads a whole value. Negative numbers are not supported. */
  value(): Value {
    const kind = (this.bytes[this.position] as number) >> 5;
    if (kind === LIST) return this.list(() => this.value());
    return kind === TEXT ? this.text() : this.head();
  }
}

const LONGEST_HEAD = 5;

/** Returns 0, 1 or 2 for a number that needs 1, 2 or 4 bytes. */
function sizeExponentOf(value: number): number {
  if (value < 2 ** 8) return 0;
  return value < 2 ** 16 ? 1 : 2;
}

/** Encodes CBOR into one growing buffer. A separate buffer for each number would use a hundred times the memory. */
class Writer {
  #buffer = Buffer.allocUnsafe(64);
  #length = 0;

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  head(kind: number, value: number): this {
    this.#makeRoom(LONGEST_HEAD);
    const power = sizeExponentOf(value);
    this.#buffer[this.#length++] = (kind << 5) | (value < FIRST_LONG ? value : FIRST_LONG + power);
    if (value >= FIRST_LONG) this.#length = this.#buffer.writeUIntBE(value, this.#length, 2 ** power);
    return this;
  }

  value(value: Value): void {
    if (typeof value === "number") {
      this.head(NUMBER, value);
    } else if (typeof value === "string") {
      this.head(TEXT, Buffer.byteLength(value)).value(Buffer.from(value));
    } else if (Buffer.isBuffer(value)) {
      this.#makeRoom(value.length);
      this.#length += value.copy(this.#buffer, this.#length);
    } else {
      this.head(LIST, value.length);
      for (const item of value) this.value(item);
    }
  }

  #makeRoom(more: number): void {
    if (this.#length + more <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(2 * this.#buffer.length, this.#length + more));
    this.bytes.copy(larger);
    this.#buffer = larger;
  }
}

/** Encodes only a list's head, for a caller that appends the items itself. */
export const listHead = (length: number): Buffer => new Writer().head(LIST, length).bytes;

export function encode(...values: readonly Value[]): Buffer {
  const writer = new Writer();
  for (const value of values) writer.value(value);
  return writer.bytes;
}
