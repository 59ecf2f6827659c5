import type { Site } from "../interface/site.js";
import { builtinPlugins } from "../plugins/builtins/index.js";
import { cmsPlugin } from "../plugins/builtins/sveltia/plugin.js";
import { Hooks } from "../plugins/hooks.js";
import { PluginRoutes } from "../plugins/routes.js";
import { Fragments } from "../render/fragments.js";
import type { Progress } from "../render/markdown/engine.js";
import type { MarkupPipeline } from "../render/markdown/pipeline.js";
import type { Assets } from "../render/media/assets.js";
import { Recorder } from "../render/recording/recorder.js";
import { type Output, Renderer } from "../render/renderer.js";
import type { Templates } from "../render/templates/templates.js";
import type { Plan } from "../resolve/routes/plan.js";
import type { Route } from "../resolve/routes/route.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import type { DataFolder } from "../sources/data/folder.js";
import type { Diagnostic, Problems } from "../support/diagnostics/diagnostic.js";
import type { CacheMode } from "../support/files/cache.js";
import { Collector } from "./collector.js";
import { warnOfDialects } from "./dialect-warnings.js";
import { warnOfMissingTemplates } from "./missing-templates.js";
import { publicSite } from "./public-site.js";

export interface SnapshotParts {
  readonly root: string;
  readonly cache: CacheMode;
  readonly plan: Plan;
  readonly templates: Templates;
  readonly pipeline: MarkupPipeline;
  readonly assets: Assets;
  readonly data: DataFolder;
  readonly problems: Problems;
  /** Returns the problems found so far, in the form that users see. */
  report(): Diagnostic[];
}

function declaredBuiltins({ root, plan, templates, problems }: SnapshotParts): DeclaredPlugin[] {
  const { config } = plan.site;
  const cms =
    config.cms && cmsPlugin(config.cms, { root, plan, templateNames: templates.standaloneNames(), problems });
  return [...(cms ? [cms] : []), ...builtinPlugins(config)].map((hooks) => ({
    name: hooks.name,
    hooks,
    isBuiltIn: true,
    locate: () => config.locate(hooks.name),
    placeOf: () => undefined,
  }));
}

/** The whole site at one moment, resolved and ready to render. */
export class Snapshot {
  readonly plan: Plan;
  readonly templates: Templates;
  readonly assets: Assets;
  readonly renderer: Renderer;
  readonly collector: Collector;
  readonly fragments: Fragments;
  readonly site: Site;
  readonly #pluginRoutes: readonly PluginRoutes[];
  readonly #hooks: Hooks;

  private constructor(private readonly parts: SnapshotParts) {
    const { root, cache, plan, templates, problems, report } = parts;
    const plugins = [...plan.site.config.plugins, ...declaredBuiltins(parts)];
    this.plan = plan;
    this.templates = templates;
    this.assets = parts.assets;
    this.#hooks = new Hooks(plugins, () => this.site);
    this.collector = new Collector(plan, problems);
    const recorder = new Recorder(plan, (findings) => this.collector.add(findings));
    this.renderer = new Renderer(plan, { ...parts, hooks: this.#hooks, recorder });
    this.fragments = new Fragments({
      routes: plan.routes,
      bodies: this.renderer.bodies,
      problems,
      renderPage: (route) => this.renderAndCollect(route),
    });
    this.site = publicSite(plan, this.renderer, templates, {
      warnings: report,
      routeAt: (path) => this.routeAt(path) ?? recorder.active?.usedFileAt(path),
    });
    // A plugin's `render` function may call `warn`, and that warning belongs to the route being rendered.
    const tools = {
      root,
      cache,
      plan,
      problems: recorder.problems,
      site: this.site,
      templateNames: templates.names,
    };
    this.#pluginRoutes = plugins
      .filter(({ hooks }) => hooks.routes)
      .map((plugin) => new PluginRoutes(plugin, tools));
  }

  /** Creates a snapshot: plugins add their routes, and then menus, template names and plugins' checks are validated. */
  static async of(parts: SnapshotParts): Promise<Snapshot> {
    const { plan, templates, problems } = parts;
    const snapshot = new Snapshot(parts);
    const { renderer, collector } = snapshot;
    const mayReadBodies = plan.site.config.plugins.some(({ hooks }) => hooks.routes || hooks.check);
    if (mayReadBodies) await renderer.convertMarkdown();
    await plan.complete(snapshot.#pluginRoutes.map((routes) => () => routes.additions()));
    collector.usedFiles.addWaiting();
    for (const edition of plan.site.editions) problems.addAll(renderer.pagesOf(edition).menus().problems);
    warnOfMissingTemplates(plan.site, templates, problems);
    await snapshot.#hooks.check(problems);
    return snapshot;
  }

  /** Renders a route, and collects its used files and problems. Throws, or rejects with, a `SiteError` if it fails. */
  renderAndCollect(route: Route): Output | Promise<Output> {
    const result = this.renderer.render(route);
    return result instanceof Promise
      ? result.then((resolved) => this.collector.take(route, resolved))
      : this.collector.take(route, result);
  }

  /** The planned route at a path, or else a file that the pages rendered so far have used. */
  routeAt(path: string): Route | undefined {
    return this.plan.routes.get(path) ?? this.collector.usedFiles.get(path);
  }

  /** The planned routes, and then the used files. A live iterator: it visits files that are collected meanwhile. */
  *allRoutes(): Generator<Route, void> {
    yield* this.plan.routes.values();
    yield* this.collector.usedFiles.values();
  }

  /** Generates the late folders that may hold `path`, or without a path all of them. Rejects if one fails. */
  async makeLateFolders(path?: string): Promise<void> {
    if (path !== undefined && !this.plan.isUndecided(path)) return;
    await this.renderer.convertMarkdown();
    await this.plan.makeFolders(path);
    this.collector.usedFiles.addWaiting();
  }

  /** Checks the `#fragment`s of the links that were collected since the last call. */
  async checkFragments(): Promise<void> {
    const { fragmentLinks } = this.collector;
    await this.fragments.check(fragmentLinks.values());
    fragmentLinks.clear();
  }

  /** Converts all Markdown, and warns of syntax that the site's Markdown options do not enable. */
  async checkMarkdown(onProgress?: Progress): Promise<void> {
    const { plan, pipeline, templates, problems } = this.parts;
    await this.renderer.convertMarkdown(onProgress);
    warnOfDialects(plan.site, pipeline, templates, problems);
  }

  /** Runs plugins' `done` hooks. Rendering is over, so the used files join the table for `site.files` and `site.routes`. */
  async runDoneHooks(out: string): Promise<void> {
    for (const file of this.collector.usedFiles.values()) this.plan.routes.add(file);
    await this.#hooks.done(out);
  }

  /** Removes cached images and plugin values that this snapshot did not use. Only valid after a full build. */
  pruneCaches(): void {
    this.renderer.imageCache.prune();
    for (const routes of this.#pluginRoutes) routes.pruneCache();
  }
}
