import type { Post } from "../interface/content.js";
import type { Alternate, ArchiveInfo, PageInfo, RouteInfo, Site } from "../interface/site.js";
import type { Renderer } from "../render/renderer.js";
import { alternateViews } from "../render/templates/language-views.js";
import type { Templates } from "../render/templates/templates.js";
import { watch } from "../resolve/model/isolation.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { Views } from "../resolve/model/views.js";
import { isCanonical } from "../resolve/routes/alternates.js";
import type { Plan } from "../resolve/routes/plan.js";
import {
  type Archive,
  editionOf,
  isNoindex,
  isPage,
  kindOf,
  type PageRoute,
  type Route,
  sourceOf,
} from "../resolve/routes/route.js";
import { compareText, lazy, remember } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";

/**
 * An entry of `site.pages`. The costly properties are getters, because there are many pages and most callers need only
 * paths.
 */
class PageEntry implements PageInfo {
  readonly path: string;
  readonly kind: string;
  readonly noindex: boolean;
  readonly #route: PageRoute;
  readonly #views: Views;
  readonly #plan: Plan;

  constructor(route: PageRoute, views: Views, plan: Plan) {
    this.#plan = plan;
    this.path = route.path;
    this.kind = kindOf(route);
    this.noindex = isNoindex(route);
    this.#route = route;
    this.#views = views;
  }

  get isCanonical(): boolean {
    return isCanonical(this.#route);
  }

  get alternates(): Alternate[] {
    return alternateViews(this.#route, this.#plan);
  }

  get post(): Post | undefined {
    return "post" in this.#route ? this.#views.post(this.#route.post) : undefined;
  }
}

function archiveInfo(
  { path, kind, item, type, posts }: Archive,
  feedPath: string | undefined,
  views: Views,
): ArchiveInfo {
  return {
    path,
    kind,
    feedPath,
    source: item?.entry?.source.file,
    title: item?.title ?? type?.label,
    get description() {
      return item ? views.presenter.excerpt(item) : "";
    },
    get posts() {
      return views.posts(posts.toSorted((a, b) => a.rank - b.rank));
    },
  };
}

/** What the build has found so far. */
interface SoFar {
  warnings(): Diagnostic[];
  /** Also finds used files, so that a `page` filter can look up what its page links to. */
  routeAt(path: string): Route | undefined;
}

/** Builds the `Site` object that plugins get and that `loadSite` returns. */
export function publicSite(
  plan: Plan,
  renderer: Renderer,
  templates: Templates,
  { warnings, routeAt }: SoFar,
): Site {
  const { site, routes } = plan;
  const { views } = renderer;
  const infoOf = (route: Route): RouteInfo => ({
    path: route.path,
    kind: kindOf(route),
    source: sourceOf(route) ?? null,
    template: (route.kind === "output" ? route.template : isPage(route) && templates.pick(route)) || null,
    ...(site.hasLanguages && { language: editionOf(route, site).config.language }),
  });
  /** Caches a list until routes are added, because a page filter may read it on every page. Callers hand out copies. */
  function listOfRoutes<T>(make: (all: Route[]) => T[]): () => readonly T[] {
    let known: { revision: number; list: T[] } | undefined;
    return () => {
      if (known?.revision !== routes.revision)
        known = { revision: routes.revision, list: make([...routes.values()]) };
      return known.list;
    };
  }
  const lists = {
    routes: listOfRoutes((all) =>
      all
        .filter((route) => !("absolute" in route))
        .map(infoOf)
        .sort((a, b) => compareText(a.path, b.path)),
    ),
    pages: listOfRoutes((all) => all.filter(isPage)),
    files: listOfRoutes((all) =>
      all.filter(({ kind }) => kind === "generated" || kind === "output").map(({ path }) => path),
    ),
    redirects: listOfRoutes((all) =>
      [...all.filter((route) => route.kind === "redirect"), ...plan.moves].map((move) => ({
        from: move.path,
        to: move.target,
        ...("isTemporary" in move && { temporary: true as const }),
      })),
    ),
  };
  const inLanguages = new Map<SiteModel, Site>();

  /** `own` is the edition whose settings are shown, and `listed` are the editions whose posts and archives are listed. */
  function siteWith(own: SiteModel, listed: readonly SiteModel[]): Site {
    const pages = renderer.pagesOf(own);
    const posts = lazy(() =>
      views.posts(
        listed.length > 1
          ? own.orders.sort(
              listed.flatMap((each) => each.posts),
              ["-date"],
            )
          : own.posts,
      ),
    );
    return Object.freeze<Site>({
      ...pages.site,
      // A plugin's helper may hand these values to a template.
      get params() {
        return watch(pages.site.params);
      },
      get postTypes() {
        return watch(pages.site.postTypes);
      },
      get taxonomies() {
        return watch(pages.site.taxonomies);
      },
      words: own.config.words,
      get posts() {
        return posts().slice();
      },
      get routes() {
        return lists.routes().map((info) => ({ ...info }));
      },
      get pages() {
        return lists.pages().map((route) => new PageEntry(route, views, plan));
      },
      get files() {
        return lists.files().slice();
      },
      get redirects() {
        return lists.redirects().map((redirect) => ({ ...redirect }));
      },
      get archives() {
        const homes = listed.map((each) => plan.homes.get(each) as Archive).reverse();
        const withPages = plan.archives.filter(
          (archive) => listed.includes(archive.site) && !homes.includes(archive),
        );
        return [...withPages, ...homes].map((archive) => {
          // The posts page gets no feed of its own, because it lists the same posts as the site's feed.
          const hasFeed = archive.kind !== "home" || homes.includes(archive);
          return archiveInfo(archive, hasFeed ? archive.feedPath : undefined, views);
        });
      },
      get warnings() {
        return warnings().map((warning) => ({ ...warning }));
      },
      query: (query) => pages.query(query),
      inLanguage(code) {
        const edition = site.inLanguage(code);
        return site.editions.length === 1
          ? whole
          : remember(inLanguages, edition, () => siteWith(edition, [edition]));
      },
      routeAt(path) {
        const route = routeAt(path);
        return route && infoOf(route);
      },
      urlOf: (path) => site.url(path),
      permalinkOf: (path) => (site.config.origin ?? "") + site.url(path),
    });
  }

  const whole = siteWith(site, site.editions);
  return whole;
}
