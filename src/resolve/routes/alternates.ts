import { groupBy } from "../../support/collections.js";
import { decodePath, NOT_FOUND_PATH, withoutRoot } from "../../support/urls.js";
import type { SiteModel } from "../model/site.js";
import { translationKeyOf } from "../model/translation-index.js";
import { editionOf, isPage, itemOf, type PageRoute, type ScopeValue } from "./route.js";
import type { RouteTable } from "./table.js";

const keyOfValue = (value: ScopeValue): string =>
  typeof value === "string" ? value : translationKeyOf(value);

/** A key that is equal for all translations of one page. */
function pageKeyOf(route: PageRoute, site: SiteModel): string {
  const { root } = site.config;
  if (route.kind === "404") return route.path === site.notFoundPath ? NOT_FOUND_PATH : "elsewhere";
  // All language roots match, even if one has a static front page and another lists posts.
  if (route.path === root) return "/";
  if ("post" in route) return `post ${translationKeyOf(route.post)} ${route.page} ${route.endpoint}`;
  if (route.kind === "custom-page")
    return route.label === "search" ? route.label : `custom ${withoutRoot(root, route.path)}`;
  const { kind, type, item, scope = {} } = route.archive;
  const values = Object.entries(scope).map(([tag, value]) => `${tag}=${keyOfValue(value)}`);
  return [kind, type?.name ?? (item && translationKeyOf(item)), ...values.sort(), route.page].join(" ");
}

/** False if the `seo.canonical` of a page's post or term names another URL than its own. */
export function isCanonical(route: PageRoute): boolean {
  const item = itemOf(route);
  if (!item?.writtenCanonical) return true;
  const { site, path = route.path, writtenCanonical } = item;
  return decodePath(writtenCanonical) === decodePath((site.config.origin ?? "") + site.url(path));
}

/** Finds a page's counterpart in each language, for `hreflang` links and the language switcher. */
export class Alternates {
  #known: { revision: number; byKey: Map<string, PageRoute[]> } | undefined;

  constructor(
    private readonly site: SiteModel,
    private readonly routes: RouteTable,
  ) {}

  /** A page and its translations, in the config's order of languages. Empty if the site has no `languages`. */
  of(route: PageRoute): PageRoute[] {
    const { site } = this;
    if (!site.hasLanguages) return [];
    const own = editionOf(route, site);
    const all = this.#byKey().get(pageKeyOf(route, own)) ?? [];
    return site.editions.flatMap((edition) =>
      edition === own ? route : (all.find((other) => editionOf(other, site) === edition) ?? []),
    );
  }

  #byKey(): Map<string, PageRoute[]> {
    const { site, routes } = this;
    if (this.#known?.revision !== routes.pageRevision) {
      const byKey = groupBy([...routes.values()].filter(isPage), (route) =>
        pageKeyOf(route, editionOf(route, site)),
      );
      this.#known = { revision: routes.pageRevision, byKey };
    }
    return this.#known.byKey;
  }
}
