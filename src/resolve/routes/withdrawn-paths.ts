import type { Entry } from "../../sources/content/entry.js";
import { groupBy, lazy, toList, unique } from "../../support/collections.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import type { Plan } from "./plan.js";
import { type Archive, itemOf, type Route } from "./route.js";

/** Tells a link or a menu item whose target was withdrawn from one that is a mistake. */
export class WithdrawnPaths {
  /** The plan that the site would have if everything were published. Undefined if nothing is withdrawn. */
  readonly wholePlan: () => Plan | undefined;
  readonly #recorded = lazy(() => {
    const records = this.plan.ledger.withdrawn().map(({ record }) => record);
    return new Set(records.flatMap(({ url, former = [] }) => [url, ...former]));
  });

  readonly #byName = lazy(() =>
    groupBy(
      this.wholePlan()?.site.editions.flatMap((site) => site.authoredItems()) ?? [],
      ({ entry }) => entry?.name,
    ),
  );

  constructor(
    private readonly plan: Plan,
    planOf: (site: SiteModel) => Plan,
  ) {
    this.wholePlan = lazy(() => {
      const { unpublished } = plan.site;
      const whole = plan.ledger.isWithdrawal([...unpublished.causes.values()])
        ? unpublished.whole
        : undefined;
      return whole && planOf(whole);
    });
  }

  /** Whether an item, of this plan or of the whole one, is off the site because something was withdrawn. */
  hasItem(item: Item): boolean {
    return this.plan.ledger.isWithdrawal(this.plan.site.unpublished.causesOf(item));
  }

  /** Like `hasItem`, for the post, term or introduction in a file. `name` is a path within `content/`. */
  hasFile(name: string): boolean {
    return (
      this.#byName()
        .get(name)
        ?.some((item) => this.hasItem(item)) ?? false
    );
  }

  /** Whether a path that has no route left with a withdrawn post: its page, its file, or an archive that it filled. */
  has(path: string): boolean {
    const whole = this.wholePlan();
    if (!whole) return false;
    const spellings = [path, `${path}/`, path.replace(/index\.html$/, "")];
    if (spellings.some((each) => this.#recorded().has(each))) return true;
    const route = whole.routes.linkedAs(path) ?? whole.attachments.byPath().get(path);
    const feeds = [path, `${path}index.xml`, `${path}/index.xml`];
    const fed = route
      ? undefined
      : whole.archives.find(({ feedPath }) => feedPath && feeds.includes(feedPath));
    const causes = route ? this.#causesOfRoute(route, whole) : fed && this.#causesOfArchive(fed);
    return this.plan.ledger.isWithdrawal(causes ?? []);
  }

  #causesOfRoute(route: Route, whole: Plan): Entry[] {
    if ("archive" in route) return this.#causesOfArchive(route.archive);
    const target = route.kind === "redirect" ? whole.routes.get(route.target) : undefined;
    if (target && "archive" in target) return this.#causesOfArchive(target.archive);
    const item = route.kind === "attachment" ? whole.attachments.owners.get(route.source) : itemOf(route);
    return item ? this.plan.site.unpublished.causesOf(item) : [];
  }

  #causesOfArchive({ item, posts }: Archive): Entry[] {
    return unique([...toList(item), ...posts].flatMap((each) => this.plan.site.unpublished.causesOf(each)));
  }
}
