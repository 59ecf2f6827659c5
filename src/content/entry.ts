import type { PostType, Taxonomy } from "../config/config.js";
import type { ImageSource } from "./fields/scalars.js";
import type { LocalDate } from "./local-date.js";
import type { WrittenSeo } from "./seo.js";
import type { Markup, SourceFile } from "./source-file.js";

export const STATUSES = ["publish", "draft", "pending", "private", "future", "trash"] as const;
export type Status = (typeof STATUSES)[number];

export function isDraftStatus(status: string): boolean {
  return status === "draft" || status === "pending";
}

/** What one source file says, before anything in it is looked up. */
interface BaseEntry {
  readonly source: SourceFile;
  /** Within `content/`: `about/team.md`. */
  readonly name: string;
  /** The folder that is its own: `about` for `about.md` and for `about/index.md`. */
  readonly folder: string;
  readonly title: string;
  readonly hasTitle: boolean;
  readonly slug: string;
  readonly body: Markup;
  readonly status: Status;
  readonly hasPassword: boolean;
  readonly parent: string | undefined;
  readonly order: number;
  readonly excerpt: string | undefined;
  readonly image: ImageSource | undefined;
  readonly seo: WrittenSeo | undefined;
  readonly id: string | undefined;
  readonly guid: string | undefined;
  readonly permalink: string | undefined;
  readonly aliases: readonly string[];
  readonly fields: Readonly<Record<string, unknown>>;
}

export interface TermNames {
  readonly taxonomy: Taxonomy;
  /** The front matter key that holds them. */
  readonly key: string;
  readonly names: readonly string[];
}

export interface PostEntry extends BaseEntry {
  readonly kind: "post";
  readonly type: PostType;
  readonly date: LocalDate | undefined;
  readonly modified: LocalDate | undefined;
  /** Its date, or Hugo's `publishDate`. */
  readonly publishAt: LocalDate | undefined;
  readonly sticky: boolean;
  readonly template: string | undefined;
  readonly terms: readonly TermNames[];
  /** How many pages `<!--nextpage-->` makes of it. */
  readonly pages: number;
  readonly isPostsIndex: boolean;
  /** The folders whose own post is its parent by default, nearest first. */
  readonly holders: readonly string[];
}

export interface TermEntry extends BaseEntry {
  readonly kind: "term";
  readonly taxonomy: Taxonomy;
}

/** The `index.md` of a type's folder: a title and a body for its archive. */
export interface ArchiveEntry extends BaseEntry {
  readonly kind: "archive";
  readonly type: PostType;
}

export type Entry = PostEntry | TermEntry | ArchiveEntry;
export type CommonKeys = BaseEntry;
