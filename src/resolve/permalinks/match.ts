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
import { urlsOf } from "./file.js";

export const recordKindOf = (item: Item): UrlRecord["kind"] => (item instanceof TermNode ? "term" : "post");
const ownEntryOf = (item: Item): Entry | undefined =>
  item instanceof TermNode && item.isBorrowed ? undefined : item.entry;
/**
 * The `source` of an item's record: its file, or its row in a data file. Undefined for a term with no file of its
 * own.
 */
export const sourceKeyOf = (item: Item): string | undefined => ownEntryOf(item)?.source.identity;

/**
 * A prefix such as `de:` for ids and hashes, so that translations with equal values are not confused. Empty in the
 * default language.
 */
export function languagePrefixOf({ isDefault, config }: SiteModel): string {
  return isDefault ? "" : `${config.language.toLowerCase()}:`;
}

export function recordIdOf(item: Item): string | undefined {
  const id = plainIdOf(item);
  return id && languagePrefixOf(item.site) + id;
}

/**
 * An item's id without the language prefix. A term may have no file and so no `id`, and then its name identifies
 * it.
 */
function plainIdOf(item: Item): string | undefined {
  if (!(item instanceof TermNode)) return item.entry?.id;
  return `${item.taxonomy}/${item.entry?.id ?? termSlugOf(item.name)}`;
}

export function bodyHashOf(item: Item): string | undefined {
  // If the body is empty, hash the front matter instead.
  const entry = ownEntryOf(item);
  const body = entry?.body.text.trim() || entry?.source.text.trim();
  return body ? digest(languagePrefixOf(item.site) + body).slice(0, 12) : undefined;
}

/** A hash of a post's type, title and date. Undefined for terms and untitled posts. */
export function stampOf(item: Item): string | undefined {
  if (!(item instanceof PostNode && item.entry.hasTitle)) return undefined;
  return digest(`${languagePrefixOf(item.site)}${item.type} ${item.title} ${item.date?.local ?? ""}`).slice(
    0,
    12,
  );
}

/** One way to match an item with a record: both give the same key, such as a guid or a URL. */
interface MatchRule {
  ofItem(item: Item): string | undefined;
  ofRecord(entry: UrlRecord): string | undefined;
  /** An extra condition that the pair must meet. */
  holds?(item: Item, entry: UrlRecord): boolean;
  /** True if the rule may take a record from an unpublished post that is still in the recorded file. */
  readonly isCertain?: boolean;
}

export interface Matching {
  readonly matches: ReadonlyMap<Item, UrlRecord>;
  /** The items that are new, or whose URL, source, id or guid differs from their record. */
  readonly changed: readonly Item[];
  readonly unmatched: ReadonlySet<UrlRecord>;
}

/** The records of `permalinks.json`, indexed once so that the preview can match them again after each change. */
export class RecordedUrls {
  /** The records of posts and terms. */
  readonly entries: readonly UrlRecord[];
  readonly archives: readonly UrlRecord[];
  readonly #byStamp = lazy(() => groupBy(this.entries, ({ stamp }) => stamp));
  readonly #liveByUrl: Map<string, UrlRecord>;
  readonly #byHash = lazy(() => groupBy(this.entries, ({ hash }) => hash));

  /** The matching rules, most reliable first. */
  readonly #rules: readonly MatchRule[] = [
    { ofItem: (item) => item.entry?.guid, ofRecord: ({ guid }) => guid, isCertain: true },
    { ofItem: recordIdOf, ofRecord: ({ id }) => id, isCertain: true },
    // Same URL and body. This comes before the source, because renumbering files gives one post another's file
    // name.
    {
      ofItem: ({ path }) => path,
      ofRecord: ({ url }) => url,
      holds: (item, { hash }) => hash !== undefined && bodyHashOf(item) === hash,
    },
    { ofItem: sourceKeyOf, ofRecord: ({ source }) => source },
    // Same URL, live records only. A `gone` record is matched by URL further down, after the hashes have had their
    // turn.
    { ofItem: ({ path }) => path, ofRecord: ({ url, gone }) => (gone ? undefined : url) },
    {
      ofItem: bodyHashOf,
      ofRecord: ({ hash }) => (this.#byHash().get(hash)?.length === 1 ? hash : undefined),
    },
    {
      ofItem: stampOf,
      ofRecord: ({ stamp }) => (this.#byStamp().get(stamp)?.length === 1 ? stamp : undefined),
      // A title without a date is weak evidence, so it counts only for a live record whose file was in the same
      // folder.
      holds: (item, { gone, source = "" }) =>
        (item instanceof PostNode && item.date !== undefined) ||
        (!gone && parentFolder(source) === parentFolder(sourceKeyOf(item) ?? "")),
    },
    { ofItem: ({ path }) => path, ofRecord: ({ url }) => url },
    // A term used only in a non-default language may have been recorded, without a prefix, before the site declared
    // that language.
    { ofItem: plainIdOf, ofRecord: ({ id, gone }) => (gone ? undefined : id) },
  ];

  constructor(entries: readonly UrlRecord[]) {
    // A git merge can leave two records with one guid. Combine them, keeping every URL.
    const merged = [...groupBy(entries, ({ guid }) => guid).values()].map((repeats) => {
      const kept = repeats[0] as UrlRecord;
      return repeats.length === 1 ? kept : { ...kept, former: repeats.flatMap(urlsOf) };
    });
    this.entries = merged.filter(({ kind }) => kind !== "archive");
    this.archives = merged.filter(({ kind }) => kind === "archive");
    this.#liveByUrl = new Map(this.entries.filter(({ gone }) => !gone).map((entry) => [entry.url, entry]));
  }

  /** `isReserved` tells the records that an unpublished post keeps for its return. */
  match(items: readonly Item[], isReserved: (record: UrlRecord) => boolean = () => false): Matching {
    const matches = new Map<Item, UrlRecord>();
    const changed: Item[] = [];
    // Fast path: nearly every item is unchanged, and one lookup by URL confirms that.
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

    for (const { ofItem, ofRecord, holds, isCertain } of this.#rules) {
      if (unmatched.size === 0) break;
      const entries = groupBy(unmatched, ofRecord);
      const waiting = changed.filter((item) => !matches.has(item));
      // A rule applies only if its key picks out exactly one item and one record.
      for (const [key, [item, rival]] of groupBy(waiting, ofItem)) {
        const all = key === undefined ? [] : (entries.get(key) ?? []);
        const [entry, other] = all.length > 1 ? all.filter(({ gone }) => !gone) : all;
        if (!item || rival || other || entry?.kind !== recordKindOf(item) || holds?.(item, entry) === false)
          continue;
        if (!isCertain && isReserved(entry)) continue;
        matches.set(item, entry);
        unmatched.delete(entry);
      }
    }
    return { matches, changed, unmatched };
  }
}
