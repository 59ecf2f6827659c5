import { append } from "../collections.js";

/** What the report has to tell, gathered as the import goes. */
export class Notes {
  /** What the export does not record, and was guessed. */
  readonly assumed: string[] = [];
  /** What was left out, by the reason. */
  readonly skipped = new Map<string, string[]>();
  /** What was imported differently, or wants a look, by the reason. */
  readonly changed = new Map<string, string[]>();

  assume(sentence: string): void {
    this.assumed.push(sentence);
  }

  skip(reason: string, what: string): void {
    append(this.skipped, reason, what);
  }

  change(reason: string, what: string): void {
    append(this.changed, reason, what);
  }
}

/** An item as the report names it. A title may be private, so it is never used. */
export function nameOf({ type, id }: { readonly type: string; readonly id: string }): string {
  return `${type} ${id}`.trim();
}
