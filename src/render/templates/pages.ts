import type { Post } from "../../interface/content.js";
import type { Query } from "../../interface/query.js";
import type { SiteView } from "../../interface/site.js";
import { undoingChanges, watch } from "../../resolve/model/isolation.js";
import type { Item } from "../../resolve/model/item.js";
import { QueryEngine } from "../../resolve/model/query/engine.js";
import { KeyCheck } from "../../resolve/model/query/keys.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { TermNode } from "../../resolve/model/term.js";
import { type Views, withItems } from "../../resolve/model/views.js";
import { resolveMenus } from "../../resolve/routes/menus.js";
import type { Plan } from "../../resolve/routes/plan.js";
import type { OutputRoute } from "../../resolve/routes/route.js";
import { isSplitPage, itemOf, type PageRoute, postsOnPage } from "../../resolve/routes/route.js";
import { lazy } from "../../support/collections.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import { hasAmbiguousFragment } from "../../support/html/anchors.js";
import { type Attributes, openTag } from "../../support/html/escape.js";
import { decodePath, isExternal, isScriptUrl, splitSuffix } from "../../support/urls.js";
import type { Bodies } from "../bodies/bodies.js";
import type { LinkOptions, Links } from "../bodies/links.js";
import { PageBodies } from "../bodies/page-bodies.js";
import { embedUrl } from "../markdown/embeds.js";
import type { ShortcodeMark } from "../markdown/marks.js";
import type { Assets } from "../media/assets.js";
import type { Recorder } from "../recording/recorder.js";
import { archiveUrl } from "./archive-url.js";
import { type DateFormat, DateFormatter } from "./date-format.js";
import { menusFor, paginationOf } from "./navigation.js";
import { pageSite, shortcodeSite } from "./page-site.js";
import { PageRouteView } from "./route-view.js";
import { siteView } from "./site-view.js";
import type { Helpers, ImageOptions, Menus, PageData, SiteLinks } from "./template-data.js";
import type { Templates } from "./templates.js";
import { translator } from "./translate.js";
import { ValueFormatter } from "./value-format.js";

export interface PageTools {
  readonly plan: Plan;
  readonly site: SiteModel;
  /** Returns the `Pages` of another edition. */
  pagesOf(site: SiteModel): Pages;
  readonly templates: Templates;
  readonly bodies: Bodies;
  readonly links: Links;
  readonly views: Views;
  readonly assets: Assets;
  readonly data: SiteView["data"];
  readonly recorder: Recorder;
}

const SITE_STYLESHEET = "/site.css";

/** Builds the `it` object for one edition's templates, and runs them. */
export class Pages {
  readonly site: SiteView;
  readonly dates: DateFormatter;
  readonly #values: ValueFormatter;
  readonly #queries: QueryEngine;
  /** The edition's menus and their problems. Resolved lazily, because a menu may link to a route that a plugin adds. */
  readonly menus = lazy(() => {
    const problems = new Problems();
    return { byName: resolveMenus(this.tools.site, this.tools.plan, problems), problems: problems.all };
  });
  #knownLinks: SiteLinks | undefined;
  readonly #helpers: Helpers;
  readonly #fromTemplate: LinkOptions = { origin: () => this.tools.templates.placeOfCall() };

  constructor(private readonly tools: PageTools) {
    const { site, recorder, views, bodies, templates } = tools;
    const keys = new KeyCheck(site);
    this.#queries = new QueryEngine(site, {
      // Query indexes read field values once, for whichever page asks first. Those values are only compared and never
      // shown, so their used files and problems belong to no page.
      presenter: {
        field: (markup, item) => recorder.unrecorded(() => bodies.field(markup, item)),
        image: (source, item) => recorder.unrecorded(() => bodies.image(source, item)),
        file: (source, item) => recorder.unrecorded(() => bodies.file(source, item)),
      },
      engineOf: (other) => tools.pagesOf(other).#queries,
      onKey(key, use) {
        const problem = keys.problemWith(key, use);
        const place = problem && templates.placeOfCall();
        if (place) recorder.problems.warn({ ...problem, ...place });
      },
    });
    this.dates = new DateFormatter(site.config.language, site.dates);
    this.#values = new ValueFormatter(site.config.language, site.config.words, this.dates);
    this.site = siteView(site, views, {
      data: tools.data,
      formatValue: (value, field) => this.#values.format(value, field),
    });
    this.#helpers = this.#makeHelpers();
  }

  query(query: Query | undefined): Post[] {
    return this.tools.views.posts(this.#queries.run(withItems(query)));
  }

  /**
   * Renders a page with the shared bodies if possible. A page of a split post, or one that turns out to repeat an id
   * (two posts with a footnote 1, say), is rendered with a presenter of its own.
   */
  render(route: PageRoute): string {
    const html = isSplitPage(route) ? undefined : this.#run(route);
    if (html !== undefined && !hasAmbiguousFragment(html)) return html;
    const { bodies, views } = this.tools;
    return views.withPresenter(new PageBodies(bodies, route), () => this.#run(route));
  }

  renderOutput({ path, template, asPage, label }: OutputRoute): string {
    return undoingChanges(() => this.tools.templates.runFor(path, template, this.#itFor(asPage, label)));
  }

  /** Runs a shortcode's template. A body is the same on every page that shows it, so a shortcode gets no `it.route`. */
  runShortcode({ name, attributes, source }: ShortcodeMark, content: string, item: Item): string {
    return this.tools.templates.runShortcode(name, {
      ...this.#helpers,
      site: shortcodeSite(this.site, this.#siteLinks),
      ...this.tools.views.ownerOf(item),
      attributes,
      content,
      source,
      embedUrl,
      link: (href: unknown) => this.#link(href, item),
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    });
  }

  routeView(route: PageRoute, kind?: string): PageRouteView {
    const { site, views, plan } = this.tools;
    return new PageRouteView({ route, site, views }, plan, this.dates, kind);
  }

  get #siteLinks(): SiteLinks {
    if (this.#knownLinks) return this.#knownLinks;
    const { site } = this.tools;
    const { routes, isComplete, homes } = this.tools.plan;
    const { root, search } = site.config;
    const feedPath = homes.get(site)?.feedPath;
    const urlIfThere = (path: string): string | undefined => routes.get(path) && site.url(path);
    const links = {
      feedUrl: feedPath ? site.url(feedPath) : urlIfThere(`${root}feed/index.xml`),
      searchUrl: search ? site.url(`${root}${site.slugFor("search")}/`) : undefined,
      stylesheetUrl: urlIfThere(SITE_STYLESHEET),
      iconUrl: ["/favicon.svg", "/favicon.ico", "/favicon.png"].map(urlIfThere).find(Boolean),
    };
    if (isComplete) this.#knownLinks = links;
    return links;
  }

  #makeHelpers(): Helpers {
    const { plan, site } = this.tools;
    const { helpers, words } = site.config;
    return {
      // These three come before the site's helpers, so that a site with its own helper of the same name keeps it.
      t: translator(site.config, this.#values),
      asset: (name: unknown) => this.#asset(String(name)),
      addDays: (date: unknown, days: number) => this.dates.addDays(date, days),
      ...helpers,
      words,
      query: (query?: Query) => this.query(query),
      url: (path: unknown = "/") => this.#url(String(path)),
      archiveUrl: (type: string, scope?: Record<string, unknown>) =>
        archiveUrl(site, plan.routes, type, withItems(scope)),
      formatDate: (date: unknown, format?: DateFormat) => this.dates.format(date, format),
    };
  }

  #run(route: PageRoute): string {
    const { templates } = this.tools;
    return undoingChanges(() => {
      const it = this.#itFor(route);
      return templates.run(templates.pick(route, it.route.templates), it);
    });
  }

  #itFor(route: PageRoute, kind?: string): PageData {
    const { views } = this.tools;
    const archive = "archive" in route ? route.archive : undefined;
    const post = "post" in route ? route.post : undefined;
    const item = itemOf(route);
    const typeName =
      archive?.kind === "home" ? archive.site.config.homeTypes[0] : (archive?.type?.name ?? post?.type);
    const page = { route, site: this.tools.site, views };
    const makeMenus = (): Menus => menusFor(page, this.menus().byName);
    const it = {
      site: pageSite(route.path, this.site, this.#siteLinks, makeMenus),
      route: this.routeView(route, kind),
      post: post && views.post(post),
      posts: "archive" in route ? views.posts(postsOnPage(route)) : undefined,
      pagination: paginationOf(route, this.tools.site),
      postType: watch(this.site.postTypes[typeName ?? ""]),
      term: item instanceof TermNode ? views.term(item) : undefined,
      scope: archive?.scope && views.scope(archive.scope),
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    };
    return Object.assign(it, this.#helpers);
  }

  #asset(name: string): string {
    const { plan, assets, recorder } = this.tools;
    const { path, routes, warnings, unbuilt } = assets.get(name);
    const isOnSite = (target: string): boolean => plan.isUndecided(target) || !!plan.routes.linkedAs(target);
    const deadUrls = unbuilt.filter(({ target }) => !isOnSite(target)).map(({ warning }) => warning);
    recorder.add({ usedFiles: routes, problems: [...warnings, ...deadUrls] });
    return plan.site.url(path);
  }

  #url(written: string): string {
    if (isExternal(written) || written.startsWith("#")) return written;
    const [path, suffix] = splitSuffix(written);
    return this.tools.plan.site.url(decodePath(path).replace(/^\/?/, "/")) + suffix;
  }

  #link(href: unknown, item: Item): string | undefined {
    if (typeof href !== "string" || href === "" || isScriptUrl(href)) return undefined;
    return this.tools.links.resolve(href, item, this.#fromTemplate).url;
  }

  /** `it.image`: an `<img>` tag for an image, an attachment or a path. */
  #image(image: unknown, options: ImageOptions = {}, item: Item | undefined): string {
    if (!image || isScriptUrl(String(image))) return "";
    const { plan, bodies } = this.tools;
    const { url, alt = "" } =
      typeof image === "object" ? (image as { url?: string; alt?: string }) : { url: undefined };
    const { base } = plan.site.config;
    // The `url` of an image object already has the base path, while a path that an author wrote does not.
    const src =
      url?.startsWith(`${base}/`) && !isExternal(url) ? url.slice(base.length) : (url ?? String(image));
    const given: Attributes = { src, alt };
    for (const [name, value] of Object.entries(options)) if (value !== undefined) given[name] = String(value);
    // The link of an image object was checked when the object was made, so only a written path is checked here.
    const attributes =
      url === undefined
        ? bodies.imageAttributes(given, item, this.#fromTemplate)
        : bodies.imageAttributes(given, undefined);
    return openTag("img", attributes);
  }
}
