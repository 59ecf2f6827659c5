import type { FileContent } from "../interface/plugin.js";
import type { Hooks } from "../plugins/hooks.js";
import { keepingChanges } from "../resolve/model/isolation.js";
import type { Item } from "../resolve/model/item.js";
import type { SiteModel } from "../resolve/model/site.js";
import { Views } from "../resolve/model/views.js";
import type { Plan } from "../resolve/routes/plan.js";
import { editionOf, isPage, itemOf, type PageRoute, type Route } from "../resolve/routes/route.js";
import { leavesOf } from "../schema/fields/read.js";
import { Markup } from "../schema/values/source.js";
import type { DataFolder } from "../sources/data/folder.js";
import { SiteError } from "../support/diagnostics/diagnostic.js";
import { Cache, type CacheMode } from "../support/files/cache.js";
import { Bodies } from "./bodies/bodies.js";
import { Links } from "./bodies/links.js";
import type { Progress } from "./markdown/engine.js";
import type { MarkupPipeline } from "./markdown/pipeline.js";
import type { Assets } from "./media/assets.js";
import { Images } from "./media/images.js";
import type { Findings } from "./recording/findings.js";
import { type Recorder, Recording } from "./recording/recorder.js";
import { renderRedirect } from "./redirect-page.js";
import { Pages } from "./templates/pages.js";
import type { Templates } from "./templates/templates.js";

/** A route's content, or the path of a file to copy. */
export type Output = string | Uint8Array | { readonly file: string };

/** What rendering one route gives. A `failure` of a template, a plugin or an image leaves the route without output. */
export type RenderResult = Findings &
  (
    | { readonly output: Output; readonly failure?: undefined }
    | { readonly output?: undefined; readonly failure: SiteError }
  );

export interface RendererOptions {
  readonly root: string;
  readonly cache: CacheMode;
  readonly templates: Templates;
  readonly pipeline: MarkupPipeline;
  readonly hooks: Hooks;
  readonly assets: Assets;
  readonly data: DataFolder;
  readonly recorder: Recorder;
}

function markupsOf(site: SiteModel): Markup[] {
  const values = [...site.posts, ...site.terms, ...site.intros.values()].flatMap((item) => [
    item.entry?.body,
    ...leavesOf(item.writtenFields),
  ]);
  return values.filter((value) => value instanceof Markup);
}

/** Turns any route into its output. Builds and the preview both go through `render`. */
export class Renderer {
  readonly links: Links;
  readonly bodies: Bodies;
  readonly views: Views;
  readonly imageCache: Cache;
  readonly #pages: ReadonlyMap<SiteModel, Pages>;
  readonly #images: Images;
  #converting: Promise<void> | undefined;
  #isConverted = false;

  constructor(
    private readonly plan: Plan,
    private readonly options: RendererOptions,
  ) {
    const { templates, pipeline, hooks, assets, recorder } = options;
    this.imageCache = new Cache(options.root, "images", options.cache);
    const images = new Images(plan, this.imageCache, recorder);
    const links = new Links(plan, images, recorder);
    // A body is cached for all pages, so its shortcodes and filters must not use one page's presenter.
    const forAllPages = (step: () => string): string => this.views.withPresenter(bodies, step);
    const filter = (html: string, item: Item): string =>
      keepingChanges(() => hooks.content(html, this.views.ownerOf(item), item.site.config.language));
    const bodies: Bodies = new Bodies({
      plan,
      pipeline,
      links,
      recorder,
      images,
      runShortcode: (shortcode, content, item) =>
        forAllPages(() => this.pagesOf(item.site).runShortcode(shortcode, content, item)),
      viewOf: (item) => this.views.postOrTerm(item),
      filter: hooks.filtersContent ? (html, item) => forAllPages(() => filter(html, item)) : undefined,
    });
    this.links = links;
    this.#images = images;
    this.bodies = bodies;
    this.views = new Views(bodies);
    const shared = {
      plan,
      templates,
      links,
      recorder,
      bodies,
      assets,
      views: this.views,
      data: options.data.tree(recorder.problems),
      pagesOf: (site: SiteModel) => this.pagesOf(site),
    };
    this.#pages = new Map(plan.site.editions.map((site) => [site, new Pages({ ...shared, site })]));
  }

  pagesOf(site: SiteModel): Pages {
    return this.#pages.get(site) as Pages;
  }

  /**
   * Renders one route, and changes nothing but caches. Routes can be rendered in any order and any number of times, and
   * the caller decides what to do with the used files and problems. Returns a promise only if some step is asynchronous.
   */
  render(route: Route): RenderResult | Promise<RenderResult> {
    if (!this.#isConverted) return this.convertMarkdown().then(() => this.render(route));
    const recording = new Recording(this.options.recorder);
    const succeed = (output: Output): RenderResult => ({ output, ...recording.finish() });
    const fail = (failure: unknown): RenderResult => {
      if (!(failure instanceof SiteError)) throw failure;
      return { failure, ...recording.finish() };
    };
    try {
      const step = (): Output | Promise<Output> => this.#outputOf(route);
      const output = this.#mayAwait(route) ? recording.runAcrossAwaits(step) : recording.run(step);
      return output instanceof Promise ? output.then(succeed, fail) : succeed(output);
    } catch (error) {
      return fail(error);
    }
  }

  /**
   * Converts all Markdown ahead of time if the engine is asynchronous, since templates read bodies synchronously. Runs once.
   * `render` waits for this by itself; code that hands out views outside a render must await it.
   */
  convertMarkdown(onProgress?: Progress): Promise<void> {
    this.#converting ??= this.options.pipeline
      .prepare(() => this.plan.site.editions.flatMap(markupsOf), onProgress)
      .then(() => {
        this.#isConverted = true;
      });
    return this.#converting;
  }

  #mayAwait(route: Route): boolean {
    if (!isPage(route)) return route.kind !== "output" && route.kind !== "redirect";
    return this.options.hooks.filtersPages || (route.kind === "custom-page" && route.generate !== undefined);
  }

  #outputOf(route: Route): Output | Promise<Output> {
    if (isPage(route)) return this.#renderPage(route);
    if (route.kind === "generated") return route.generate();
    if (route.kind === "output") return this.#pagesFor(route).renderOutput(route);
    if (route.kind === "redirect") return renderRedirect(route, editionOf(route, this.plan.site));
    return this.#images.encode(route).then((bytes) => bytes ?? { file: route.absolute });
  }

  #pagesFor(route: Route): Pages {
    return this.pagesOf(editionOf(route, this.plan.site));
  }

  /** Returns a promise only if a plugin generates or filters the page. */
  #renderPage(route: PageRoute): string | Promise<string> {
    if (route.kind === "custom-page" && route.generate)
      return this.#applyPageFilters(route, route.generate());
    const item = itemOf(route);
    if (item) this.bodies.checkItem(item);
    const html = this.#pagesFor(route).render(route);
    return this.options.hooks.filtersPages ? this.#applyPageFilters(route, html) : html;
  }

  async #applyPageFilters(route: PageRoute, pending: FileContent | Promise<FileContent>): Promise<string> {
    const content = await pending;
    const html = typeof content === "string" ? content : new TextDecoder().decode(content);
    const post = "post" in route ? this.views.post(route.post) : undefined;
    const pages = this.#pagesFor(route);
    return this.options.hooks.page(html, pages.routeView(route), post, pages.site.language);
  }
}
