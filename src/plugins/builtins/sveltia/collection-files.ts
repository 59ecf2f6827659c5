// Which collection holds a file. The browser half uses this too.

import { posix } from "node:path";
import type { Config } from "../../../sources/config/config.js";
import { definitionOf, type Entry, isRow } from "../../../sources/content/entry.js";
import type { CollectionFolder } from "./protocol.js";

export const LOCALE = "{{locale}}";

/** The name within `content/` that Sveltia gives one language's file of an entry. */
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

/** What Sveltia calls a file of the default language. Undefined for one that is not on this shelf. */
export function sveltiaSlugOf(location: CollectionFolder, name: string, config: Config): string | undefined {
  const [start = "", end = ""] = fileNameFor(location, "\0", config.language, config).split("\0");
  const isThere = name.startsWith(start) && name.endsWith(end) && posix.basename(name) !== `_index${end}`;
  return isThere ? name.slice(start.length, -end.length) : undefined;
}

/** The same for an entry. Sveltia finds a translation only by its original's name. */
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

export function isArchiveIntro(entry: Entry): boolean {
  return entry.kind === "archive" || (entry.kind === "post" && entry.isPostsIndex);
}

/** The name of the collection that ought to hold an entry. */
export function collectionNameOf(entry: Entry): string {
  return entry.kind === "post" && entry.isPostsIndex ? "post" : definitionOf(entry).name;
}

/** The collection in which an entry can be edited. Sveltia reads each file as one of the deepest folder that holds it. */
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
