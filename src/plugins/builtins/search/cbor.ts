// As much of CBOR (RFC 8949) as Pagefind writes. A library would decode every number, where millions need only be copied.

/** A buffer stands for what is already encoded. */
export type Value = number | string | Buffer | readonly Value[];

const NUMBER = 0;
const TEXT = 3;
const LIST = 4;
/** From here on, the low bits of a head say how many bytes hold its number: 1, 2 or 4. */
const FIRST_LONG = 24;

export class Reader {
  position = 0;

  constructor(readonly bytes: Buffer) {}

  /** A number's value, or the length of a text or a list. */
  head(): number {
    const short = (this.bytes[this.position++] as number) & 31;
    if (short < FIRST_LONG) return short;
    let value = 0;
    for (let left = 1 << (short - FIRST_LONG); left > 0; left--)
      value = value * 256 + (this.bytes[this.position++] as number);
    return value;
  }

  /** Steps into a list whose length is known. */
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

  /** Passes over a list of numbers, and gives its length. */
  skipNumbers(): number {
    const length = this.head();
    for (let left = length; left > 0; left--) this.head();
    return length;
  }

  /** Any value that holds no negative number. */
  value(): Value {
    const kind = (this.bytes[this.position] as number) >> 5;
    if (kind === LIST) return this.list(() => this.value());
    return kind === TEXT ? this.text() : this.head();
  }
}

const LONGEST_HEAD = 5;

/** It fills one buffer, since a buffer for each number would take a hundred times the memory. */
class Writer {
  #buffer = Buffer.allocUnsafe(64);
  #length = 0;

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  head(kind: number, value: number): this {
    this.#makeRoom(LONGEST_HEAD);
    const power = value < 2 ** 8 ? 0 : value < 2 ** 16 ? 1 : 2;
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

/** The start of a list whose items are to follow. */
export const listHead = (length: number): Buffer => new Writer().head(LIST, length).bytes;

export function encode(...values: readonly Value[]): Buffer {
  const writer = new Writer();
  for (const value of values) writer.value(value);
  return writer.bytes;
}
