import type { Item } from "../resolve/model/item.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { Plan } from "../resolve/routes/plan.js";
import { type Entry, isRow } from "../sources/content/entry.js";
import type { ContentFile } from "../sources/content/read-file.js";
import { lazy } from "../support/collections.js";

const known = new WeakMap<Plan, SiteIndex>();

/** A site's files and what they have become, by their names within `content/`. Unpublished ones are included. */
export class SiteIndex {
  readonly files = lazy(() => new Map<string, ContentFile>(this.plan.files.map((file) => [file.name, file])));
  readonly items = lazy(() => {
    const all = this.plan.site.editions.flatMap((site) => [...site.finder.posts, ...site.authoredItems()]);
    return new Map<string, Item>(all.map((item) => [item.entry?.name ?? "", item]));
  });

  static of(plan: Plan): SiteIndex {
    const index = known.get(plan) ?? new SiteIndex(plan);
    known.set(plan, index);
    return index;
  }

  private constructor(readonly plan: Plan) {}

  /** Those that authors wrote in files. */
  get entries(): Entry[] {
    return this.plan.files.flatMap(({ entry }) => (entry && !isRow(entry) ? entry : []));
  }

  siteOf(entry: Entry | undefined): SiteModel {
    return entry?.translation ? this.plan.site.inLanguage(entry.translation.language) : this.plan.site;
  }
}
