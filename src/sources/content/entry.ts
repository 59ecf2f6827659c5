import type { Status, StatusContext } from "../../schema/keys/status.js";
import type { CommonKeyValues, PostKeyValues } from "../../schema/keys/table.js";
import type { Markup, Source } from "../../schema/values/source.js";
import type { ContentType, PostType, Taxonomy } from "../config/config.js";

/** How an entry relates to its translations, on a site with `languages`. */
export interface TranslationInfo {
  readonly language: string;
  /** Equal for all entries that translate one another. */
  readonly key: string;
  /** The entry's name without the suffix or folder that marks its language: `about.md` for `about.de.md`. */
  readonly plainName: string;
  /** The entry in the default language. Undefined if this is that entry, or if there is none. */
  readonly original: Entry | undefined;
  /** The names of the fields whose values are inherited from the original. */
  readonly inheritedFields: ReadonlySet<string>;
  /** True if the entry has no `parent` key, and so follows the original's parent. */
  readonly inheritsParent: boolean;
}

/** What one source file says, before anything in it is looked up. The built-in keys are in `schema/keys/table.ts`. */
export interface BaseEntry extends CommonKeyValues {
  readonly source: Source;
  /** The file's path within `content/`: `about/team.md`. */
  readonly name: string;
  /** The folder for its children and attachments: `about`, for `about.md`, `about.de.md` and `about/index.md` alike. */
  readonly folder: string;
  readonly translation?: TranslationInfo;
  readonly title: string;
  /** False if the title is only derived from the file's name. */
  readonly hasTitle: boolean;
  /** The names that `aliases` gives the entry. Set only on a site with wiki links. */
  readonly otherNames?: readonly string[];
  readonly slug: string;
  readonly body: Markup;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** The terms that a post names in one taxonomy, not looked up yet. */
export interface TermNames {
  readonly taxonomy: Taxonomy;
  /** The front matter key that holds the names, such as `tags`. */
  readonly key: string;
  readonly names: readonly string[];
  /** True if a translation inherited the names from its original, so that they are in the default language. */
  readonly isTaken?: boolean;
}

export interface PostEntry extends BaseEntry, PostKeyValues {
  readonly kind: "post";
  readonly type: PostType;
  readonly terms: readonly TermNames[];
  /** The number of pages that `<!--nextpage-->` splits the body into. */
  readonly pages: number;
  /** True for `posts/index.md`, the page that lists the blog's posts. */
  readonly isPostsIndex: boolean;
  /** With no `parent` key, the post that owns the first of these folders is the parent. */
  readonly parentFolders: readonly string[];
}

export interface TermEntry extends BaseEntry {
  readonly kind: "term";
  readonly taxonomy: Taxonomy;
}

/** The `index.md` of a type's folder: a title and an introduction for the type's archive. */
export interface ArchiveEntry extends BaseEntry {
  readonly kind: "archive";
  readonly type: PostType;
}

export type Entry = PostEntry | TermEntry | ArchiveEntry;

/** An entry's status at the time `now`. A post is "future" until its date, and "publish" from then on. */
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

/** What an entry's status depends on, besides its front matter and its original. */
export function statusContextOf(entry: Entry): StatusContext {
  if (entry.kind === "archive") return { name: entry.name, declared: [] };
  const taxonomies = entry.kind === "post" ? entry.type.taxonomies : [];
  return { name: entry.name, declared: [...Object.keys(definitionOf(entry).fields), ...taxonomies] };
}

/** True for an entry that comes from a data file or a plugin, and so has no file of its own. */
export function isRow({ source }: Entry): boolean {
  return source.identity !== source.file;
}
