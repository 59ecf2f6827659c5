import { lazy, remember } from "../collections.js";
import { type Problems, SiteError } from "../diagnostics/diagnostic.js";
import { closest, didYouMean } from "../diagnostics/suggest.js";
import { Cache, type CacheMode } from "../files/cache.js";
import { anchorFor, anchorsOf, needsNoAnchor } from "../html/anchors.js";
import type { MarkupPipeline } from "../markdown/pipeline.js";
import { Images } from "../media/images.js";
import { Views } from "../model/views.js";
import type { Plan } from "../routes/plan.js";
import { isPage, itemOf, type PageRoute, type Route, sourceOf } from "../routes/route.js";
import { decodePath } from "../urls.js";
import { planApi } from "./api.js";
import { Bodies } from "./bodies.js";
import { planCrawlerFiles } from "./crawlers.js";
import { renderFeed } from "./feed.js";
import { Links, placeOfLink } from "./links.js";
import { Pages } from "./pages.js";
import { planHostRules, renderRedirect } from "./redirects.js";
import { searchIndexRoutes } from "./search.js";
import type { Templates } from "./templates.js";

/** A route's bytes, or the file that holds them. */
export type Output = string | Uint8Array | { readonly file: string };

export interface RendererOptions {
  readonly root: string;
  readonly cache: CacheMode;
  readonly templates: Templates;
  readonly pipeline: MarkupPipeline;
  /** The site's own `_redirects` file. */
  readonly hostRules: string | undefined;
}

/** Turns any route into its output. Builds and the preview both go through `render`. */
export class Renderer {
  readonly pages: Pages;
  readonly links: Links;
  readonly views: Views;
  readonly imageCache: Cache;
  readonly #images: Images;
  readonly #bodies: Bodies;
  readonly #anchors = new Map<Route, ReadonlySet<string> | undefined>();
  /** The first page on which each template line failed, and how. */
  readonly #failures = new Map<string, SiteError>();

  constructor(
    private readonly plan: Plan,
    private readonly options: RendererOptions,
    private readonly problems: Problems,
  ) {
    const { templates, pipeline } = options;
    const links = new Links(plan, problems);
    this.links = links;
    this.imageCache = new Cache(options.root, "images", options.cache);
    this.#images = new Images(plan, this.imageCache, problems);
    this.#bodies = new Bodies({
      plan,
      pipeline,
      links,
      problems,
      images: this.#images,
      runShortcode: (shortcode, content, item) => this.pages.runShortcode(shortcode, content, item),
    });
    this.views = new Views(this.#bodies, plan.site.posts.length);
    planCrawlerFiles(plan);
    planApi(plan, this.views);
    planHostRules(plan, options.hostRules);
    this.pages = new Pages({ plan, templates, links, problems, bodies: this.#bodies, views: this.views });
    this.#warnOfMissingTemplates();
  }

  /** Throws a `SiteError` where a template or an image fails. Only files are rendered asynchronously. */
  render(route: Route): Output | Promise<Output> {
    if (isPage(route)) return this.renderPage(route);
    if ("generate" in route) return route.generate();
    if (route.kind === "feed") return renderFeed(route, this.plan.site, this.views);
    if (route.kind === "redirect") return renderRedirect(route, this.plan.site);
    return this.#images.encode(route).then((bytes) => bytes ?? { file: route.absolute });
  }

  renderPage(route: PageRoute): string {
    try {
      const item = itemOf(route);
      if (item) this.#bodies.visit(item);
      return this.pages.render(route);
    } catch (error) {
      throw error instanceof SiteError ? this.#onPage(error, route) : error;
    }
  }

  /** Adds the routes of the search index, which takes every body. */
  readonly indexForSearch = lazy(async () => {
    if (!this.plan.site.config.search) return;
    const cache = new Cache(this.options.root, "search", this.options.cache);
    for (const route of await searchIndexRoutes(this.plan.site, this.views, cache, this.problems))
      this.plan.routes.add(route);
  });

  /** Warns of the links met so far whose fragment is not on their page. */
  checkFragments(): void {
    for (const { route, fragment, source, href } of this.links.fragments.values()) {
      if (this.hasAnchor(route, fragment) || !this.links.mayWarn(source, href)) continue;
      const message = `The page ${route.path} has nothing with the id "${decodePath(fragment)}".`;
      this.problems.warn({
        code: "dead-fragment",
        ...placeOfLink(source, href),
        message,
        hint: this.anchorHint(route, fragment),
      });
    }
    this.links.fragments.clear();
  }

  /** True also where that cannot be known, as in a PDF. */
  hasAnchor(route: Route, fragment: string): boolean {
    const anchors = needsNoAnchor(fragment) ? undefined : this.#anchorsOf(route);
    return !anchors || anchorFor(fragment, anchors) !== undefined;
  }

  anchorHint(route: Route, fragment: string): string {
    const meant = closest(decodePath(fragment), this.#anchorsOf(route) ?? []);
    return didYouMean(meant && `#${meant}`) ?? "A heading's id is its text in lower case, with - for spaces.";
  }

  #anchorsOf(route: Route): ReadonlySet<string> | undefined {
    const page = route.kind === "redirect" ? this.plan.routes.get(route.target) : route;
    if (!page || !isPage(page)) return undefined;
    return remember(this.#anchors, page, () =>
      this.problems.attempt(() => {
        const inBody = "post" in page && page.post.entry.pages === 1 ? this.#bodies.anchors(page.post) : [];
        return structuredClone(new Set([...inBody, ...anchorsOf(this.renderPage(page))]));
      }),
    );
  }

  /** A template that fails on a thousand pages is one problem. */
  #onPage(error: SiteError, route: PageRoute): SiteError {
    return remember(this.#failures, error.message, () => {
      const source = sourceOf(route);
      if (error.diagnostics.some(({ code }) => code === "missing-binary")) return error;
      const page = ` (on ${route.path}${source ? `, from ${source}` : ""})`;
      return new SiteError(
        error.diagnostics.map((diagnostic) => ({ ...diagnostic, message: diagnostic.message + page })),
      );
    });
  }

  #warnOfMissingTemplates(): void {
    const { templates } = this.options;
    for (const { entry } of this.plan.site.posts) {
      if (entry.template === undefined || templates.isOwn(entry.template)) continue;
      this.problems.warn({
        code: "missing-template",
        ...entry.source.placeOfKey("template"),
        message: `There is no template "${entry.template}", so the next in line is used.`,
        hint:
          didYouMean(closest(entry.template, templates.ownNames)) ?? `Add templates/${entry.template}.eta.`,
      });
    }
  }
}
