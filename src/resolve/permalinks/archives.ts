import type { PostType } from "../../sources/config/config.js";
import { compareText, unique } from "../../support/collections.js";
import { withoutRoot } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import { type UrlRecord, uuidFrom } from "./file.js";
import { languagePrefixOf } from "./match.js";

/** The part of an `Archive` that is needed to record its URL in `permalinks.json`. */
export interface ArchiveSummary {
  readonly site: SiteModel;
  readonly kind: string;
  readonly path: string;
  readonly type?: PostType;
  readonly scope?: Readonly<Record<string, Item | string>>;
  readonly posts: readonly unknown[];
}

/** Whether an archive gets its own record. Term and author archives do not, because the term's record covers them. */
function isRecordable({ kind, posts }: ArchiveSummary): boolean {
  return kind === "home" ? posts.length > 0 : kind !== "term" && kind !== "author";
}

/**
 * Matches archives with their records in `permalinks.json`. An archive's id says what it lists (kind, type and tag
 * values), so the id survives a change of URL.
 */
export class ArchiveLedger<T extends ArchiveSummary> {
  readonly #byId = new Map<string, T>();
  readonly #recorded: Map<string | undefined, UrlRecord>;

  constructor(
    archives: readonly T[],
    recorded: readonly UrlRecord[],
    guidOf: (item: Item) => string | undefined,
    wasAtTop: boolean,
  ) {
    this.#recorded = new Map(recorded.map((entry) => [entry.id, entry]));
    for (const archive of archives.filter(isRecordable)) {
      const scope = Object.entries(archive.scope ?? {})
        .sort(([a], [b]) => compareText(a, b))
        .map(([tag, value]) => `${tag}=${typeof value === "string" ? value : (guidOf(value) ?? value.slug)}`);
      // Two patterns of one type can have the same tags, so a repeated id gets the suffix " again".
      const { site, kind, type, path } = archive;
      const plainId = [kind, type?.name ?? [], ...scope].flat().join(" ");
      let id = languagePrefixOf(site) + plainId;
      while (this.#byId.has(id)) id += " again";
      this.#byId.set(id, archive);
      // Format version 1 records no archives. If the posts have moved from `/` to a language's root, assume that
      // the archives did too.
      if (wasAtTop && site.isDefault && recorded.length === 0)
        this.#recorded.set(id, {
          url: withoutRoot(site.config.root, path),
          kind: "archive",
          guid: uuidFrom(id),
          id,
        });
      else if (!this.#recorded.has(id) && !this.#byId.has(plainId)) this.#changeId(plainId, id);
    }
  }

  /**
   * Gives a record a new id. An archive of a non-default language may have been recorded, without a language
   * prefix, before the site declared that language.
   */
  #changeId(formerId: string, id: string): void {
    const entry = this.#recorded.get(formerId);
    if (!entry || entry.gone) return;
    this.#recorded.delete(formerId);
    this.#recorded.set(id, { ...entry, id });
  }

  /** Pairs of an archive and its former URLs. Moves that are not yet recorded come first. */
  moved(): [T, string[]][] {
    const pairs = [...this.#byId].map(([id, archive]) => ({ archive, entry: this.#recorded.get(id) }));
    return [
      ...pairs.map(({ archive, entry }) => [archive, entry ? [entry.url] : []] as const),
      ...pairs.map(({ archive, entry }) => [archive, entry?.former ?? []] as const),
    ]
      .map(([archive, paths]): [T, string[]] => [archive, paths.filter((path) => path !== archive.path)])
      .filter(([, paths]) => paths.length > 0);
  }

  /** Whether any archive's URL differs from its recorded URL. */
  get hasMoved(): boolean {
    return [...this.#byId].some(([id, { path }]) => (this.#recorded.get(id)?.url ?? path) !== path);
  }

  /** The records whose archive no longer exists. */
  get unmatched(): UrlRecord[] {
    return [...this.#recorded.values()].filter(({ id = "" }) => !this.#byId.has(id));
  }

  /** The archive records that `permalinks.json` should now contain. */
  entries(): UrlRecord[] {
    const live = [...this.#byId].map(([id, { path: url }]): UrlRecord => {
      const entry = this.#recorded.get(id);
      const former = unique([...(entry?.former ?? []), entry?.url ?? url]).filter((path) => path !== url);
      return { url, kind: "archive", guid: uuidFrom(id), id, former };
    });
    return [...live, ...this.unmatched.map((entry) => ({ ...entry, gone: true as const }))];
  }
}
