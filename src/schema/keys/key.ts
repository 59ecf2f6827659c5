import type { Post } from "../../interface/content.js";
import type { FieldType, MarkdownOptions, Support } from "../../interface/options.js";
import type { Field } from "../../interface/site.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import type { ApiContext } from "../fields/field-type.js";
import type { Data } from "../values/data.js";
import type { DateReader } from "../values/date-reader.js";
import type { InvalidValue } from "../values/invalid.js";
import type { StatusContext } from "./status.js";
import type { KeyValues } from "./table.js";

/** All that Typecase knows about one built-in front matter key. Each row of `table.ts` is one of these. */
export interface KeyDefinition<Value = unknown> {
  /** The spellings that a file may use, in lower case. The editors write the first. */
  readonly names: readonly [string, ...string[]];
  /**
   * The spellings that may also be a custom field's name. Any other name is reserved, so a field that has it must be
   * written in the `fields:` block. List every name of a new key here, or sites with such a field would break.
   */
  readonly sharedWithFields?: readonly string[];
  /** The field type that the value is most like. It picks the editors' input, and how a spreadsheet's cell is read. */
  readonly type: FieldType;
  /** True if terms and archive introductions do not have this key. */
  readonly isForPostsOnly: boolean;
  /** True if no two posts may share a value, so that "Duplicate" leaves the key out of the copy. */
  readonly isUnique?: boolean;
  /** The spellings in which a typo would silently publish or misplace a post. A near miss gets a warning. */
  readonly guardedNames?: readonly string[];

  /** Takes the key out of the front matter and parses it. What no row takes becomes a custom field. */
  read(keys: KeyReader, context: KeyContext): Value;
  /** What a translation gets: only its own value, the original's unless it has the key, or what a function says. */
  readonly inherit: "never" | "unless stated" | ((translation: Inheritance) => Value);
  /** The property of `it.post` that shows the value, which `JSON.stringify(post)` then has too. */
  readonly property: keyof Post | undefined;
  /** The properties that the key adds to a post in the JSON API. */
  readonly toJson: ((post: Post, api: ApiContext) => object) | undefined;
  /** The key's control in both editors. With none, our editor lists it under "Other keys". */
  readonly control: KeyControl | undefined;
}

export interface KeyControl {
  readonly label: string;
  /** Sveltia's label, where it differs. Its form is one long column with no headings, so labels say more. */
  readonly sveltiaLabel?: string;
  /** What our editor shows in the empty input. */
  readonly placeholder?: string;
  /** The entry of a type's `supports` that turns the control on. */
  readonly support?: Support;
  /** Whether the key does anything for a type. Default: always. */
  appliesTo?(type: TypeFacts): boolean;
}

/** What a control may depend on, about a post type or a taxonomy. */
export interface TypeFacts {
  readonly isPostType: boolean;
  readonly isPublic: boolean;
  /** True if the home page lists the type's posts. */
  readonly isOnHome: boolean;
  readonly hasParents: boolean;
  readonly supports: readonly Support[];
  readonly fields: Field["fields"];
  readonly taxonomies: readonly string[];
}

/** Hands out one file's front matter key by key. Names are in lower case, and match a key in any case. */
export interface KeyReader {
  readonly problems: Problems;
  /** The file and line of a key, for a message. */
  place(...keys: readonly string[]): Place;
  /** The key's value, which stays available to later readers and as a custom field. */
  peek(name: string): unknown;
  /** The key's value, which is then gone from the front matter. Undefined if it is missing or empty. */
  take(name: string): unknown;
  /** Takes a key and parses it. An invalid value is reported as an error, and gives undefined. */
  read<T>(name: string, parse: (value: unknown) => T | InvalidValue): T | undefined;
  /** Like `read`, for a key that holds one value or a list of them. */
  readEach<T>(name: string, parse: (value: unknown) => T | InvalidValue): T[];
  /** Takes a key as text. */
  text(name: string): string | undefined;
}

/** What reading a key may depend on, besides the front matter. */
export interface KeyContext {
  /** The file's path within `content/`. */
  readonly name: string;
  /** The date at the start of the file's name, as in `2024-03-01-tides.md`. */
  readonly dateInName: string | undefined;
  readonly dates: DateReader;
  readonly markdown: Pick<MarkdownOptions, "wikilinks" | "obsidian">;
  /** The declared fields and the taxonomies of the file's type. */
  readonly fields: Field["fields"];
  readonly taxonomies: readonly string[];
}

/** A translation and its original, each as it was read. */
export interface Inheritance {
  readonly own: KeyValues & { readonly hasTitle: boolean };
  readonly original: KeyValues & { readonly hasTitle: boolean };
  /** The translation's front matter. */
  readonly data: Data;
  readonly statusContext: StatusContext;
  /** True if the translation sets a date, in its front matter or in a file name that differs from the original's. */
  readonly hasOwnDate: boolean;
}
