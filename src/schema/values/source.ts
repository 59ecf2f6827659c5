import type { Place } from "../../support/diagnostics/diagnostic.js";

/** The keys and list indexes that lead to a nested value: `["tiers", 0, "price"]`. */
export type KeyPath = readonly (string | number)[];

/** Where a value was written: a content file, or a row of a data file. It finds lines for messages. */
export interface Source {
  /** The path from the site's root: `content/a.md`. */
  readonly file: string;
  readonly text: string;
  /** The offset in `text` at which the front matter ends. */
  readonly bodyStart: number;
  /** The name that `permalinks.json` records. For a file that is its path; a row adds its id or slug. */
  readonly identity: string;
  /** The name to use in messages, such as `content/a.md` or `data/venues.csv:12`. */
  readonly label: string;
  /** The line of a front matter key. If a nested key is not found, the line of the nearest key above it. */
  placeOfKey(...keys: KeyPath): Place;
  /** The line of the first of `spellings` that occurs. The body is searched before the front matter. */
  placeOfText(...spellings: readonly string[]): Place;
  placeAt(offset: number): Place;
}

/** Markdown or HTML that an author wrote and that is not rendered yet: a body, or a `markdown` field. */
export class Markup {
  constructor(
    readonly source: Source,
    readonly text: string,
    readonly format: "markdown" | "html" = "markdown",
  ) {}
}
