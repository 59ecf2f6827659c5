import { escapeRegExp } from "../collections.js";
import type { Place } from "../diagnostics/diagnostic.js";
import { lineAt } from "../diagnostics/excerpt.js";

/** A content file's text. Lines are worked out only when a message needs one. */
export class SourceFile {
  readonly #text: string;

  constructor(
    /** From the site's root: `content/a.md`. */
    readonly file: string,
    text: string,
    readonly bodyStart: number,
  ) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }

  /** What `permalinks.json` knows it by. */
  get identity(): string {
    return this.file;
  }

  /** What messages call it. */
  get label(): string {
    return this.file;
  }

  /** Where a front matter key stands, or as much of a nested one as is found. */
  placeOfKey(...keys: readonly string[]): Place {
    return this.placeAt(this.#offsetOfKey(keys));
  }

  /** Where one item of a key's list stands, if it has a line of its own. */
  placeOfItem(keys: readonly string[], item: unknown): Place {
    const start = this.#offsetOfKey(keys);
    const [list = ""] = /^.*(\n[ \t]*- .*)*/.exec(this.text.slice(start, this.bodyStart)) ?? [];
    const line =
      typeof item === "string" ? new RegExp(`- ["']?${escapeRegExp(item.slice(0, 200))}`) : undefined;
    return this.placeAt(start + Math.max(0, line ? list.search(line) : 0));
  }

  #offsetOfKey(keys: readonly string[]): number {
    const head = this.text.slice(0, this.bodyStart);
    let offset = 0;
    for (const [depth, key] of keys.entries()) {
      const name = `["']?${escapeRegExp(key)}["']?[ \\t]*[:=\\]]`;
      const rest = head.slice(offset);
      const atMargin = depth === 0 ? rest.search(new RegExp(`^${name}`, "im")) : -1;
      offset += Math.max(0, atMargin >= 0 ? atMargin : rest.search(new RegExp(`(?<=[\\s{,[])${name}`, "i")));
    }
    return offset;
  }

  /** Where the first of `spellings` that the file has stands, in the body if it is there. */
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

/** Markdown or HTML that an author wrote: a body, or a field. */
export class Markup {
  constructor(
    readonly source: SourceFile,
    readonly text: string,
    readonly format: "markdown" | "html" = "markdown",
  ) {}
}
