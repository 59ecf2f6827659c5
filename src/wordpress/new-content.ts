// The new site's languages, post types, posts and terms. The code in `infer/` fills them in step by step.

import type { LanguageOptions, PostTypeOptions, TaxonomyOptions } from "../interface/options.js";
import type { Status } from "../schema/keys/status.js";
import type { ServedPost } from "./live/findings.js";
import type { WxrItem, WxrTerm } from "./wxr.js";

export interface NewLanguage {
  /** The language's slug in WordPress. Empty if WordPress did not mark the language. */
  readonly slug: string;
  readonly code: string;
  /** The path prefix of the language's pages, such as `/` or `/de/`. */
  readonly root: string;
  readonly options: LanguageOptions;
}

export interface Translatable<T> {
  language: NewLanguage;
  /** The translation in the default language. Unset if this item is in the default language. */
  original?: T;
  /** All translations, including this item. They share one array, so it also identifies the group. */
  translations?: readonly T[];
}

export interface NewType {
  readonly name: string;
  readonly oldName: string;
  readonly options: PostTypeOptions;
  readonly posts: NewPost[];
  /** The report's reason why this type gets no pages. Undefined for a public type. */
  readonly privateBecause: string | undefined;
  /**
   * True for types that hold personal data, such as orders. Every e-mail and IP address is removed from them.
   */
  readonly isSensitive: boolean;
  structure: string;
  archivePath?: string;
}

export interface NewPost extends Translatable<NewPost> {
  readonly item: WxrItem;
  readonly type: NewType;
  readonly status: Status;
  /** The post's path on the WordPress site, if it had a public one. */
  oldPath: string | undefined;
  /** What the live site shows of the post. Undefined if its page was not crawled. */
  readonly servedPost: ServedPost | undefined;
  /** Set if this page has the URL of a type's archive. The page then becomes that archive's introduction. */
  introducesArchive?: NewType;
  slug: string;
  /** The post's file, relative to `content/`. */
  file: string;
  parent?: NewPost;
  terms: NewTerm[];
  /** The post's path on the new site. A draft has the path that it will get when it is published. */
  path?: string;
  /** An explicit permalink for the front matter. Set only if the type's structure does not produce `path`. */
  permalink?: string;
  aliases: string[];
}

export interface NewTaxonomy {
  readonly name: string;
  readonly oldName: string;
  readonly options: TaxonomyOptions;
  /** The taxonomy's terms, by their WordPress slugs. */
  readonly terms: Map<string, NewTerm>;
  /** The part of a term's URL before its slug, such as `/category/`. */
  base: string;
  nestsUrls: boolean;
}

export interface NewTerm extends Translatable<NewTerm> {
  readonly old: WxrTerm;
  readonly taxonomy: NewTaxonomy;
  readonly name: string;
  readonly slug: string;
  parent?: NewTerm;
  /** The number of published posts in the term's archive. */
  count: number;
  /** The path of the term's archive on the live site. */
  readonly servedPath?: string;
  path?: string;
  permalink?: string;
  /** The term's file, relative to `content/`. Unset if the term's name in posts' front matter is enough. */
  file?: string;
}

/** How a post's front matter refers to a term: by slug if the term has a file, else by name. */
export function frontMatterName({ file, slug, name }: NewTerm): string {
  return file ? slug : name;
}

/** A file's name without its language suffix: `a.de.md` gives `a.md`. */
export function nameWithoutLanguage({ file, language }: Pick<NewPost, "file" | "language">): string {
  return file.replace(`.${language.code}.md`, ".md");
}

/** Whether a post gets a page on the new site. */
export function hasPage(post: NewPost): boolean {
  return (
    post.status === "publish" &&
    !post.type.privateBecause &&
    (!post.parent || isPublishedWithAncestors(post.parent))
  );
}

/** Whether a post and all of its ancestors are published, even if their types have no pages. */
export function isPublishedWithAncestors(post: NewPost): boolean {
  return post.status === "publish" && (!post.parent || isPublishedWithAncestors(post.parent));
}
