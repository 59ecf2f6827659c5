/** What posts and terms have in common. */
interface Content {
  readonly title: string;
  readonly slug: string;
  /** Its code, as the config spells it. */
  readonly language: string;
  /** Decoded, and without the base path. Undefined where there is no page. */
  readonly path: string | undefined;
  readonly id: string | undefined;
  readonly guid: string | undefined;
  /** From the host's root, and encoded. Undefined where there is no page. */
  readonly url: string | undefined;
  /** Absolute. Undefined also where the site has no `url`. */
  readonly permalink: string | undefined;
  /** HTML. */
  readonly content: string;
  /** Plain text. */
  readonly excerpt: string;
  /** Whether the excerpt was written, and is not the start of the body. */
  readonly hasExcerpt: boolean;
  readonly toc: readonly Heading[];
  /** Of its body, in any script. */
  readonly wordCount: number;
  readonly seo: Seo;
  readonly order: number;
  readonly image: Image | undefined;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly attachments: readonly Attachment[];
}

export interface Post extends Content {
  readonly type: string;
  /** Its file, from the site's root, or `plugin:<name>`. */
  readonly source: string;
  /** Other than `publish` only in a preview, or with `--drafts` or `--future`. */
  readonly status: string;
  /** The template that its front matter names. */
  readonly template: string | undefined;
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
  /** The same by type and `reverseLabel`, each group in its type's order. */
  readonly referenceGroups: readonly ReferenceGroup[];
  /** The posts whose bodies link here, newest first. */
  readonly linkedFrom: readonly Post[];
  /** Newest first. Empty unless the config has `revisions`. */
  readonly revisions: readonly Revision[];
  /** Its published versions in other languages. */
  readonly translations: readonly Post[];
}

export interface Term extends Content {
  readonly taxonomy: string;
  readonly name: string;
  /** Undefined for a term that posts only name. */
  readonly source: string | undefined;
  readonly parent: Term | undefined;
  readonly ancestors: readonly Term[];
  readonly children: readonly Term[];
  /** How many posts its archive lists, those of its descendants included. */
  readonly count: number;
  /** The same term in each other language where it has posts. */
  readonly translations: readonly Term[];
}

/** A commit that changed a post's file. */
export interface Revision {
  readonly id: string;
  readonly date: Date;
  readonly author: string;
  /** Its first line. */
  readonly message: string;
}

export interface ReferenceGroup {
  readonly type: string;
  /** The field's `reverseLabel`, or else the type's label. */
  readonly label: string;
  readonly posts: readonly Post[];
}

/** The `seo` block, with its defaults filled in. */
export interface Seo {
  readonly title: string;
  readonly description: string;
  readonly image: Image | undefined;
  /** Absolute, where the site has a `url`. */
  readonly canonical: string | undefined;
  readonly noindex: boolean;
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

/** Prints as its URL. */
export interface Attachment {
  readonly name: string;
  readonly url: string;
  readonly mediaType: string;
  /** In bytes. */
  readonly size: number;
  readonly width: number | undefined;
  readonly height: number | undefined;
}
