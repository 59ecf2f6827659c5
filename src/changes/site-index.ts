import type { Item } from "../resolve/model/item.js";
import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { TermNode } from "../resolve/model/term.js";
import type { Plan } from "../resolve/routes/plan.js";
import { type Entry, isRow } from "../sources/content/entry.js";
import type { ContentFile } from "../sources/content/read-file.js";
import { lazy } from "../support/collections.js";
import { termKeyOf } from "./terms/meaning.js";

const indexCache = new WeakMap<Plan, SiteIndex>();

/**
 * Looks up a site's files, and the posts and terms resolved from them, by file name relative to `content/`.
 * Unpublished posts are included.
 */
export class SiteIndex {
  readonly files = lazy(() => new Map<string, ContentFile>(this.plan.files.map((file) => [file.name, file])));
  readonly items = lazy(() => {
    const all = this.plan.site.editions.flatMap((site) => [...site.finder.posts, ...site.authoredItems()]);
    return new Map<string, Item>(all.map((item) => [item.entry?.name ?? "", item]));
  });

  /** Every term, by its `termKey`. */
  readonly termsByKey = lazy(() => new Map(this.terms.map((term) => [termKeyOf(term), term])));

  static of(plan: Plan): SiteIndex {
    const index = indexCache.get(plan) ?? new SiteIndex(plan);
    indexCache.set(plan, index);
    return index;
  }

  private constructor(readonly plan: Plan) {}

  /** The entries that have a file of their own, which excludes rows from data files and plugins. */
  get entries(): Entry[] {
    return this.plan.files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
  }

  /** The posts of every language, whatever their status. */
  get posts(): PostNode[] {
    return this.plan.site.editions.flatMap(({ finder }) => finder.posts);
  }

  /** The terms of every language, with or without a file. */
  get terms(): TermNode[] {
    return this.plan.site.editions.flatMap(({ terms }) => terms);
  }

  /** The site model in the entry's language. */
  siteOf(entry: Entry | undefined): SiteModel {
    return entry?.translation ? this.plan.site.inLanguage(entry.translation.language) : this.plan.site;
  }
}
