import type { WxrItem } from "../wxr.js";

/** What the live site shows a logged-out visitor of one published post. */
export interface ServedPost {
  /** Why the post must stay private: the site hides its text (`unserved`), or did not answer (`unread`). */
  readonly withheld?: "unserved" | "unread";
  /**
   * The body as the live page has it. Set if the exported body has hidden text or needs a plugin to render
   * it.
   */
  readonly body?: string;
  /** True if the exported body has text, and all of that text is on the live page. */
  readonly isWhole?: boolean;
  /** True if some of the exported text is missing from the live page. */
  readonly isPartial?: boolean;
  /** The meta keys of the fields whose values are missing from the live page. */
  readonly unseenFields: ReadonlySet<string>;
  /**
   * True if none of the post's ACF text values is on the live page. Its other ACF values then count as hidden
   * too.
   */
  readonly hidesFields?: boolean;
}

/**
 * What the crawl learnt that the export does not record. Post types and taxonomies have their WordPress
 * names.
 */
export interface LiveSite {
  /** Whether each post type has single pages. A type is missing if we could not find out. */
  readonly publicTypes: ReadonlyMap<string, boolean>;
  readonly servedPosts: ReadonlyMap<WxrItem, ServedPost>;
  /** The fields whose values appear on some live page, each as `<post type> <meta key>`. */
  readonly seenFields: ReadonlySet<string>;
  /**
   * By taxonomy, the archive paths of some terms by slug (of authors, by login). An empty map means that the
   * taxonomy has no archives.
   */
  readonly termPaths: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** Each post type's archive path, or false if the type is known to have no archive. */
  readonly typeArchives: ReadonlyMap<string, string | false>;
  /** The posts per page of each post type whose archive revealed the number. */
  readonly pageSizes: ReadonlyMap<string, number>;
  readonly postsPage: WxrItem | undefined;
  /** True if `postsPage` is certain, even when it is undefined. If false, the importer guesses. */
  readonly knowsPostsPage: boolean;
  readonly currency: string | undefined;
  /** The labels of WooCommerce's attributes, by taxonomy. */
  readonly attributeLabels: ReadonlyMap<string, string>;
  readonly timezone: string | undefined;
  /** All paths in the site's sitemap. Undefined if the site has no sitemap. */
  readonly sitemap: readonly string[] | undefined;
}
