import type { Post, Term } from "../../interface/content.js";
import type { Field } from "../../interface/site.js";
import type { DateReader } from "../values/date-reader.js";
import type { InvalidValue } from "../values/invalid.js";
import type { Source } from "../values/source.js";

type Values = Readonly<Record<string, unknown>>;

/**
 * All that Typecase knows about one field type. Each file in `types/` is one of these.
 *
 * `Read` is the value after it is read from front matter, and `Shown` is the value that templates get. Most types
 * have one form. A `reference` is read as the text "ann", and shown as the post that the text names.
 * Every method deals with a single value: for `list: true`, the caller loops.
 */
export interface FieldTypeDefinition<Read = unknown, Shown = Read> {
  /** How a single value is written. In a spreadsheet, this decides whether `1,5` is a number and `WAHR` is true. */
  readonly writtenAs: "text" | "number" | "boolean";
  /**
   * How likely a value is to contain a comma, which decides whether the text `a, b` is a list of two values.
   * With "never" it is, with "rarely" it is only in a spreadsheet's cell, and with "often" it is not.
   */
  readonly hasCommas: "never" | "rarely" | "often";
  /** True if a value is a name, so that the `null` in `[null, void]` is a word and not a missing value. */
  readonly isName: boolean;
  /** True if each language writes its own value. Otherwise a translation inherits the original's. */
  readonly isTranslated: boolean;
  /** What a value points at. The build looks up posts and terms, and `typecase move` keeps all of these working. */
  readonly pointsAt: "nothing" | "post" | "term" | "image" | "url" | "links in Markdown";
  /** What `min` and `max` mean for a single value. See `limits.ts`. */
  readonly limits: Limits<Read>;
  /** The input that Sveltia CMS shows. Our own editor's is in `client/editor/form/field-inputs.tsx`. */
  readonly sveltiaInput: SveltiaInput;

  /** Finds mistakes in the config that only this type can have, such as a `select` with no options. */
  checkDeclaration?(field: Field): DeclarationFault | undefined;
  /** Parses and validates a value from front matter. The value is never empty. */
  read(written: unknown, context: ReadContext): Read | InvalidValue;
  /** The text of `it.site.formatValue(value, field)`. A template may pass any value, so check its type. */
  format(value: unknown, field: Field | undefined, locale: Locale): string;
  /** What `orderBy` compares. Markdown arrives as its source text, and an image or a file as its path. */
  sortValue(value: unknown): number | string;
  /** The value in the JSON API. */
  toJson(value: Shown, field: Field, api: ApiContext): unknown;
  /** The texts that the site's search finds the post by. */
  searchTexts(value: Shown, field: Field, search: SearchContext): string[];
}

/** The inputs that `plugins/builtins/sveltia` can make. A new field type usually picks the nearest one. */
export type SveltiaInput =
  SveltiaTextInput | SveltiaPicker | "number" | "boolean" | "date" | "time" | "group";
type SveltiaTextInput = "string" | "text" | "markdown" | "url" | "email";
type SveltiaPicker = "select" | "image" | "file" | "reference" | "term";

/** A mistake in a field's declaration. */
export interface DeclarationFault {
  /** The option whose line in the config is shown. */
  readonly option: keyof Field;
  readonly message: string;
  readonly hint: string;
}

export interface Limits<Read = unknown> {
  /** How the config writes `min` and `max`: as `10`, or as `"2024-03-01"`. */
  readonly writtenAs: "number" | "text";
  /** Called only if the field has a `min` or a `max`. */
  check(value: Read, context: ReadContext): InvalidValue | undefined;
}

export interface ReadContext {
  readonly field: Field;
  readonly source: Source;
  readonly dates: DateReader;
  /** Reads the fields inside this value, and reports their mistakes at their own lines. */
  readInner(values: ReadonlyMap<string, unknown>, declared: Field["fields"]): Record<string, unknown>;
}

/** Formats in the language of the page. */
export interface Locale {
  yesOrNo(value: boolean): string;
  number(value: number, options: Intl.NumberFormatOptions): string;
  date(value: Date, options: Intl.DateTimeFormatOptions): string;
}

export interface ApiContext {
  idOf(item: Post | Term): number;
  /** Escapes text for HTML. */
  escape(text: string): string;
  /** Adds the site's origin to a URL that already has the base path: `/blog/a.jpg`. */
  withOrigin(url: string): string;
  /** Adds the site's origin and base path to a path as authors write it: `/about/`. */
  withSiteUrl(path: string): string;
  withAbsoluteLinks(html: string): string;
  fields(values: Values, declared: Field["fields"]): Record<string, unknown>;
}

export interface SearchContext {
  textOfHtml(html: string): string;
  fields(values: Values, declared: Field["fields"]): string[];
}
