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

/** Where each type's files lie, and which ones lie elsewhere. */
export interface CollectionLocations {
  readonly located: readonly LocatedCollection[];
  readonly unreachable: readonly Entry[];
}

/** Only folders that are named for a type, since any other name may be a draft's. The usual one is first. */
function foldersFor({ name }: ContentType, entries: readonly Entry[], config: Config): string[] {
  if (config.taxonomies[name]) return [`terms/${name}`, `terms/${plural(name)}`, plural(name), name, "terms"];
  const typeFolders = new TypeFolders(config);
  const used = unique(entries.map(({ folder }) => folder.split("/")[0] ?? "")).filter(
    (folder) => folder !== "_drafts" && typeFolders.named(folder)?.name === name,
  );
  // Where pages lie both at the top and in their folder, the top reaches them all.
  return name === "page" ? [...used, ""] : [...used, plural(name)];
}

/** Each way of marking languages that Sveltia knows. */
function languageVariantsOf(folder: string, { editions }: Config): CollectionFolder[] {
  if (editions.length === 0) return [{ folder, marksDefault: false }];
  const folders = unique([folder, posix.join(LOCALE, folder), posix.join(folder, LOCALE)]);
  return [false, true].flatMap((marksDefault) => folders.map((each) => ({ folder: each, marksDefault })));
}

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

export function locateCollections({ site: { config }, files }: Plan): CollectionLocations {
  const written = files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
  const byOwner = groupBy(written, collectionNameOf);
  // A type with no files yet marks languages as the site does at large.
  const usual = bestLocation([""], written, config);
  const located = inMenuOrder(config).flatMap((type): LocatedCollection[] => {
    const entries = byOwner.get(type.name) ?? [];
    // Most terms need no file, and are typed into the posts that have them.
    if (config.taxonomies[type.name] && entries.length + Object.keys(type.fields).length === 0) return [];
    const folders = foldersFor(type, entries, config);
    const location =
      entries.length > 0
        ? bestLocation(folders, entries, config)
        : { ...usual, folder: [usual.folder, folders[0]].filter(Boolean).join("/") };
    const hasIntro = entries.some(
      (entry) => isArchiveIntro(entry) && sveltiaSlugOfEntry(location, entry, config) === "index",
    );
    return [{ ...location, name: type.name, type, hasIntro }];
  });
  const misread = new Set(
    files
      .filter(({ diagnostics }) => diagnostics.some(({ code }) => code === "encoding"))
      .map(({ entry }) => entry),
  );
  const unreachable = written.filter(
    (entry) => misread.has(entry) || !editableCollectionOf(entry, located, config),
  );
  return { located, unreachable };
}
