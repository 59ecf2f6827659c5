import type { ImageSource } from "../../schema/fields/types/image.js";
import type { LocalDate } from "../../schema/values/local-date.js";
import type { Markup, Source } from "../../schema/values/source.js";
import type { ContentType, PostType, Taxonomy } from "../config/config.js";
import type { WrittenSeo } from "./seo.js";

export const STATUSES = ["publish", "draft", "pending", "private", "future", "trash"] as const;
export type Status = (typeof STATUSES)[number];

export function isDraftStatus(status: string): boolean {
  return status === "draft" || status === "pending";
}

/** An entry's place among its translations, on a site with `languages`. */
export interface TranslationInfo {
  readonly language: string;
  /** The same for all translations of one another. */
  readonly key: string;
  /** Its name without the suffix or folder that marks its language. */
  readonly plainName: string;
  /** Its version in the default language, where it is in another. */
  readonly original: Entry | undefined;
  /** The fields that it takes from that one. */
  readonly takenFields: ReadonlySet<string>;
  readonly takesParent: boolean;
}

/** What one source file says, before anything in it is looked up. */
interface BaseEntry {
  readonly source: Source;
  /** Within `content/`: `about/team.md`. */
  readonly name: string;
  /** The folder that is its own: `about` for `about.md` and for `about/index.md`. It names no language. */
  readonly folder: string;
  readonly translation?: TranslationInfo;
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
  /** A translation has taken them from its original, so they are in the default language. */
  readonly isTaken?: boolean;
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

/** A scheduled post is published once its time has come. */
export function statusAt(entry: Entry, now: number): Status {
  if (entry.status !== "publish" && entry.status !== "future") return entry.status;
  const time = entry.kind === "post" ? entry.publishAt?.getTime() : undefined;
  if (time === undefined) return entry.status;
  return time > now ? "future" : "publish";
}

/** The post type or taxonomy of an entry. */
export function definitionOf(entry: Entry): ContentType {
  return entry.kind === "term" ? entry.taxonomy : entry.type;
}

/** It comes from a data file or a plugin. */
export function isRow({ source }: Entry): boolean {
  return source.identity !== source.file;
}
