/** A range of offsets in a string. `start` is inclusive and `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Collects replacements in a string and applies them at once. The rest of the string stays byte for byte. */
export class Edits {
  readonly #edits: (Span & { readonly text: string })[] = [];

  replace({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text });
  }

  applyTo(original: string): string {
    let result = "";
    let from = 0;
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start)) {
      // Of two overlapping edits, the one that starts first wins.
      if (start < from) continue;
      result += original.slice(from, start) + text;
      from = end;
    }
    return result + original.slice(from);
  }
}
