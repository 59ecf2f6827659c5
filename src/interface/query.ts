import type { Post, Term } from "./content.js";

type OneOrMore<T> = T | readonly T[];
export type Value = string | number | boolean | Date | Post;

export interface Comparison {
  readonly eq?: Value;
  readonly ne?: Value;
  readonly gt?: Value;
  readonly gte?: Value;
  readonly lt?: Value;
  readonly lte?: Value;
  readonly in?: readonly Value[];
  readonly notIn?: readonly Value[];
  readonly contains?: Value;
  readonly exists?: boolean;
}

export interface TermTest {
  readonly any?: OneOrMore<string | Term>;
  readonly all?: OneOrMore<string | Term>;
  readonly none?: OneOrMore<string | Term>;
  readonly exists?: boolean;
  /** Whether a term also stands for its descendants. Default true. */
  readonly children?: boolean;
}

export interface Filter {
  readonly type?: OneOrMore<string>;
  /** Posts or references, or null for posts that have no parent. */
  readonly parent?: OneOrMore<string | Post | null>;
  readonly terms?: Readonly<Record<string, OneOrMore<string | Term> | TermTest | undefined>>;
  readonly where?: Readonly<Record<string, OneOrMore<Value> | Comparison | null | undefined>>;
  readonly exclude?: OneOrMore<string | Post>;
  readonly all?: readonly Filter[];
  readonly any?: readonly Filter[];
  readonly not?: Filter;
}

export interface Query extends Filter {
  /** A code, or `"*"` for all. Default: the page's language. */
  readonly language?: string;
  /** Keys, each with `-` in front for descending. Default `"-date"`. */
  readonly orderBy?: OneOrMore<string>;
  readonly offset?: number;
  readonly limit?: number;
}
