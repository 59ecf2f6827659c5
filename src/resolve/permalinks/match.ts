import type { Entry } from "../../sources/content/entry.js";
import { termSlugOf } from "../../sources/content/slugify.js";
import { groupBy, lazy } from "../../support/collections.js";
import { digest } from "../../support/files/cache.js";
import { parentFolder } from "../../support/files/paths.js";
import type { Item } from "../model/item.js";
import { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { TermNode } from "../model/term.js";
import type { UrlRecord } from "./file.js";

export const recordKindOf = (item: Item): UrlRecord["kind"] => (item instanceof TermNode ? "term" : "post");
const ownEntryOf = (item: Item): Entry | undefined =>
  item instanceof TermNode && item.isBorrowed ? undefined : item.entry;
export const sourceKeyOf = (item: Item): string | undefined => ownEntryOf(item)?.source.identity;

/** Goes before what translations may have in common, so that none is taken for another. */
export function languagePrefixOf({ isDefault, config }: SiteModel): string {
  return isDefault ? "" : `${config.language.toLowerCase()}:`;
}

export function recordIdOf(item: Item): string | undefined {
  const id = plainIdOf(item);
  return id && languagePrefixOf(item.site) + id;
}

/** A term needs no file, so its name identifies it. */
function plainIdOf(item: Item): string | undefined {
  if (!(item instanceof TermNode)) return item.entry?.id;
  return `${item.taxonomy}/${item.entry?.id ?? termSlugOf(item.name)}`;
}

export function bodyHashOf(item: Item): string | undefined {
  // A file with no body is known by its front matter.
  const entry = ownEntryOf(item);
  const body = entry?.body.text.trim() || entry?.source.text.trim();
  return body ? digest(languagePrefixOf(item.site) + body).slice(0, 12) : undefined;
}

export function stampOf(item: Item): string | undefined {
  if (!(item instanceof PostNode && item.entry.hasTitle)) return undefined;
  return digest(`${languagePrefixOf(item.site)}${item.type} ${item.title} ${item.date?.local ?? ""}`).slice(
    0,
    12,
  );
}

/** Something that an item and its entry have in common. */
interface Clue {
  ofItem(item: Item): string | undefined;
  ofEntry(entry: UrlRecord): string | undefined;
  /** A further condition. */
  holds?(item: Item, entry: UrlRecord): boolean;
}

export interface Matching {
  readonly matches: ReadonlyMap<Item, UrlRecord>;
  /** The items that are new, or are not quite as they were recorded. */
  readonly changed: readonly Item[];
  readonly unmatched: ReadonlySet<UrlRecord>;
}

/** The entries of `permalinks.json`, ready to be matched with the site as often as it changes. */
export class RecordedUrls {
  /** Of posts and terms. */
  readonly entries: readonly UrlRecord[];
  readonly archives: readonly UrlRecord[];
  readonly #byStamp = lazy(() => groupBy(this.entries, ({ stamp }) => stamp));
  readonly #liveByUrl: Map<string, UrlRecord>;
  readonly #byHash = lazy(() => groupBy(this.entries, ({ hash }) => hash));

  /** In the order in which they are tried. */
  readonly #clues: readonly Clue[] = [
    { ofItem: (item) => item.entry?.guid, ofEntry: ({ guid }) => guid },
    { ofItem: recordIdOf, ofEntry: ({ id }) => id },
    // When files are renumbered, one takes another's path, but each keeps its URL and its body.
    {
      ofItem: ({ path }) => path,
      ofEntry: ({ url }) => url,
      holds: (item, { hash }) => hash !== undefined && bodyHashOf(item) === hash,
    },
    { ofItem: sourceKeyOf, ofEntry: ({ source }) => source },
    // A post that has gone claims what comes to its URL only if nothing else does.
    { ofItem: ({ path }) => path, ofEntry: ({ url, gone }) => (gone ? undefined : url) },
    {
      ofItem: bodyHashOf,
      ofEntry: ({ hash }) => (this.#byHash().get(hash)?.length === 1 ? hash : undefined),
    },
    {
      ofItem: stampOf,
      ofEntry: ({ stamp }) => (this.#byStamp().get(stamp)?.length === 1 ? stamp : undefined),
      // A title with no date says little. It counts only for a file that has just been renamed within its folder.
      holds: (item, { gone, source = "" }) =>
        (item instanceof PostNode && item.date !== undefined) ||
        (!gone && parentFolder(source) === parentFolder(sourceKeyOf(item) ?? "")),
    },
    { ofItem: ({ path }) => path, ofEntry: ({ url }) => url },
    // A term that only posts in another language use was recorded before the site declared that language.
    { ofItem: plainIdOf, ofEntry: ({ id, gone }) => (gone ? undefined : id) },
  ];

  constructor(entries: readonly UrlRecord[]) {
    // A merge may leave two lines for one post.
    const merged = [...groupBy(entries, ({ guid }) => guid).values()].map((repeats) => {
      const kept = repeats[0] as UrlRecord;
      return repeats.length === 1
        ? kept
        : { ...kept, former: repeats.flatMap(({ url, former = [] }) => [...former, url]) };
    });
    this.entries = merged.filter(({ kind }) => kind !== "archive");
    this.archives = merged.filter(({ kind }) => kind === "archive");
    this.#liveByUrl = new Map(this.entries.filter(({ gone }) => !gone).map((entry) => [entry.url, entry]));
  }

  match(items: readonly Item[]): Matching {
    const matches = new Map<Item, UrlRecord>();
    const changed: Item[] = [];
    // Nearly all are just as they were recorded, which one look settles.
    for (const item of items) {
      const entry = this.#liveByUrl.get(item.path as string);
      const isSame =
        entry &&
        entry.source === sourceKeyOf(item) &&
        entry.id === recordIdOf(item) &&
        (item.entry?.guid ?? entry.guid) === entry.guid;
      if (isSame) matches.set(item, entry);
      else changed.push(item);
    }
    const unmatched = new Set(matches.size === this.entries.length ? [] : this.entries);
    if (unmatched.size > 0) for (const entry of matches.values()) unmatched.delete(entry);

    for (const { ofItem, ofEntry, holds } of this.#clues) {
      if (unmatched.size === 0) break;
      const entries = groupBy(unmatched, ofEntry);
      const waiting = changed.filter((item) => !matches.has(item));
      // A clue counts only where it points from one item to one entry.
      for (const [clue, [item, rival]] of groupBy(waiting, ofItem)) {
        const all = clue === undefined ? [] : (entries.get(clue) ?? []);
        const [entry, other] = all.length > 1 ? all.filter(({ gone }) => !gone) : all;
        if (!item || rival || other || entry?.kind !== recordKindOf(item) || holds?.(item, entry) === false)
          continue;
        matches.set(item, entry);
        unmatched.delete(entry);
      }
    }
    return { matches, changed, unmatched };
  }
}
