import { lazy } from "../collections.js";
import { humanize } from "../config/names.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import { embedUrl } from "../markdown/embeds.js";
import { type Attributes, openTag } from "../markdown/html.js";
import type { ShortcodeMark } from "../markdown/marks.js";
import type { Item } from "../model/item.js";
import { PostNode } from "../model/post.js";
import { QueryEngine } from "../model/query/engine.js";
import { TermNode } from "../model/term.js";
import type { Query } from "../model/types.js";
import type { SiteView } from "../model/view-types.js";
import { templateNames } from "../routes/hierarchy.js";
import { type MenuEntry, resolveMenus } from "../routes/menus.js";
import type { Plan } from "../routes/plan.js";
import { endpointPath, itemOf, type PageRoute, postsOnPage } from "../routes/route.js";
import { decodePath, isExternal, isScriptUrl, splitSuffix } from "../urls.js";
import { archiveUrl } from "./archive-url.js";
import type { Bodies } from "./bodies.js";
import { type DateFormat, DateFormatter } from "./date-format.js";
import type { Links } from "./links.js";
import { breadcrumbsOf, menusFor, paginationOf, titleOf } from "./navigation.js";
import type { Templates } from "./templates.js";
import { siteView } from "./views.js";

export interface PageTools {
  readonly plan: Plan;
  readonly templates: Templates;
  readonly bodies: Bodies;
  readonly links: Links;
  readonly problems: Problems;
}

type ImageOptions = Readonly<Record<string, string | number | undefined>>;

const SITE_STYLESHEET = "/site.css";

/** Gives templates their `it`, and runs them. */
export class Pages {
  readonly site: SiteView;
  readonly queries: QueryEngine;
  readonly dates: DateFormatter;
  readonly #menus: Readonly<Record<string, readonly MenuEntry[]>>;
  readonly #shared: Readonly<Record<string, unknown>>;
  readonly #siteWithLinks: object;

  constructor(private readonly tools: PageTools) {
    const { plan, problems } = tools;
    const { site, routes } = plan;
    const urlIfThere = (path: string): string | undefined => routes.get(path) && site.url(path);
    this.site = siteView(site);
    this.queries = new QueryEngine(site);
    this.dates = new DateFormatter(site.config.language, site.dates);
    this.#menus = resolveMenus(site, routes, problems);
    this.#siteWithLinks = {
      ...this.site,
      feedUrl: urlIfThere("/feed/index.xml"),
      searchUrl: site.config.search ? urlIfThere("/search/") : undefined,
      stylesheetUrl: urlIfThere(SITE_STYLESHEET),
      iconUrl: ["/favicon.svg", "/favicon.ico", "/favicon.png"].map(urlIfThere).find(Boolean),
    };
    this.#shared = {
      ...site.config.helpers,
      words: site.config.words,
      query: (query?: Query) => this.queries.run(query),
      url: (path: unknown = "/") => this.#url(String(path)),
      archiveUrl: (type: string, scope?: Record<string, unknown>) => archiveUrl(plan, type, scope),
      formatDate: (date: unknown, format?: DateFormat) => this.dates.format(date, format),
    };
  }

  render(route: PageRoute): string {
    const { plan, templates, bodies } = this.tools;
    const names = templateNames(route);
    const archive = "archive" in route ? route.archive : undefined;
    const post = "post" in route ? route.post : undefined;
    const item = itemOf(route);
    const typeName =
      archive?.kind === "home" ? plan.site.config.homeTypes[0] : (archive?.type?.name ?? post?.type);
    const menus = lazy(() => menusFor(route, this.#menus));
    const it = {
      ...this.#shared,
      site: {
        ...this.#siteWithLinks,
        get menus() {
          return menus();
        },
      },
      route: this.#routeView(route, names),
      post,
      posts: "archive" in route ? postsOnPage(route) : undefined,
      pagination: paginationOf(route, plan.site),
      postType: this.site.postTypes[typeName ?? ""],
      term: item instanceof TermNode ? item : undefined,
      scope: archive?.scope,
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    };
    bodies.showing = "post" in route && !route.endpoint ? route : undefined;
    try {
      return templates.run(templates.pick(route, names), it);
    } finally {
      bodies.showing = undefined;
    }
  }

  /** A body is the same on every page that shows it, so its shortcodes know nothing of the route. */
  runShortcode({ name, attributes, source }: ShortcodeMark, content: string, item: Item): string {
    return this.tools.templates.runShortcode(name, {
      ...this.#shared,
      site: this.#siteWithLinks,
      post: item instanceof PostNode ? item : undefined,
      term: item instanceof TermNode ? item : undefined,
      attributes,
      content,
      source,
      embedUrl,
      link: (href: unknown) => this.#link(href, item),
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    });
  }

  #routeView(route: PageRoute, templates: readonly string[]): object {
    const { site } = this.tools.plan;
    const url = site.url(route.path);
    const archive = "archive" in route ? route.archive : undefined;
    const post = "post" in route ? route.post : undefined;
    const { dates } = this;
    return {
      kind: route.kind,
      path: route.path,
      url,
      permalink: site.config.origin && site.config.origin + url,
      templates,
      endpoint: "post" in route ? route.endpoint : undefined,
      endpoints:
        post?.definition.endpoints.map((name) => ({
          name,
          title: humanize(name),
          url: site.url(endpointPath(post.path ?? "/", name)),
        })) ?? [],
      feedUrl: archive?.feedPath && site.url(archive.feedPath),
      get title() {
        return titleOf(route, site, dates);
      },
      get description() {
        return itemOf(route)?.excerpt || archive?.type?.description || site.config.description;
      },
      get content() {
        return archive?.item?.content ?? "";
      },
      get breadcrumbs() {
        return breadcrumbsOf(route, site);
      },
    };
  }

  #url(written: string): string {
    if (isExternal(written) || written.startsWith("#")) return written;
    const [path, suffix] = splitSuffix(written);
    return this.tools.plan.site.url(decodePath(path).replace(/^\/?/, "/")) + suffix;
  }

  #link(href: unknown, item: Item): string | undefined {
    if (typeof href !== "string" || href === "" || isScriptUrl(href)) return undefined;
    return this.tools.links.resolve(href, item).url;
  }

  /** An `<img>` for an image, an attachment or a path. */
  #image(image: unknown, options: ImageOptions = {}, item: Item | undefined): string {
    if (!image || isScriptUrl(String(image))) return "";
    const { plan, bodies } = this.tools;
    const { url, alt = "" } =
      typeof image === "object" ? (image as { url?: string; alt?: string }) : { url: undefined };
    const { base } = plan.site.config;
    // An image's own URL has the base path already; a written path does not.
    const src =
      url?.startsWith(`${base}/`) && !isExternal(url) ? url.slice(base.length) : (url ?? String(image));
    const given: Attributes = { src, alt };
    for (const [name, value] of Object.entries(options)) if (value !== undefined) given[name] = String(value);
    return openTag("img", bodies.imageAttributes(given, url === undefined ? item : undefined));
  }
}
