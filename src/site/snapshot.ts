import type { Site } from "../interface/site.js";
import { builtinPlugins } from "../plugins/builtins/index.js";
import { cmsPlugin } from "../plugins/builtins/sveltia/plugin.js";
import { Hooks } from "../plugins/hooks.js";
import { PluginRoutes } from "../plugins/routes.js";
import type { Progress } from "../render/markdown/engine.js";
import type { MarkupPipeline } from "../render/markdown/pipeline.js";
import type { Assets } from "../render/media/assets.js";
import { Renderer } from "../render/renderer.js";
import type { Templates } from "../render/templates/templates.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { Plan } from "../resolve/routes/plan.js";
import { leavesOf } from "../schema/fields/read.js";
import { Markup } from "../schema/values/source.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import type { DataFolder } from "../sources/data/folder.js";
import type { Diagnostic, Problems } from "../support/diagnostics/diagnostic.js";
import type { CacheMode } from "../support/files/cache.js";
import { warnOfDialects } from "./dialect-warnings.js";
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
  /** The problems so far, as users see them. */
  report(): Diagnostic[];
}

function markupsOf(site: SiteModel): Markup[] {
  const values = [...site.posts, ...site.terms, ...site.intros.values()].flatMap((item) => [
    item.entry?.body,
    ...leavesOf(item.writtenFields),
  ]);
  return values.filter((value) => value instanceof Markup);
}

function declaredBuiltins({ root, plan, templates, problems }: SnapshotParts): DeclaredPlugin[] {
  const { config } = plan.site;
  const cms =
    config.cms && cmsPlugin(config.cms, { root, plan, templateNames: templates.ownNames, problems });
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
  readonly hooks: Hooks;
  readonly site: Site;
  readonly #pluginRoutes: readonly PluginRoutes[];
  #converting: Promise<void> | undefined;

  private constructor(private readonly parts: SnapshotParts) {
    const { root, cache, plan, templates, problems, report } = parts;
    const plugins = [...plan.site.config.plugins, ...declaredBuiltins(parts)];
    this.plan = plan;
    this.templates = templates;
    this.assets = parts.assets;
    this.hooks = new Hooks(plugins, () => this.site);
    this.renderer = new Renderer(plan, { ...parts, hooks: this.hooks }, problems);
    this.site = publicSite(plan, this.renderer, templates, report);
    const tools = { root, cache, plan, problems, site: this.site, templateNames: templates.names };
    this.#pluginRoutes = plugins
      .filter(({ hooks }) => hooks.routes)
      .map((plugin) => new PluginRoutes(plugin, tools));
  }

  /** Lets plugins add their routes, and check the result. */
  static async of(parts: SnapshotParts): Promise<Snapshot> {
    const snapshot = new Snapshot(parts);
    const mayReadBodies = parts.plan.site.config.plugins.some(({ hooks }) => hooks.routes || hooks.check);
    if (mayReadBodies) await snapshot.convert();
    await parts.plan.complete(snapshot.#pluginRoutes.map((routes) => () => routes.additions()));
    snapshot.renderer.settle();
    await snapshot.hooks.check(parts.problems);
    return snapshot;
  }

  /** Converts ahead of time what the Markdown engine cannot on demand. Call it before reading any body. */
  async prepare(onProgress?: Progress): Promise<void> {
    const { plan, pipeline, templates, problems } = this.parts;
    await this.convert(onProgress);
    warnOfDialects(plan.site, pipeline, templates, problems);
  }

  /** After a whole build, what it did not use is of no more use. */
  pruneCaches(): void {
    this.renderer.imageCache.prune();
    for (const routes of this.#pluginRoutes) routes.pruneCache();
  }

  /** The part of `prepare` that one page needs. */
  convert(onProgress?: Progress): Promise<void> {
    this.#converting ??= this.parts.pipeline.prepare(
      () => this.plan.site.editions.flatMap(markupsOf),
      onProgress,
    );
    return this.#converting;
  }
}
