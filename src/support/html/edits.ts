/** A stretch of a text: `start` is its first offset, and `end` the one after its last. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Changes to a text, so that all the rest of it stays byte for byte. */
export class Edits {
  readonly #edits: (Span & { readonly text: string })[] = [];

  replace({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text });
  }

  applyTo(original: string): string {
    let result = "";
    let from = 0;
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start)) {
      if (start < from) continue;
      result += original.slice(from, start) + text;
      from = end;
    }
    return result + original.slice(from);
  }
}
