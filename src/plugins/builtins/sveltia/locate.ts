import { posix } from "node:path";
import type { Plan } from "../../../resolve/routes/plan.js";
import type { Config, ContentType } from "../../../sources/config/config.js";
import { inMenuOrder } from "../../../sources/config/ui.js";
import { type Entry, isRow } from "../../../sources/content/entry.js";
import { TypeFolders } from "../../../sources/content/file-names.js";
import { groupBy, unique } from "../../../support/collections.js";
import { plural } from "../../../support/english.js";
import { collectionNameOf, fileNameFor, isArchiveIntro, LOCALE, sveltiaSlugOf } from "./collection-files.js";
import type { Collection, CollectionFolder } from "./protocol.js";

export interface LocatedCollection extends Omit<Collection, "controls"> {
  readonly type: ContentType;
}

/** The folder of each type's collection, and the entries that Sveltia cannot edit because they are not UTF-8. */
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
  // Pages may be at the top of `content/`, or in their own folder.
  return name === "page" ? [...used, ""] : [...used, plural(name)];
}

/** A folder combined with each style of language folder or suffix that Sveltia supports. */
function languageVariantsOf(folder: string, { editions }: Config): CollectionFolder[] {
  if (editions.length === 0) return [{ folder, marksDefault: false }];
  const folders = unique([folder, posix.join(LOCALE, folder), posix.join(folder, LOCALE)]);
  return [false, true].flatMap((marksDefault) => folders.map((each) => ({ folder: each, marksDefault })));
}

/** Whether an entry's file is where Sveltia would have created it, and a translation is named after its original. */
function liesIn(location: CollectionFolder, entry: Entry, config: Config): boolean {
  const slug = sveltiaSlugOf(location, (entry.translation?.original ?? entry).name, config);
  const language = entry.translation?.language ?? config.language;
  return slug !== undefined && fileNameFor(location, slug, language, config) === entry.name;
}

/** The folder and language style that hold the most entries. The earliest wins a tie. */
function bestLocation(
  folders: readonly string[],
  entries: readonly Entry[],
  config: Config,
): CollectionFolder {
  const scored = folders
    .flatMap((folder) => languageVariantsOf(folder, config))
    .map((location) => ({
      location,
      held: entries.filter((entry) => liesIn(location, entry, config)).length,
    }));
  return scored.reduce((best, each) => (each.held > best.held ? each : best)).location;
}

/** Chooses the folder in which each type's new files are created. Existing files are listed wherever they lie. */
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
    return [{ ...location, name: type.name, type, hasIntro: entries.some(isArchiveIntro) }];
  });
  const notUtf8 = new Set(
    files
      .filter(({ diagnostics }) => diagnostics.some(({ code }) => code === "encoding"))
      .map(({ entry }) => entry),
  );
  const unreachable = written.filter(
    (entry) => notUtf8.has(entry) || notUtf8.has(entry.translation?.original ?? entry),
  );
  return { located, unreachable };
}
