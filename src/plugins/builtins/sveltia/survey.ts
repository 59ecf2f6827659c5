import { posix } from "node:path";
import type { Plan } from "../../../resolve/routes/plan.js";
import type { Config, ContentType } from "../../../sources/config/config.js";
import { inMenuOrder } from "../../../sources/config/ui.js";
import { type Entry, isRow } from "../../../sources/content/entry.js";
import { TypeFolders } from "../../../sources/content/file-names.js";
import { groupBy, unique } from "../../../support/collections.js";
import { plural } from "../../../support/english.js";
import type { Collection, Shelf } from "./protocol.js";
import { collectionOf, isIntro, LOCALE, ownerOf, slugOfEntry } from "./shelves.js";

export interface Place extends Omit<Collection, "controls"> {
  readonly type: ContentType;
}

/** Where each type's files lie, and which ones lie elsewhere. */
export interface Survey {
  readonly places: readonly Place[];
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
function shelvesIn(folder: string, { editions }: Config): Shelf[] {
  if (editions.length === 0) return [{ folder, marksDefault: false }];
  const folders = unique([folder, posix.join(LOCALE, folder), posix.join(folder, LOCALE)]);
  return [false, true].flatMap((marksDefault) => folders.map((each) => ({ folder: each, marksDefault })));
}

function bestShelf(folders: readonly string[], entries: readonly Entry[], config: Config): Shelf {
  const scored = folders
    .flatMap((folder) => shelvesIn(folder, config))
    .map((shelf) => ({ shelf, reach: entries.filter((entry) => slugOfEntry(shelf, entry, config)).length }));
  return scored.reduce((best, each) => (each.reach > best.reach ? each : best)).shelf;
}

export function survey({ site: { config }, files }: Plan): Survey {
  const written = files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
  const byOwner = groupBy(written, ownerOf);
  // A type with no files yet marks languages as the site does at large.
  const usual = bestShelf([""], written, config);
  const places = inMenuOrder(config).flatMap((type): Place[] => {
    const entries = byOwner.get(type.name) ?? [];
    // Most terms need no file, and are typed into the posts that have them.
    if (config.taxonomies[type.name] && entries.length + Object.keys(type.fields).length === 0) return [];
    const folders = foldersFor(type, entries, config);
    const shelf =
      entries.length > 0
        ? bestShelf(folders, entries, config)
        : { ...usual, folder: [usual.folder, folders[0]].filter(Boolean).join("/") };
    const hasIntro = entries.some((entry) => isIntro(entry) && slugOfEntry(shelf, entry, config) === "index");
    return [{ ...shelf, name: type.name, type, hasIntro }];
  });
  const misread = new Set(
    files
      .filter(({ diagnostics }) => diagnostics.some(({ code }) => code === "encoding"))
      .map(({ entry }) => entry),
  );
  const unreachable = written.filter((entry) => misread.has(entry) || !collectionOf(entry, places, config));
  return { places, unreachable };
}
