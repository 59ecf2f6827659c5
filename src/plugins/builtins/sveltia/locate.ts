import { posix } from "node:path";
import type { Plan } from "../../../resolve/routes/plan.js";
import type { Config, ContentType } from "../../../sources/config/config.js";
import { inMenuOrder } from "../../../sources/config/ui.js";
import { type Entry, isRow } from "../../../sources/content/entry.js";
import { TypeFolders } from "../../../sources/content/file-names.js";
import { groupBy, unique } from "../../../support/collections.js";
import { plural } from "../../../support/english.js";
import {
  collectionNameOf,
  editableCollectionOf,
  isArchiveIntro,
  LOCALE,
  sveltiaSlugOfEntry,
} from "./collection-files.js";
import type { Collection, CollectionFolder } from "./protocol.js";

export interface LocatedCollection extends Omit<Collection, "controls"> {
  readonly type: ContentType;
}

/** The folder of each type's collection, and the entries that Sveltia cannot edit. */
export interface CollectionLocations {
  readonly located: readonly LocatedCollection[];
  readonly unreachable: readonly Entry[];
}

/**
 * The folders that a type's collection might use, in order of preference. Only folders named after the type
 * qualify: the config is public, and any other name could reveal a draft's.
 */
function candidateFolders({ name }: ContentType, entries: readonly Entry[], config: Config): string[] {
  if (config.taxonomies[name]) return [`terms/${name}`, `terms/${plural(name)}`, plural(name), name, "terms"];
  const typeFolders = new TypeFolders(config);
  const used = unique(entries.map(({ folder }) => folder.split("/")[0] ?? "")).filter(
    (folder) => folder !== "_drafts" && typeFolders.named(folder)?.name === name,
  );
  // If pages are both at the top of `content/` and in their own folder, only the top reaches them all.
  return name === "page" ? [...used, ""] : [...used, plural(name)];
}

/** A folder combined with each style of language folder or suffix that Sveltia supports. */
function languageVariantsOf(folder: string, { editions }: Config): CollectionFolder[] {
  if (editions.length === 0) return [{ folder, marksDefault: false }];
  const folders = unique([folder, posix.join(LOCALE, folder), posix.join(folder, LOCALE)]);
  return [false, true].flatMap((marksDefault) => folders.map((each) => ({ folder: each, marksDefault })));
}

/** The folder and language style that reach the most entries. The earliest wins a tie. */
function bestLocation(
  folders: readonly string[],
  entries: readonly Entry[],
  config: Config,
): CollectionFolder {
  const scored = folders
    .flatMap((folder) => languageVariantsOf(folder, config))
    .map((location) => ({
      location,
      reach: entries.filter((entry) => sveltiaSlugOfEntry(location, entry, config)).length,
    }));
  return scored.reduce((best, each) => (each.reach > best.reach ? each : best)).location;
}

/** Chooses a folder for each type's collection, because Sveltia allows a collection only one. */
export function locateCollections({ site: { config }, files }: Plan): CollectionLocations {
  const written = files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
  const byCollection = groupBy(written, collectionNameOf);
  // A type with no files yet uses the language style that most of the site's files use.
  const usual = bestLocation([""], written, config);
  const located = inMenuOrder(config).flatMap((type): LocatedCollection[] => {
    const entries = byCollection.get(type.name) ?? [];
    // A taxonomy with no files and no fields needs no collection: its terms are typed into posts.
    if (config.taxonomies[type.name] && entries.length + Object.keys(type.fields).length === 0) return [];
    const folders = candidateFolders(type, entries, config);
    const location =
      entries.length > 0
        ? bestLocation(folders, entries, config)
        : { ...usual, folder: [usual.folder, folders[0]].filter(Boolean).join("/") };
    const hasIntro = entries.some(
      (entry) => isArchiveIntro(entry) && sveltiaSlugOfEntry(location, entry, config) === "index",
    );
    return [{ ...location, name: type.name, type, hasIntro }];
  });
  const notUtf8 = new Set(
    files
      .filter(({ diagnostics }) => diagnostics.some(({ code }) => code === "encoding"))
      .map(({ entry }) => entry),
  );
  const unreachable = written.filter(
    (entry) => notUtf8.has(entry) || !editableCollectionOf(entry, located, config),
  );
  return { located, unreachable };
}
