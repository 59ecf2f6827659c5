import type { FileContent } from "../interface/plugin.js";
import type { Hooks } from "../plugins/hooks.js";
import type { SiteModel } from "../resolve/model/site.js";
import { Views } from "../resolve/model/views.js";
import type { Plan } from "../resolve/routes/plan.js";
import type { OutputRoute } from "../resolve/routes/route.js";
import { editionOf, isPage, itemOf, type PageRoute, type Route, sourceOf } from "../resolve/routes/route.js";
import type { DataFolder } from "../sources/data/folder.js";
import { remember } from "../support/collections.js";
import { type Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../support/diagnostics/suggest.js";
import { Cache, type CacheMode } from "../support/files/cache.js";
import { Bodies } from "./bodies/bodies.js";
import { Links } from "./bodies/links.js";
import { Fragments } from "./fragments.js";
import type { MarkupPipeline } from "./markdown/pipeline.js";
import type { Assets } from "./media/assets.js";
import { Images } from "./media/images.js";
import { renderRedirect } from "./redirect-page.js";
import { Pages } from "./templates/pages.js";
import type { Templates } from "./templates/templates.js";

/** A route's bytes, or the file that holds them. */
export type Output = string | Uint8Array | { readonly file: string };

export interface RendererOptions {
  readonly root: string;
  readonly cache: CacheMode;
  readonly templates: Templates;
  readonly pipeline: MarkupPipeline;
  readonly hooks: Hooks;
  readonly assets: Assets;
  readonly data: DataFolder;
}

const NOT_THE_PAGES_FAULT = ["missing-binary", "asset", "data"];

/** Turns any route into its output. Builds and the preview both go through `render`. */
export class Renderer {
  readonly links: Links;
  readonly views: Views;
  readonly fragments: Fragments;
  readonly imageCache: Cache;
  readonly #pages: ReadonlyMap<SiteModel, Pages>;
  readonly #images: Images;
  readonly #bodies: Bodies;
  /** The first page on which each template line failed, and how. */
  readonly #failures = new Map<string, SiteError>();

  constructor(
    private readonly plan: Plan,
    private readonly options: RendererOptions,
    private readonly problems: Problems,
  ) {
    const { templates, pipeline, hooks, assets } = options;
    const links = new Links(plan, problems);
    this.imageCache = new Cache(options.root, "images", options.cache);
    const images = new Images(plan, this.imageCache, problems);
    const bodies = new Bodies({
      plan,
      pipeline,
      links,
      problems,
      images,
      runShortcode: (shortcode, content, item) =>
        this.pagesOf(item.site).runShortcode(shortcode, content, item),
      filter: hooks.filtersContent
        ? (html, item) => hooks.content(html, this.views.ownerOf(item), item.site.config.language)
        : undefined,
    });
    this.links = links;
    this.#images = images;
    this.#bodies = bodies;
    this.views = new Views(
      bodies,
      plan.site.editions.reduce((sum, { posts }) => sum + posts.length, 0),
    );
    const shared = {
      plan,
      templates,
      links,
      problems,
      bodies,
      assets,
      views: this.views,
      data: options.data.tree(problems),
      pagesOf: (site: SiteModel) => this.pagesOf(site),
    };
    this.#pages = new Map(plan.site.editions.map((site) => [site, new Pages({ ...shared, site })]));
    this.fragments = new Fragments({
      routes: plan.routes,
      bodies,
      links,
      problems,
      renderPage: (route) => this.#renderPage(route),
    });
  }

  pagesOf(site: SiteModel): Pages {
    return this.#pages.get(site) as Pages;
  }

  /** Checks what had to wait for the whole table of routes. */
  settle(): void {
    for (const item of this.links.missedEarly) if (item) this.#bodies.forget(item);
    for (const pages of this.#pages.values()) pages.menus();
    this.#warnOfMissingTemplates();
  }

  /** Throws, or rejects with, a `SiteError` where a template, a plugin or an image fails. */
  render(route: Route): Output | Promise<Output> {
    if (isPage(route)) return this.#renderPage(route);
    if (route.kind === "generated") return route.generate();
    if (route.kind === "output") return this.#renderOutput(route);
    if (route.kind === "redirect") return renderRedirect(route, editionOf(route, this.plan.site));
    return this.#images.encode(route).then((bytes) => bytes ?? { file: route.absolute });
  }

  #pagesFor(route: Route): Pages {
    return this.pagesOf(editionOf(route, this.plan.site));
  }

  #renderOutput(route: OutputRoute): string {
    try {
      return this.#pagesFor(route).renderOutput(route);
    } catch (error) {
      throw error instanceof SiteError ? this.#onPage(error, route) : error;
    }
  }

  /** It is a promise only where a plugin has a say. */
  #renderPage(route: PageRoute): string | Promise<string> {
    const refuse = (error: unknown): never => {
      throw error instanceof SiteError ? this.#onPage(error, route) : error;
    };
    try {
      if (route.kind === "custom-page" && route.generate)
        return this.#filtered(route, route.generate()).catch(refuse);
      const item = itemOf(route);
      if (item) this.#bodies.visit(item);
      const html = this.#pagesFor(route).render(route);
      return this.options.hooks.filtersPages ? this.#filtered(route, html).catch(refuse) : html;
    } catch (error) {
      return refuse(error);
    }
  }

  async #filtered(route: PageRoute, making: FileContent | Promise<FileContent>): Promise<string> {
    const made = await making;
    const html = typeof made === "string" ? made : new TextDecoder().decode(made);
    const post = "post" in route ? this.views.post(route.post) : undefined;
    const pages = this.#pagesFor(route);
    return this.options.hooks.page(html, pages.routeView(route), post, pages.site.language);
  }

  /** A template that fails on a thousand pages is one problem. */
  #onPage(error: SiteError, route: Route): SiteError {
    return remember(this.#failures, error.message, () => {
      const source = sourceOf(route);
      if (error.diagnostics.some(({ code }) => NOT_THE_PAGES_FAULT.includes(code))) return error;
      const page = ` (on ${route.path}${source ? `, from ${source}` : ""})`;
      return new SiteError(
        error.diagnostics.map((diagnostic) => ({ ...diagnostic, message: diagnostic.message + page })),
      );
    });
  }

  #warnOfMissingTemplates(): void {
    const { templates } = this.options;
    for (const { entry } of this.plan.site.editions.flatMap(({ posts }) => posts)) {
      const original = entry.translation?.original;
      if (original?.kind === "post" && original.template === entry.template) continue;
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
