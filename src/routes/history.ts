import { groupBy, lazy, unique } from "../collections.js";
import { termSlugOf } from "../content/slugify.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import { digest } from "../files/cache.js";
import type { Item } from "../model/item.js";
import { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { TermNode } from "../model/term.js";
import type { HistoryEntry } from "./history-file.js";

const kindOf = (item: Item): HistoryEntry["kind"] => (item instanceof TermNode ? "term" : "post");

/** A term needs no file, so its name identifies it. */
function idOf(item: Item): string | undefined {
  if (!(item instanceof TermNode)) return item.entry?.id;
  return `${item.taxonomy}/${item.entry?.id ?? termSlugOf(item.name)}`;
}

function hashOf(item: Item): string | undefined {
  // A file with no body is known by its front matter.
  const body = item.entry?.body.text.trim() || item.entry?.source.text.trim();
  return body ? digest(body).slice(0, 12) : undefined;
}

/** Reads one clue to identity from an item and from an entry. Some clues need a second one to agree. */
type Clue = [
  (item: Item) => string | undefined,
  (entry: HistoryEntry) => string | undefined,
  ((item: Item, entry: HistoryEntry) => boolean)?,
];

/** In the order in which they are tried. */
function cluesFor(recorded: readonly HistoryEntry[]): Clue[] {
  const byHash = lazy(() => groupBy(recorded, ({ hash }) => hash));
  return [
    [(item) => item.entry?.guid, (entry) => entry.guid],
    [idOf, (entry) => entry.id],
    // When files are renumbered, one takes another's path, but each keeps its URL and its body.
    [(item) => item.entry?.source.file, (entry) => entry.source, (item, entry) => item.path === entry.url],
    [
      (item) => item.path,
      (entry) => entry.url,
      (item, entry) => entry.hash !== undefined && hashOf(item) === entry.hash,
    ],
    [(item) => item.entry?.source.file, (entry) => entry.source],
    // A post that has gone does not claim whatever comes to its URL, unless that has its body too.
    [(item) => item.path, (entry) => (entry.gone ? undefined : entry.url)],
    [hashOf, ({ hash }) => (byHash().get(hash)?.length === 1 ? hash : undefined)],
    [(item) => item.path, (entry) => entry.url],
  ];
}

function uuidFrom(name: string): string {
  const hex = digest(name);
  const variant = "89ab"[Number.parseInt(hex.charAt(16), 16) % 4];
  return `urn:uuid:${hex.slice(0, 8)}-${hex.slice(8, 12)}-5${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** A merge may leave two lines for one post. */
export function mergeRepeats(entries: readonly HistoryEntry[]): HistoryEntry[] {
  return [...groupBy(entries, ({ guid }) => guid).values()].map((repeats) => {
    const kept = repeats[0] as HistoryEntry;
    if (repeats.length === 1) return kept;
    return { ...kept, former: repeats.flatMap(({ url, former = [] }) => [...former, url]) };
  });
}

/** Matches today's posts and terms with what `permalinks.json` remembers of them. */
export class History {
  readonly #items: readonly Item[];
  readonly #matches = new Map<Item, HistoryEntry>();
  readonly #unmatched: Set<HistoryEntry>;
  readonly #guids = lazy(() => this.#assignGuids());

  constructor(
    site: SiteModel,
    private readonly recorded: readonly HistoryEntry[],
    problems: Problems,
  ) {
    const terms = [...site.vocabularies.values()].flatMap((vocabulary) => vocabulary.terms);
    this.#items = [...site.posts, ...terms].filter((item) => item.path !== undefined);
    this.#unmatched = new Set(recorded);
    this.#match();
    this.#warnOfSharedGuids(problems);
  }

  guidOf(item: Item): string | undefined {
    // Most posts are in the file, and a preview then need not derive the guids of all the others.
    const recorded = item.entry?.guid === undefined ? this.#matches.get(item)?.guid : undefined;
    return recorded ?? this.#guids().get(item);
  }

  /** Each item whose URL is not the recorded one, with that one. */
  justMoved(): [Item, string[]][] {
    const moved: [Item, string[]][] = [];
    for (const [item, { url }] of this.#matches) if (url !== item.path) moved.push([item, [url]]);
    return moved;
  }

  /** Each item that has had other URLs, with those. One that has only just moved comes first. */
  moved(): [Item, string[]][] {
    const moved = this.justMoved();
    for (const [item, { former }] of this.#matches) {
      if (former) moved.push([item, former.filter((path) => path !== item.path)]);
    }
    return moved;
  }

  /** Entries that were published at the last recording, and that nothing matches now. */
  get vanished(): HistoryEntry[] {
    return [...this.#unmatched].filter((entry) => !entry.gone);
  }

  /** Whether the file lacks a published post, or has an outdated URL. */
  get isBehind(): boolean {
    const isPublished = (post: PostNode): boolean =>
      [post, ...post.ancestors].every(({ status }) => status === "publish");
    const isUnrecorded = (item: Item): boolean => {
      const entry = this.#matches.get(item);
      if (entry && !entry.gone && entry.url === item.path) return false;
      return item instanceof PostNode
        ? isPublished(item)
        : item instanceof TermNode && item.listedPosts.some(isPublished);
    };
    return this.vanished.length > 0 || this.#items.some(isUnrecorded);
  }

  /** What the file should now hold. */
  entries(): HistoryEntry[] {
    // A URL that two have had belongs to the one that left it last.
    const justLeft = new Set([...this.#matches].flatMap(([item, { url }]) => (url === item.path ? [] : url)));
    // An alias that keeps a lost URL alive makes it the new owner's, so that it lasts as any other does.
    const orphaned = new Set([...this.#unmatched].flatMap(({ url, former = [] }) => [url, ...former]));
    const live = this.#items.map((item): HistoryEntry => {
      const url = item.path as string;
      const entry = this.#matches.get(item);
      const earlier = (entry?.former ?? []).filter((path) => !justLeft.has(path));
      const takenOver = item.entry?.aliases.filter((alias) => orphaned.has(alias)) ?? [];
      const former = unique([...earlier, ...takenOver, entry?.url ?? url]).filter((path) => path !== url);
      const guid = this.#guids().get(item) as string;
      return {
        url,
        kind: kindOf(item),
        guid,
        id: idOf(item),
        source: item.entry?.source.file,
        hash: hashOf(item),
        former,
      };
    });
    return [...live, ...[...this.#unmatched].map((entry) => ({ ...entry, gone: true as const }))];
  }

  /** A clue counts only where it points from one item to one entry. */
  #match(): void {
    let items = this.#items;
    for (const [ofItem, ofEntry, agrees] of cluesFor(this.recorded)) {
      if (this.#unmatched.size === 0) return;
      const clues = groupBy(items, ofItem);
      clues.delete(undefined);
      if (clues.size === 0) continue;
      const entries = groupBy(this.#unmatched, ofEntry);
      for (const [clue, [item, rival]] of clues) {
        const all = entries.get(clue);
        const candidates = all && all.length > 1 ? all.filter((entry) => !entry.gone) : all;
        const entry = candidates?.length === 1 ? candidates[0] : undefined;
        if (!item || rival || entry?.kind !== kindOf(item) || agrees?.(item, entry) === false) continue;
        this.#matches.set(item, entry);
        this.#unmatched.delete(entry);
      }
      items = items.filter((item) => !this.#matches.has(item));
    }
  }

  #assignGuids(): Map<Item, string> {
    const owners = new Map<string, Item | undefined>(this.recorded.map(({ guid }) => [guid, undefined]));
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
