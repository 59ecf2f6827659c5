import { dictionary } from "../support/collections.js";

const MAX_DEPTH = 30;
const SCALAR = /N;|([bidRr]):([^;]*);/y;
const STRING_START = /s:(\d+):"/y;
const CONTAINER_START = /(?:a|O:\d+:"[^"]*"):\d+:\{/y;
/** Matches the end of a serialized string: `";` followed by the start of another value, a `}` or the end. */
const STRING_END = /";(?=$|\}|N;|[bidsaORr]:[-\d])/g;

class MalformedError extends Error {}

/**
 * Parses the output of PHP's `serialize`. Stated string lengths are only a hint, because a search-and-replace
 * in the database often leaves them wrong.
 */
class Unserializer {
  position = 0;

  constructor(private readonly text: string) {}

  read(depth: number): unknown {
    const scalar = this.#take(SCALAR);
    if (scalar) return scalar[1] === "b" ? scalar[2] === "1" : readNumber(scalar[1], scalar[2]);
    const string = this.#take(STRING_START);
    if (string) return this.#readString(Number(string[1]));
    if (depth > MAX_DEPTH || !this.#take(CONTAINER_START)) throw new MalformedError();
    const entries: [string, unknown][] = [];
    while (this.text[this.position] !== "}") {
      const key = this.read(depth + 1);
      if (typeof key === "object") throw new MalformedError();
      entries.push([String(key), this.read(depth + 1)]);
    }
    this.position++;
    const isList = entries.every(([key], index) => key === String(index));
    return isList ? entries.map(([, value]) => value) : dictionary(entries);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  #readString(bytes: number): string {
    const start = this.position;
    const stated = Buffer.from(this.text.slice(start, start + bytes)).toString("utf8", 0, bytes);
    const endFrom = (offset: number): number | undefined => {
      STRING_END.lastIndex = offset;
      return STRING_END.exec(this.text)?.index;
    };
    const statedEnd = start + stated.length;
    const end =
      this.text.startsWith('";', statedEnd) && endFrom(statedEnd) === statedEnd ? statedEnd : endFrom(start);
    if (end === undefined) throw new MalformedError();
    this.position = end + 2;
    return this.text.slice(start, end);
  }
}

/**
 * Reads an integer or a float, as text if a number would change its digits. Null for PHP's null and
 * references.
 */
function readNumber(kind: string | undefined, digits = ""): number | string | null {
  if (kind !== "i" && kind !== "d") return null;
  return String(Number(digits)) === digits ? Number(digits) : digits;
}

export function looksSerialized(text: string): boolean {
  return /^([aOs]:\d+:|[bid]:[-\d.]+;$|N;$)/.test(text);
}

/** Decodes serialized PHP. Any other text, including damaged serialized PHP, is returned unchanged. */
export function unserialize(text: string): unknown {
  const trimmed = text.trim();
  if (!looksSerialized(trimmed)) return text;
  try {
    const unserializer = new Unserializer(trimmed);
    const value = unserializer.read(0);
    if (unserializer.position < trimmed.length) return text;
    // WordPress serializes a value again if it is already a serialized string.
    return typeof value === "string" ? unserialize(value) : value;
  } catch (error) {
    if (error instanceof MalformedError) return text;
    throw error;
  }
}
