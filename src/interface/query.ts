import type { Post, Term } from "./content.js";

type OneOrMore<T> = T | readonly T[];
export type Value = string | number | boolean | Date | Post;

/** Operators for one key in `where`, such as `{ gte: 10, lt: 20 }`. A post must pass all that are given. */
export interface Comparison {
  readonly eq?: Value;
  readonly ne?: Value;
  readonly gt?: Value;
  readonly gte?: Value;
  readonly lt?: Value;
  readonly lte?: Value;
  readonly in?: readonly Value[];
  readonly notIn?: readonly Value[];
  /** Matches a whole item of a list, or a part of a text. */
  readonly contains?: Value;
  /** True matches posts that have a value for the key, and false those that have none. */
  readonly exists?: boolean;
}

/** A condition on a post's terms in one taxonomy, such as `{ any: ["law", "art"], none: "archived" }`. */
export interface TermTest {
  readonly any?: OneOrMore<string | Term>;
  readonly all?: OneOrMore<string | Term>;
  readonly none?: OneOrMore<string | Term>;
  readonly exists?: boolean;
  /** Whether a term also matches posts that are filed under its descendants. Default: true. */
  readonly children?: boolean;
}

export interface Filter {
  /** A post type, or a list of them. Default: every public type. */
  readonly type?: OneOrMore<string>;
  /** Matches the children of a post, given as `it.post` or a reference like `"about"`. Null matches top-level posts. */
  readonly parent?: OneOrMore<string | Post | null>;
  /** A condition for each taxonomy: `{ category: "news", tag: { none: "old" } }`. */
  readonly terms?: Readonly<Record<string, OneOrMore<string | Term> | TermTest | undefined>>;
  /** A condition for each built-in key or custom field: `{ level: "master", fee: { lte: 2500 } }`. */
  readonly where?: Readonly<Record<string, OneOrMore<Value> | Comparison | null | undefined>>;
  /** Posts to leave out, such as `it.post`. */
  readonly exclude?: OneOrMore<string | Post>;
  /** Nested filters that must all match. */
  readonly all?: readonly Filter[];
  /** Nested filters of which at least one must match. */
  readonly any?: readonly Filter[];
  /** A nested filter that must not match. */
  readonly not?: Filter;
}

/** Selects and sorts posts, like WordPress's `WP_Query`: `it.query({ type: "book", limit: 5 })`. */
export interface Query extends Filter {
  /** A language code such as `"de"`, or `"*"` for all languages. Default: the current page's language. */
  readonly language?: string;
  /** The keys to sort by, with `-` for descending order: `["order", "-date"]`. Default: `"-date"`. */
  readonly orderBy?: OneOrMore<string>;
  readonly offset?: number;
  readonly limit?: number;
}
