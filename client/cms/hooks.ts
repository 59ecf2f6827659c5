// The functions that our patched Sveltia calls. The patches are in `src/plugins/builtins/sveltia/patches.ts`.

import { ALL_FILES } from "../../src/plugins/builtins/sveltia/protocol.js";
import type { SveltiaFormat } from "./format.js";

interface LoadedFile {
  readonly path: string;
  readonly text?: string;
  readonly folder: { readonly collectionName: string };
}

/** The named groups that Sveltia reads from a match of a collection's pattern. */
type PathGroups = { readonly subPath: string; readonly locale: string };

/** A pattern that is matched by a function. Sveltia's `test` and `match` both call `exec`. */
function patternOf(usual: RegExp, groupsOf: (path: string) => PathGroups | undefined): RegExp {
  const exec = (path: string): unknown => {
    const groups = groupsOf(path);
    return groups ? Object.assign([path], { groups }) : null;
  };
  return Object.assign(new RegExp(usual), { exec });
}

export function hooksFor(format: SveltiaFormat) {
  const { listings } = format;
  const isOurs = (collection: string): boolean => collection === ALL_FILES || format.has(collection);
  return {
    /**
     * Called before files are parsed. Moves each of our files to its type's collection, and replaces its text
     * with the JSON pair `[path, text]`, because a custom format is not otherwise given the path.
     */
    load(files: readonly LoadedFile[], isPartial = false): LoadedFile[] {
      const ours = files.filter(({ folder }) => isOurs(folder.collectionName));
      format.load(new Map(ours.map(({ path, text = "" }) => [path, text])), isPartial);
      const entries = files.filter((file) => file.path !== format.permalinksPath);
      return entries.map((file) => {
        const { path, text = "", folder } = file;
        if (!isOurs(folder.collectionName)) return file;
        const collectionName = listings.at(path)?.collection.name ?? ALL_FILES;
        return { ...file, text: JSON.stringify([path, text]), folder: { ...folder, collectionName } };
      });
    },

    /** Replaces the pattern of a collection's files. Sveltia's `usual` one still decides for a file that is new. */
    pathPattern(collection: string, usual: RegExp): RegExp {
      if (!isOurs(collection)) return usual;
      return patternOf(usual, (path) => {
        // `permalinks.json` is matched only so that Sveltia fetches it.
        const isLoaded = listings.isSource(path) || path === format.permalinksPath;
        if (!isLoaded) return undefined;
        if (collection === ALL_FILES) return { subPath: listings.nameOf(path), locale: format.language };
        const listing = listings.at(path);
        if (!listing) return usual.exec(path)?.groups as PathGroups | undefined;
        return listing.collection.name === collection ? listing : undefined;
      });
    },

    isListed: (path: string): boolean => listings.at(path) !== undefined,

    /** The path of an existing entry's file in a language. Undefined if the entry is not ours. */
    pathIn(locale: string, originalPath = ""): string | undefined {
      const listing = listings.at(originalPath);
      if (!listing) return undefined;
      // On a site without languages, Sveltia's only locale is `_default`.
      if (locale === "_default" || locale === format.language) return originalPath;
      return listings.pathOf(listings.nameIn(locale, listings.nameOf(originalPath), listing.collection));
    },

    /** The other files to commit along with the entry at `path`. `shaOf` gives the hash that Gitea asks for. */
    async otherChanges(
      path: string,
      shaOf: (path: string) => Promise<string | undefined>,
    ): Promise<object[]> {
      const data = listings.isSource(path) ? format.permalinksFor(path) : undefined;
      if (data === undefined) return [];
      return [
        {
          action: "update",
          path: format.permalinksPath,
          previousSha: await shaOf(format.permalinksPath),
          data,
        },
      ];
    },

    /** The value that "Now" or "Today" puts into an input. */
    now(isDateOnly: boolean, isTimeOnly: boolean): string {
      if (isDateOnly) return format.now.slice(0, 10);
      return isTimeOnly ? format.now.slice(11) : format.now;
    },
  };
}
