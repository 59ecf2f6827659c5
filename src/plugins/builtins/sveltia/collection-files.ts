// Maps files to Sveltia's collections and slugs, and back. The hosted editor's browser code uses this too.

import { posix } from "node:path";
import type { Config } from "../../../sources/config/config.js";
import { definitionOf, type Entry, isRow } from "../../../sources/content/entry.js";
import type { CollectionFolder } from "./protocol.js";

export const LOCALE = "{{locale}}";

/** The file name, relative to `content/`, that Sveltia uses for a slug in a language. */
export function fileNameFor(
  { folder, marksDefault }: CollectionFolder,
  slug: string,
  language: string,
  config: Config,
): string {
  const mark = marksDefault || language !== config.language ? language : "";
  const suffix = mark && !folder.includes(LOCALE) ? `.${mark}` : "";
  return posix.join(folder.replace(LOCALE, mark) || ".", `${slug}${suffix}.md`).replace(/^\//, "");
}

/**
 * Sveltia's slug for a file in the default language: its path in the collection's folder, without the
 * extension. Undefined if the file is not in that folder.
 */
export function sveltiaSlugOf(location: CollectionFolder, name: string, config: Config): string | undefined {
  const [start = "", end = ""] = fileNameFor(location, "\0", config.language, config).split("\0");
  const isThere = name.startsWith(start) && name.endsWith(end) && posix.basename(name) !== `_index${end}`;
  return isThere ? name.slice(start.length, -end.length) : undefined;
}

/**
 * Sveltia's slug for an entry in any language. Undefined for a translation that is not named after its
 * original, because Sveltia finds translations only by that name.
 */
export function sveltiaSlugOfEntry(
  location: CollectionFolder,
  entry: Entry,
  config: Config,
): string | undefined {
  const slug = isRow(entry)
    ? undefined
    : sveltiaSlugOf(location, (entry.translation?.original ?? entry).name, config);
  const language = entry.translation?.language ?? config.language;
  return slug !== undefined && fileNameFor(location, slug, language, config) === entry.name
    ? slug
    : undefined;
}

/** Whether an entry is the introduction to an archive, such as `posts/index.md`. */
export function isArchiveIntro(entry: Entry): boolean {
  return entry.kind === "archive" || (entry.kind === "post" && entry.isPostsIndex);
}

/** The name of the collection that ought to hold an entry. */
export function collectionNameOf(entry: Entry): string {
  return entry.kind === "post" && entry.isPostsIndex ? "post" : definitionOf(entry).name;
}

/**
 * The collection in which an entry can be edited, if any. Sveltia assigns each file to the collection with
 * the deepest folder that holds it, which must be the collection of the entry's own type.
 */
export function editableCollectionOf<T extends CollectionFolder & { readonly name: string }>(
  entry: Entry,
  collections: readonly T[],
  config: Config,
): T | undefined {
  const own = collections.find(({ name }) => name === collectionNameOf(entry));
  const slug = own && sveltiaSlugOfEntry(own, entry, config);
  if (slug === undefined || (isArchiveIntro(entry) && slug !== "index")) return undefined;
  const isDeeper = (other: CollectionFolder): boolean =>
    (sveltiaSlugOfEntry(other, entry, config) ?? slug).length < slug.length;
  return collections.some(isDeeper) ? undefined : own;
}
