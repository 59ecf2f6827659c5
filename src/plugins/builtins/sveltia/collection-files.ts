// Maps files to Sveltia's collections and slugs, and back. The hosted editor's browser code uses this too.

import { posix } from "node:path";
import type { Config } from "../../../sources/config/config.js";
import { definitionOf, type Entry } from "../../../sources/content/entry.js";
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

/** Whether an entry is the introduction to an archive, such as `posts/index.md`. */
export function isArchiveIntro(entry: Entry): boolean {
  return entry.kind === "archive" || (entry.kind === "post" && entry.isPostsIndex);
}

/** The name of the collection that ought to hold an entry. */
export function collectionNameOf(entry: Entry): string {
  return entry.kind === "post" && entry.isPostsIndex ? "post" : definitionOf(entry).name;
}
