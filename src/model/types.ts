/** What posts and terms have in common. */
interface Content {
  readonly title: string;
  readonly slug: string;
  /** From the host's root, and encoded. Undefined where there is no page. */
  readonly url: string | undefined;
  /** Absolute. Undefined also where the site has no `url`. */
  readonly permalink: string | undefined;
  /** HTML. */
  readonly content: string;
  /** Plain text. */
  readonly excerpt: string;
  readonly toc: readonly Heading[];
  readonly order: number;
  readonly image: Image | undefined;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly attachments: readonly Attachment[];
}

export interface Post extends Content {
  readonly type: string;
  /** Its file, from the site's root. */
  readonly source: string;
  /** Other than `publish` only in a preview, or with `--drafts` or `--future`. */
  readonly status: string;
  readonly id: string | undefined;
  readonly guid: string | undefined;
  readonly date: Date | undefined;
  readonly modified: Date | undefined;
  readonly sticky: boolean;
  readonly parent: Post | undefined;
  /** Root first. */
  readonly ancestors: readonly Post[];
  /** By `order`, then title. */
  readonly children: readonly Post[];
  readonly previous: Post | undefined;
  readonly next: Post | undefined;
  /** An array for each attached taxonomy. */
  readonly terms: Readonly<Record<string, readonly Term[]>>;
  /** The posts whose reference fields point here. */
  readonly referencedBy: readonly Post[];
}

export interface Term extends Content {
  readonly taxonomy: string;
  readonly name: string;
  readonly parent: Term | undefined;
  readonly ancestors: readonly Term[];
  readonly children: readonly Term[];
  /** How many posts its archive lists, those of its descendants included. */
  readonly count: number;
}

export interface Heading {
  readonly level: number;
  readonly text: string;
  readonly id: string;
  /** `#id`, after the page's URL in a post of several pages. */
  readonly url: string;
}

/** Prints as its URL. */
export interface Image {
  readonly url: string;
  readonly alt: string;
  readonly width: number | undefined;
  readonly height: number | undefined;
}

export interface Attachment {
  readonly name: string;
  readonly url: string;
  readonly mediaType: string;
  /** In bytes. */
  readonly size: number;
  readonly width: number | undefined;
  readonly height: number | undefined;
}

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
  /** Keys, each with `-` in front for descending. Default `"-date"`. */
  readonly orderBy?: OneOrMore<string>;
  readonly offset?: number;
  readonly limit?: number;
}
