/** What posts and terms have in common. */
interface Content {
  readonly title: string;
  readonly slug: string;
  /** The language code as it is written in the config, such as `"de"`. */
  readonly language: string;
  /** The page's path, decoded and without the base path: `/café/`. Undefined if there is no page. */
  readonly path: string | undefined;
  /** The `id` from the front matter, such as a WordPress post's ID. */
  readonly id: string | undefined;
  /** A permanent identifier, which stays the same when the URL changes. */
  readonly guid: string | undefined;
  /** The URL to link to, encoded and with the base path: `/blog/caf%C3%A9/`. Undefined if there is no page. */
  readonly url: string | undefined;
  /** The absolute URL: `https://example.com/about/`. Undefined if there is no page, or the config has no `url`. */
  readonly permalink: string | undefined;
  /** The body, as HTML. Print it unescaped: `<%~ it.post.content %>`. */
  readonly content: string;
  /** The excerpt as plain text: the one that the author wrote, or else the start of the body. */
  readonly excerpt: string;
  /** True if the author wrote the excerpt, and false if it was taken from the start of the body. */
  readonly hasExcerpt: boolean;
  /** The body's headings in order, for a table of contents. */
  readonly toc: readonly Heading[];
  /** The number of words in the body. It also works for languages without spaces, such as Chinese. */
  readonly wordCount: number;
  readonly seo: Seo;
  readonly order: number;
  /** The featured image. */
  readonly image: Image | undefined;
  /** The custom fields' values, by name: `post.fields.price`. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly attachments: readonly Attachment[];
}

export interface Post extends Content {
  readonly type: string;
  /** The source file, such as `content/posts/tides.md`, or `plugin:<name>` for a post that a plugin loads. */
  readonly source: string;
  /**
   * Always `"publish"`, except in a preview or with `--drafts` or `--future`, where it may be `"draft"`, for example.
   */
  readonly status: string;
  /** The `template` from the front matter, if there is one. */
  readonly template: string | undefined;
  readonly date: Date | undefined;
  readonly modified: Date | undefined;
  readonly sticky: boolean;
  readonly parent: Post | undefined;
  /** The post's parent, that post's parent and so on, listed from the top level down. */
  readonly ancestors: readonly Post[];
  /** The post's direct children, sorted by `order` and then by title. */
  readonly children: readonly Post[];
  /** The previous post among those with the same type and parent. In date order, this is the older one. */
  readonly previous: Post | undefined;
  /** The next post among those with the same type and parent. In date order, this is the newer one. */
  readonly next: Post | undefined;
  /** The post's terms in each attached taxonomy: `post.terms.category[0]`. */
  readonly terms: Readonly<Record<string, readonly Term[]>>;
  /** The posts whose reference fields point at this post, newest first. */
  readonly referencedBy: readonly Post[];
  /** The posts of `referencedBy`, grouped by type and `reverseLabel`. Each group is sorted by its type's `orderBy`. */
  readonly referenceGroups: readonly ReferenceGroup[];
  /** The posts whose bodies link to this post, newest first. */
  readonly linkedFrom: readonly Post[];
  /** The git commits that changed this post's file, newest first. Empty unless the config has `revisions: true`. */
  readonly revisions: readonly Revision[];
  /** The post's published translations into other languages. */
  readonly translations: readonly Post[];
}

export interface Term extends Content {
  readonly taxonomy: string;
  readonly name: string;
  /** The term's source file. Undefined for a term that has no file, and is only named in posts. */
  readonly source: string | undefined;
  readonly parent: Term | undefined;
  readonly ancestors: readonly Term[];
  readonly children: readonly Term[];
  /** The number of posts in the term's archive, including posts filed under its descendants. */
  readonly count: number;
  /** The term's translations, in each other language in which it has posts. */
  readonly translations: readonly Term[];
}

/** A commit that changed a post's file. */
export interface Revision {
  readonly id: string;
  readonly date: Date;
  readonly author: string;
  /** The first line of the commit message. */
  readonly message: string;
}

/** The posts of one type that point at a post through a reference field, such as an author's books. */
export interface ReferenceGroup {
  readonly type: string;
  /** The field's `reverseLabel`, or else the type's label. */
  readonly label: string;
  readonly posts: readonly Post[];
}

/** A page's metadata for search engines: the front matter's `seo` block, with defaults filled in. */
export interface Seo {
  readonly title: string;
  readonly description: string;
  readonly image: Image | undefined;
  /** The canonical URL. It is absolute if the config has a `url`. */
  readonly canonical: string | undefined;
  readonly noindex: boolean;
}

export interface Heading {
  readonly level: number;
  readonly text: string;
  readonly id: string;
  /** The link to the heading: `#id`, or the page's URL followed by `#id` in a post that is split into pages. */
  readonly url: string;
}

/** An image. In a template it prints as its URL: `<img src="<%= it.post.image %>">`. */
export interface Image {
  readonly url: string;
  readonly alt: string;
  readonly width: number | undefined;
  readonly height: number | undefined;
}

/** A file that belongs to a post or a term. In a template it prints as its URL: `<a href="<%= file %>">`. */
export interface Attachment {
  readonly name: string;
  readonly url: string;
  readonly mediaType: string;
  /** The file's size in bytes. */
  readonly size: number;
  readonly width: number | undefined;
  readonly height: number | undefined;
}
