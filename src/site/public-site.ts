import { compareText, lazy } from "../collections.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Post } from "../interface/content.js";
import type { ArchiveInfo, PageInfo, RouteInfo, Site } from "../interface/site.js";
import type { Views } from "../model/views.js";
import type { Renderer } from "../render/renderer.js";
import type { Plan } from "../routes/plan.js";
import {
  type Archive,
  isNoindex,
  isPage,
  kindOf,
  type PageRoute,
  type Route,
  sourceOf,
} from "../routes/route.js";
import type { Templates } from "../templates/templates.js";

/** A site has many pages, and most readers of them want no post. */
class PageEntry implements PageInfo {
  readonly path: string;
  readonly kind: string;
  readonly noindex: boolean;
  readonly #route: PageRoute;
  readonly #views: Views;

  constructor(route: PageRoute, views: Views) {
    this.path = route.path;
    this.kind = kindOf(route);
    this.noindex = isNoindex(route);
    this.#route = route;
    this.#views = views;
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

/** The site as `loadSite` and plugins show it. */
export function publicSite(
  plan: Plan,
  { pages, views }: Renderer,
  templates: Templates,
  warnings: () => Diagnostic[],
): Site {
  const { site, routes } = plan;
  const infoOf = (route: Route): RouteInfo => ({
    path: route.path,
    kind: kindOf(route),
    source: sourceOf(route) ?? null,
    template: (route.kind === "output" ? route.template : isPage(route) && templates.pick(route)) || null,
  });
  /** A list that is made again only once routes have been added, since a filter may ask for it on every page. */
  function listOfRoutes<T>(make: (all: Route[]) => T[]): () => T[] {
    let known: { revision: number; list: T[] } | undefined;
    return () => {
      if (known?.revision !== routes.revision)
        known = { revision: routes.revision, list: make([...routes.values()]) };
      return known.list.slice();
    };
  }
  const posts = lazy(() => views.posts(site.posts));
  const lists = {
    routes: listOfRoutes((all) =>
      all
        .filter((route) => !("absolute" in route))
        .map(infoOf)
        .sort((a, b) => compareText(a.path, b.path)),
    ),
    pages: listOfRoutes((all) => all.filter(isPage).map((route) => new PageEntry(route, views))),
    files: listOfRoutes((all) =>
      all.filter(({ kind }) => kind === "generated" || kind === "output").map(({ path }) => path),
    ),
    redirects: listOfRoutes((all) =>
      [...all.filter((route) => route.kind === "redirect"), ...plan.moves].map(({ path, target }) => ({
        from: path,
        to: target,
      })),
    ),
  };
  return {
    ...pages.site,
    words: site.config.words,
    get posts() {
      return posts().slice();
    },
    get routes() {
      return lists.routes();
    },
    get pages() {
      return lists.pages();
    },
    get files() {
      return lists.files();
    },
    get redirects() {
      return lists.redirects();
    },
    get archives() {
      const withPages = plan.archives.filter((archive) => archive !== plan.home);
      return [...withPages, plan.home].map((archive) => {
        // The posts page lists the same posts as the site's feed.
        const hasFeed = archive.kind !== "home" || archive === plan.home;
        return archiveInfo(archive, hasFeed ? archive.feedPath : undefined, views);
      });
    },
    get warnings() {
      return warnings();
    },
    query: (query) => pages.query(query),
    routeAt(path) {
      const route = routes.get(path);
      return route && infoOf(route);
    },
    urlOf: (path) => site.url(path),
    permalinkOf: (path) => (site.config.origin ?? "") + site.url(path),
  };
}
