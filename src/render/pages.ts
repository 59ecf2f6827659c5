import { lazy } from "../collections.js";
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
import { type MenuEntry, resolveMenus } from "../routes/menus.js";
import type { Plan } from "../routes/plan.js";
import { itemOf, type PageRoute, postsOnPage } from "../routes/route.js";
import { decodePath, isExternal, isScriptUrl, splitSuffix } from "../urls.js";
import { archiveUrl } from "./archive-url.js";
import type { Bodies } from "./bodies.js";
import { type DateFormat, DateFormatter } from "./date-format.js";
import type { Links } from "./links.js";
import { type MenuItem, menusFor, paginationOf } from "./navigation.js";
import { RouteView } from "./route-view.js";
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
  /** With the menus of the page that is being rendered. */
  readonly #siteForPages: object;
  #currentMenus: () => Record<string, MenuItem[]> = () => ({});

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
    this.#siteForPages = Object.defineProperty({ ...this.#siteWithLinks }, "menus", {
      enumerable: true,
      get: () => this.#currentMenus(),
    });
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
    const archive = "archive" in route ? route.archive : undefined;
    const post = "post" in route ? route.post : undefined;
    const item = itemOf(route);
    const typeName =
      archive?.kind === "home" ? plan.site.config.homeTypes[0] : (archive?.type?.name ?? post?.type);
    const view = new RouteView(route, plan.site, this.dates);
    const it = {
      site: this.#siteForPages,
      route: view,
      post,
      posts: "archive" in route ? postsOnPage(route) : undefined,
      pagination: paginationOf(route, plan.site),
      postType: this.site.postTypes[typeName ?? ""],
      term: item instanceof TermNode ? item : undefined,
      scope: archive?.scope,
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    };
    this.#currentMenus = lazy(() => menusFor(route, this.#menus));
    bodies.showing = "post" in route && !route.endpoint ? route : undefined;
    try {
      return templates.run(templates.pick(route, view.templates), Object.assign(it, this.#shared));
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
