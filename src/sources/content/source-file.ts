import type { KeyPath, Source } from "../../schema/values/source.js";
import { escapeRegExp } from "../../support/collections.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import type { Locate } from "./locate.js";
import { tomlLocator, yamlLocator } from "./locate.js";

/** Replaces the `---` lines with spaces, so that a YAML parser gives offsets that match the file. */
const blankFences = (head: string): string =>
  head.replace(/^(---|;;;).*/gm, (fence) => " ".repeat(fence.length));

/** A content file's text. Line numbers are computed only when a message needs one. */
export class SourceFile implements Source {
  readonly #text: string;
  #locate: Locate | undefined;

  constructor(
    readonly file: string,
    text: string,
    readonly bodyStart: number,
  ) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }

  get identity(): string {
    return this.file;
  }

  get label(): string {
    return this.file;
  }

  placeOfKey(...keys: KeyPath): Place {
    const head = this.text.slice(0, this.bodyStart);
    const [first] = keys;
    if (first === undefined) return this.placeAt(0);
    const name = `["']?${escapeRegExp(String(first))}["']?[ \\t]*[:=\\]]`;
    const atMargin = head.search(new RegExp(`^${name}`, "im"));
    const offset = atMargin >= 0 ? atMargin : head.search(new RegExp(`(?<=[\\s{,[])${name}`, "i"));
    if (keys.length === 1) return this.placeAt(Math.max(0, offset));
    this.#locate ??= /^\s*(\+\+\+|---\s*toml)/i.test(head)
      ? tomlLocator(head)
      : yamlLocator(blankFences(head));
    return this.placeAt(Math.max(0, offset, this.#locate(keys)));
  }

  placeOfText(...spellings: readonly string[]): Place {
    for (const from of [this.bodyStart, 0]) {
      for (const spelling of spellings) {
        const offset = this.text.indexOf(spelling, from);
        if (offset >= 0) return this.placeAt(offset);
      }
    }
    return this.placeAt(this.bodyStart);
  }

  placeAt(offset: number): Place {
    return { file: this.file, line: lineAt(this.text, offset) };
  }
}
