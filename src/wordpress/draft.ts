// The new site while it is being worked out.

import type { LanguageOptions, PostTypeOptions, TaxonomyOptions } from "../interface/options.js";
import { whyUnportable } from "../resolve/routes/table.js";
import type { Status } from "../sources/content/entry.js";
import type { View } from "./live/facts.js";
import type { WxrItem, WxrTerm } from "./wxr.js";

export interface NewLanguage {
  /** In WordPress. Empty where it had none. */
  readonly slug: string;
  readonly code: string;
  /** Where its paths start. */
  readonly root: string;
  readonly options: LanguageOptions;
}

export interface Translatable<T> {
  language: NewLanguage;
  /** Its version in the default language, where it is in another. */
  original?: T;
  /** In all languages, itself included. They share this list. */
  versions?: readonly T[];
}

export interface NewType {
  readonly name: string;
  readonly oldName: string;
  readonly options: PostTypeOptions;
  readonly posts: NewPost[];
  /** Why it has no pages, if it has none. */
  readonly privateBecause: string | undefined;
  /** Orders and form entries hold strangers' addresses. */
  readonly isSensitive: boolean;
  structure: string;
  archivePath?: string;
}

export interface NewPost extends Translatable<NewPost> {
  readonly item: WxrItem;
  readonly type: NewType;
  readonly status: Status;
  /** Its path on the WordPress site, where it had a public one. */
  oldPath: string | undefined;
  readonly view: View | undefined;
  /** It is a page that stood where this type's archive is, and becomes that one's introduction. */
  introduces?: NewType;
  slug: string;
  /** Within `content/`. */
  file: string;
  parent?: NewPost;
  terms: NewTerm[];
  /** Its path on the new site, were it published. */
  path?: string;
  /** Where the type's structure would not give `path`. */
  permalink?: string;
  aliases: string[];
}

export interface NewTaxonomy {
  readonly name: string;
  readonly oldName: string;
  readonly options: TaxonomyOptions;
  /** By their slugs in WordPress. */
  readonly terms: Map<string, NewTerm>;
  /** What comes before a term's slug in its URL. */
  base: string;
  nestsUrls: boolean;
}

export interface NewTerm extends Translatable<NewTerm> {
  readonly old: WxrTerm;
  readonly taxonomy: NewTaxonomy;
  readonly name: string;
  readonly slug: string;
  parent?: NewTerm;
  /** How many published posts its archive lists. */
  count: number;
  /** Where the live site has its archive. */
  readonly servedPath?: string;
  path?: string;
  permalink?: string;
  /** Within `content/`, where a name alone would not describe it. */
  file?: string;
}

/** What a post's front matter calls a term. */
export function nameInFiles({ file, slug, name }: NewTerm): string {
  return file ? slug : name;
}

/** A file's name without its language's suffix. */
export function plainNameOf({ file, language }: Pick<NewPost, "file" | "language">): string {
  return file.replace(`.${language.code}.md`, ".md");
}

export function isLive(post: NewPost): boolean {
  return post.status === "publish" && !post.type.privateBecause && (!post.parent || isShown(post.parent));
}

/** Whether it and all its ancestors are published, with or without pages. */
export function isShown(post: NewPost): boolean {
  return post.status === "publish" && (!post.parent || isShown(post.parent));
}

/** Hands out paths or file names, each once, as a disk that ignores case would have it. */
export class Claims {
  readonly #taken = new Set<string>();
  readonly #attempts = new Map<string, number>();

  constructor(private readonly isReserved: (name: string) => boolean = () => false) {}

  has(name: string): boolean {
    return this.#taken.has(name.toLowerCase());
  }

  /** False where the name is taken, or cannot be a file. */
  claim(name: string): boolean {
    if (this.has(name) || this.isReserved(name) || whyUnportable(name)) return false;
    this.#taken.add(name.toLowerCase());
    return true;
  }

  /** The first free one of `spell("")`, `spell("-2")` and so on. A later one must be able to be a file. */
  claimFirst(spell: (suffix: string) => string): string {
    const first = spell("");
    for (let attempt = this.#attempts.get(first) ?? 1; ; attempt++) {
      const name = attempt === 1 ? first : spell(`-${attempt}`);
      if (!this.claim(name)) continue;
      this.#attempts.set(first, attempt + 1);
      return name;
    }
  }
}
