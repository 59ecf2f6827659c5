import type { Post } from "../../interface/content.js";
import type { Query } from "../../interface/query.js";
import type { SiteView } from "../../interface/site.js";
import type { Item } from "../../resolve/model/item.js";
import { QueryEngine } from "../../resolve/model/query/engine.js";
import { KeyCheck } from "../../resolve/model/query/keys.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { TermNode } from "../../resolve/model/term.js";
import { Views, withItems } from "../../resolve/model/views.js";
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
import { pageSite } from "./page-site.js";
import { PageRouteView } from "./route-view.js";
import { siteView, withOwnCopies } from "./site-view.js";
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

/** The parts of `it` that return posts and terms, all bound to one set of views. Most pages share one set. */
interface ViewSet {
  readonly views: Views;
  readonly site: SiteView;
  readonly helpers: Helpers;
}

/** Builds the `it` object for one edition's templates, and runs them. */
export class Pages {
  readonly dates: DateFormatter;
  readonly #values: ValueFormatter;
  readonly #queries: QueryEngine;
  /** The edition's menus and their problems. Resolved lazily, because a menu may link to a route that a plugin adds. */
  readonly menus = lazy(() => {
    const problems = new Problems();
    return { byName: resolveMenus(this.tools.site, this.tools.plan, problems), problems: problems.all };
  });
  #knownLinks: SiteLinks | undefined;
  readonly #shared: ViewSet;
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
    this.#shared = this.#viewSetOf(views);
  }

  get site(): SiteView {
    return this.#shared.site;
  }

  query(query: Query | undefined, views = this.#shared.views): Post[] {
    return views.posts(this.#queries.run(withItems(query)));
  }

  /**
   * Renders a page with the shared views if possible. A page of a split post, or one that turns out to repeat an id
   * (two posts with a footnote 1, say), is rendered with views of its own.
   */
  render(route: PageRoute): string {
    const html = isSplitPage(route) ? undefined : this.#run(route, this.#shared);
    if (html !== undefined && !hasAmbiguousFragment(html)) return html;
    const { bodies, views } = this.tools;
    views.copies.reset();
    return this.#run(route, this.#viewSetOf(new Views(new PageBodies(bodies, route), views.copies)));
  }

  renderOutput({ path, template, asPage, label }: OutputRoute): string {
    return this.tools.templates.runFor(path, template, this.#itFor(asPage, this.#shared, label));
  }

  /** Runs a shortcode's template. A body is the same on every page that shows it, so a shortcode gets no `it.route`. */
  runShortcode({ name, attributes, source }: ShortcodeMark, content: string, item: Item): string {
    const { views, site, helpers } = this.#shared;
    return this.tools.templates.runShortcode(name, {
      ...helpers,
      site: withOwnCopies({ ...site, ...this.#siteLinks }, views.copies),
      ...views.ownerOf(item),
      attributes,
      content,
      source,
      embedUrl,
      link: (href: unknown) => this.#link(href, item),
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    });
  }

  routeView(route: PageRoute, views = this.#shared.views, kind?: string): PageRouteView {
    return new PageRouteView({ route, site: this.tools.site, views }, this.tools.plan, this.dates, kind);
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

  #viewSetOf(views: Views): ViewSet {
    const { plan, site } = this.tools;
    const { helpers, words } = site.config;
    return {
      views,
      site: siteView(site, views, {
        data: this.tools.data,
        // The formatter caches by the identity of `field.format`, of which each page has its own copy.
        formatValue: (value, field) => this.#values.format(value, views.copies.originalOf(field)),
      }),
      helpers: {
        // `t` and `asset` come before the site's helpers, so that a site with its own helper of either name keeps it.
        t: translator(site.config, this.#values),
        asset: (name: unknown) => this.#asset(String(name)),
        ...helpers,
        words,
        query: (query?: Query) => this.query(query, views),
        url: (path: unknown = "/") => this.#url(String(path)),
        archiveUrl: (type: string, scope?: Record<string, unknown>) =>
          archiveUrl(site, plan.routes, type, withItems(scope)),
        formatDate: (date: unknown, format?: DateFormat) => this.dates.format(date, format),
      },
    };
  }

  #run(route: PageRoute, viewSet: ViewSet): string {
    const { templates } = this.tools;
    const it = this.#itFor(route, viewSet);
    return templates.run(templates.pick(route, it.route.templates), it);
  }

  #itFor(route: PageRoute, { views, site, helpers }: ViewSet, kind?: string): PageData {
    const archive = "archive" in route ? route.archive : undefined;
    const post = "post" in route ? route.post : undefined;
    const item = itemOf(route);
    const typeName =
      archive?.kind === "home" ? archive.site.config.homeTypes[0] : (archive?.type?.name ?? post?.type);
    const page = { route, site: this.tools.site, views };
    const makeMenus = (): Menus => menusFor(page, this.menus().byName);
    const ownSite = withOwnCopies(pageSite(route.path, site, this.#siteLinks, makeMenus), views.copies);
    const it = {
      site: ownSite,
      route: this.routeView(route, views, kind),
      post: post && views.post(post),
      posts: "archive" in route ? views.posts(postsOnPage(route)) : undefined,
      pagination: paginationOf(route, this.tools.site),
      postType: ownSite.postTypes[typeName ?? ""],
      term: item instanceof TermNode ? views.term(item) : undefined,
      scope: archive?.scope && views.scope(archive.scope),
      image: (image: unknown, options?: ImageOptions) => this.#image(image, options, item),
    };
    return Object.assign(it, helpers);
  }

  #asset(name: string): string {
    const { plan, assets, recorder } = this.tools;
    const { path, routes, warnings } = assets.get(name);
    recorder.add({ usedFiles: routes, problems: warnings });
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
