import type { Entry } from "../../sources/content/entry.js";
import { groupBy, lazy, unique } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { withoutRoot } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import { isPublished, PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { TermNode } from "../model/term.js";
import { ArchiveLedger, type ArchiveSummary } from "./archives.js";
import type { UrlRecord } from "./file.js";
import { uuidFrom } from "./file.js";
import {
  bodyHashOf,
  type Matching,
  type RecordedUrls,
  recordIdOf,
  recordKindOf,
  sourceKeyOf,
  stampOf,
} from "./match.js";
import { isStillRecorded, matchUnpublished } from "./withdrawn.js";

/** A record whose page is off the site because a file says so. */
export interface Withdrawal {
  readonly record: UrlRecord;
  /** The unpublished post that the record belongs to. Undefined for the record of a term or an archive. */
  readonly post?: PostNode;
  /** The entries whose front matter says so: a post's own, its ancestor's or its original's, or those of a term's posts. */
  readonly by: readonly Entry[];
}

function itemsWithPages({ editions }: SiteModel): Item[] {
  return editions
    .flatMap(({ posts, terms }) => [...posts, ...terms])
    .filter((item) => item.path !== undefined);
}

/**
 * The URL history of the current posts and terms. Matches them with their records in `permalinks.json`, to find
 * former URLs and stable guids.
 */
export class Ledger<T extends ArchiveSummary = ArchiveSummary> {
  readonly archives: () => ArchiveLedger<T>;
  readonly #items: readonly Item[];
  readonly #matches: Matching["matches"];
  readonly #changed: Matching["changed"];
  readonly #unmatched: Matching["unmatched"];
  readonly #guids = lazy(() => this.#assignGuids());
  readonly #unpublishedPosts = lazy(() =>
    this.site.editions
      .flatMap(({ finder }) => finder.posts)
      .filter(({ entry }) => this.site.unpublished.causes.has(entry)),
  );
  readonly #withdrawnPosts = lazy(() => matchUnpublished(this.#unmatched, this.#unpublishedPosts()));
  /** The causes that have taken a recorded post off the site. */
  readonly #recordedCauses = lazy(
    () =>
      new Set([...this.#withdrawnPosts().values()].flatMap((post) => this.site.unpublished.causesOf(post))),
  );

  constructor(
    private readonly site: SiteModel,
    archives: readonly T[],
    private readonly recorded: RecordedUrls,
    problems: Problems,
  ) {
    this.#items = itemsWithPages(site);
    const bySource = lazy(() => new Map(this.#unpublishedPosts().map((post) => [sourceKeyOf(post), post])));
    const { matches, changed, unmatched } = recorded.match(this.#items, (record) => {
      const post = bySource().get(record.source);
      return post !== undefined && isStillRecorded(post, record);
    });
    this.#matches = matches;
    this.#changed = changed;
    this.#unmatched = unmatched;
    this.archives = lazy(
      () => new ArchiveLedger(archives, recorded.archives, (item) => this.guidOf(item), this.wasAtTop),
    );
    if (changed.some(({ entry }) => entry?.guid !== undefined)) this.#warnOfSharedGuids(problems);
  }

  /** Whether the default language was once published at `/`, and is now under a path. */
  get wasAtTop(): boolean {
    const { root } = this.site.config;
    if (root === "/") return false;
    return this.moved().some(
      ([{ site, path = "" }, paths]) => site.isDefault && paths.includes(withoutRoot(root, path)),
    );
  }

  guidOf(item: Item): string | undefined {
    // Fast path: most posts already have a record, so the preview need not compute every other item's guid.
    const recorded = item.entry?.guid === undefined ? this.#matches.get(item)?.guid : undefined;
    return recorded ?? this.#guids().get(item);
  }

  /** Pairs of an item and its recorded URL, for items that have moved since `permalinks.json` was written. */
  justMoved(): [Item, string[]][] {
    return this.#changed.flatMap((item): [Item, string[]][] => {
      const url = this.#matches.get(item)?.url;
      return url === undefined || url === item.path ? [] : [[item, [url]]];
    });
  }

  /** Pairs of an item and its former URLs. Moves that are not yet recorded come first. */
  readonly moved = lazy(() => {
    const moved = this.justMoved();
    for (const [item, { former }] of this.#matches) {
      if (former) moved.push([item, former.filter((path) => path !== item.path)]);
    }
    return moved;
  });

  /**
   * Whether one of these unpublished entries was withdrawn, and is not just a post that has yet to be published.
   * Only posts with pages are recorded, so any other entry counts as withdrawn, and so does all that is in the trash.
   */
  isWithdrawal(causes: readonly Entry[]): boolean {
    return causes.some(
      (entry) =>
        entry.status === "trash" ||
        entry.kind !== "post" ||
        !entry.type.public ||
        this.#recordedCauses().has(entry),
    );
  }

  /** The records whose pages are off the site because a file says so, whether or not they are marked as gone yet. */
  readonly withdrawn = lazy((): Withdrawal[] => {
    const { unpublished } = this.site;
    const posts = [...this.#withdrawnPosts()].map(([record, post]) => ({
      record,
      post,
      by: unpublished.causesOf(post),
    }));
    return [...posts, ...this.#withdrawnTerms(), ...this.#withdrawnDates(posts)];
  });

  /** Records that were published when `permalinks.json` was last written, and that are neither current nor withdrawn. */
  get vanished(): UrlRecord[] {
    const missing = [...this.#unmatched].filter((entry) => !entry.gone);
    const withdrawn = new Set(missing.length > 0 ? this.withdrawn().map(({ record }) => record) : []);
    return missing.filter((entry) => !withdrawn.has(entry));
  }

  #withdrawnTerms(): Withdrawal[] {
    const { unpublished } = this.site;
    const hasMissingTerm = [...this.#unmatched].some(({ kind }) => kind === "term");
    const whole = hasMissingTerm ? unpublished.whole : undefined;
    if (!whole) return [];
    return [...this.recorded.match(itemsWithPages(whole)).matches].flatMap(([item, record]) => {
      if (record.kind !== "term" || !this.#unmatched.has(record)) return [];
      const by = unpublished.causesOf(item).filter((cause) => this.isWithdrawal([cause]));
      return by.length > 0 ? { record, by } : [];
    });
  }

  /** The date archives that are gone while a recorded post is scheduled. The post's former date is not known. */
  #withdrawnDates(posts: readonly Withdrawal[]): Withdrawal[] {
    const by = unique(posts.flatMap(({ post, by }) => (post?.status === "future" ? by : [])));
    const records = by.length > 0 ? this.archives().unmatched : [];
    return records.filter(({ id = "" }) => id.includes(" year=")).map((record) => ({ record, by }));
  }

  /** Whether `permalinks.json` is out of date: a published item is missing from it, has moved, or is lost. */
  get isBehind(): boolean {
    const isUnrecorded = (item: Item): boolean => {
      const entry = this.#matches.get(item);
      if (entry && !entry.gone && entry.url === item.path) return false;
      return item instanceof PostNode
        ? isPublished(item)
        : item instanceof TermNode && item.listedPosts.some(isPublished);
    };
    return this.vanished.length > 0 || this.#changed.some(isUnrecorded) || this.archives().hasMoved;
  }

  /** The records that `permalinks.json` should now contain. */
  entries(): UrlRecord[] {
    // If two items have had the same URL, it redirects to the item that had it most recently.
    const justLeft = new Set(this.justMoved().flatMap(([, paths]) => paths));
    // If an item's alias is the URL of a vanished item, record it as a former URL, so that it outlasts the alias.
    const orphaned = new Set([...this.#unmatched].flatMap(({ url, former = [] }) => [url, ...former]));
    const live = this.#items.map((item): UrlRecord => {
      const url = item.path as string;
      const entry = this.#matches.get(item);
      const earlier = (entry?.former ?? []).filter((path) => !justLeft.has(path));
      const takenOver = item.entry?.aliases.filter((alias) => orphaned.has(alias)) ?? [];
      const former = unique([...earlier, ...takenOver, entry?.url ?? url]).filter((path) => path !== url);
      const guid = this.#guids().get(item) as string;
      return {
        url,
        kind: recordKindOf(item),
        guid,
        id: recordIdOf(item),
        source: sourceKeyOf(item),
        hash: bodyHashOf(item),
        stamp: stampOf(item),
        former,
      };
    });
    return [
      ...live,
      ...[...this.#unmatched].map((entry) => {
        // Follow a withdrawn post's file, so that the post is still recognised after later edits.
        const post = this.#withdrawnPosts().get(entry);
        return { ...entry, ...(post && { source: sourceKeyOf(post) }), gone: true as const };
      }),
      ...this.archives().entries(),
    ];
  }

  /**
   * Gives each item a unique guid: the one in its front matter, else the recorded one, else one derived from its
   * URL and date.
   */
  #assignGuids(): Map<Item, string> {
    const owners = new Map<string, Item | undefined>(
      this.recorded.entries.map(({ guid }) => [guid, undefined]),
    );
    for (const [item, { guid }] of this.#matches) owners.set(guid, item);
    const guids = new Map<Item, string>();
    for (const item of this.#items) {
      const written = item.entry?.guid;
      const isFree = written !== undefined && (!owners.has(written) || owners.get(written) === item);
      let guid = isFree ? written : this.#matches.get(item)?.guid;
      const date = item instanceof PostNode ? item.date?.getTime() : undefined;
      for (let attempt = 0; guid === undefined; attempt++) {
        const derived = uuidFrom(`${item.permalink ?? item.path} ${date} ${attempt}`);
        if (!owners.has(derived)) guid = derived;
      }
      owners.set(guid, item);
      guids.set(item, guid);
    }
    return guids;
  }

  #warnOfSharedGuids(problems: Problems): void {
    const withGuid = this.#items.flatMap(({ entry }) => (entry?.guid === undefined ? [] : entry));
    for (const [first, ...copies] of groupBy(withGuid, ({ guid }) => guid).values()) {
      for (const { source } of copies) {
        const message = `This has the same guid as ${first?.source.file}, so one of them gets another.`;
        problems.warn({
          code: "same-guid",
          ...source.placeOfKey("guid"),
          message,
          hint: "Remove it from the copy.",
        });
      }
    }
  }
}
