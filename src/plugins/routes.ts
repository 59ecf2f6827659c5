import { statSync } from "node:fs";
import type { FileContent, PluginRoute, RoutesContext } from "../interface/plugin.js";
import type { Site } from "../interface/site.js";
import { asOutput } from "../resolve/routes/outputs.js";
import type { Addition, Plan } from "../resolve/routes/plan.js";
import type { CustomPageRoute, Generate, GeneratedRoute, Maker, Route } from "../resolve/routes/route.js";
import { whyNoSitePath } from "../resolve/routes/table.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import { absolutePathOf } from "../sources/config/plugins/declare.js";
import { slugOf } from "../sources/content/slugify.js";
import { isRecord, lazy } from "../support/collections.js";
import { fail, type Problems } from "../support/diagnostics/diagnostic.js";
import { closest, didYouMean, suggest } from "../support/diagnostics/suggest.js";
import { Cache, type CacheMode, cacheKey } from "../support/files/cache.js";
import { readText } from "../support/files/decode.js";
import { relativeName } from "../support/files/paths.js";
import { isPagePath, pagePath } from "../support/urls.js";
import { callPlugin, kindOfValue, pluginProblem, RepeatedCalls, reporterFor } from "./calls.js";
import { sourceNameOf } from "./load.js";

const CONTENT_KEYS = ["template", "render", "file", "files"];
const KEYS = [
  "path",
  "kind",
  "source",
  "existing",
  "title",
  "description",
  "data",
  "noindex",
  ...CONTENT_KEYS,
];
const TEXT = { test: (value: unknown) => typeof value === "string", hint: "text" };
const OPTIONS = {
  kind: TEXT,
  source: TEXT,
  description: TEXT,
  noindex: { test: (value: unknown) => typeof value === "boolean", hint: "true or false" },
  existing: { test: (value: unknown) => value === "keep" || value === "extend", hint: '"keep" or "extend"' },
};
const HOW_TO_RETURN = 'Return a list of routes: [{ path: "/events.json", render: () => "[]" }].';

export interface RouteTools {
  readonly root: string;
  readonly cache: CacheMode;
  readonly plan: Plan;
  readonly site: Site;
  /** The names of all templates, including the built-in ones. */
  readonly templateNames: readonly string[];
  readonly problems: Problems;
}

/** Runs one plugin's `routes` hook, validates the result, and turns it into additions to the plan. */
export class PluginRoutes {
  readonly #cache: () => Cache;
  readonly #inPlugin = lazy(() => this.plugin.locate("routes"));
  readonly #renders: RepeatedCalls;
  #hasCached = false;

  constructor(
    private readonly plugin: DeclaredPlugin,
    private readonly tools: RouteTools,
  ) {
    const folder = plugin.isBuiltIn
      ? plugin.name
      : `plugin-${slugOf(plugin.name)}-${tools.plan.site.config.plugins.indexOf(plugin)}`;
    this.#cache = lazy(() => new Cache(tools.root, folder, tools.cache));
    this.#renders = new RepeatedCalls(plugin, "routes");
  }

  async additions(): Promise<Addition[]> {
    const { plugin } = this;
    const { site, problems } = this.tools;
    const context: RoutesContext = {
      site,
      cache: (key, make) => this.#cached(key, make),
      ...reporterFor(plugin, "routes", problems),
    };
    try {
      const given: unknown = (await callPlugin(plugin, "routes", () => plugin.hooks.routes?.(context))) ?? [];
      if (!Array.isArray(given))
        return this.#refuse(`returned ${kindOfValue(given)} from routes.`, HOW_TO_RETURN);
      return given.flatMap((route) => problems.attempt(() => this.#toAddition(this.#checked(route))) ?? []);
    } catch (error) {
      problems.recover(error);
      return [];
    }
  }

  /** Removes the plugin's cached values that this run did not ask for. */
  pruneCache(): void {
    if (this.#hasCached) this.#cache().prune();
  }

  async #cached<T>(name: string, make: () => T | Promise<T>): Promise<T> {
    this.#hasCached = true;
    const key = cacheKey(this.plugin.name, name);
    const stored = this.#cache().read(key)?.toString();
    const json = stored ?? JSON.stringify((await make()) ?? null);
    if (stored === undefined) this.#cache().write(key, Buffer.from(json));
    return JSON.parse(json);
  }

  #refuse(fault: string, hint: string): never {
    return fail(pluginProblem(this.plugin, "routes", fault, hint));
  }

  #checkedPath(path: string): string {
    const fault = whyNoSitePath(path);
    const hint =
      'Write a path from the site\'s root, such as "/events/all.json". slugify makes text safe for one.';
    return fault ? this.#refuse(`has a route whose path, "${path}", ${fault}.`, hint) : path.normalize("NFC");
  }

  #checked(route: unknown): PluginRoute {
    if (!isRecord(route) || typeof route.path !== "string")
      return this.#refuse("has a route with no path.", HOW_TO_RETURN);
    const path = this.#checkedPath(route.path);
    const unknown = Object.keys(route).find((key) => !KEYS.includes(key));
    if (unknown)
      this.#refuse(`has an unknown key, "${unknown}", in its route ${path}.`, suggest(unknown, KEYS));
    for (const [key, isRight] of Object.entries(OPTIONS)) {
      if (route[key] !== undefined && !isRight.test(route[key]))
        this.#refuse(`has a wrong "${key}" in its route ${path}.`, `Write ${isRight.hint}.`);
    }
    const [way = "", other] = CONTENT_KEYS.filter((key) => route[key] !== undefined);
    const isUsable = way === "file" || typeof route[way] === (way === "template" ? "string" : "function");
    if (!isUsable || other)
      this.#refuse(
        `does not say how to make ${path}.`,
        "Give it one of: a template's name, a render function, a file, or a files function.",
      );
    return {
      ...Object.fromEntries(Object.entries(route).filter(([, value]) => value !== undefined)),
      path,
    } as PluginRoute;
  }

  #toAddition(given: PluginRoute): Addition {
    const { plugin } = this;
    const { path, existing, kind: label = "plugin" } = given;
    const keepsExisting = existing === "keep";
    const maker: Maker = {
      name: plugin.isBuiltIn
        ? `the ${label} ${path.endsWith("/") ? "page" : "file"}`
        : `the plugin "${plugin.name}"`,
      source: given.source ?? (plugin.isBuiltIn ? undefined : sourceNameOf(plugin)),
      place: this.#inPlugin,
    };
    if ("files" in given)
      return {
        folder: {
          path: pagePath(path),
          make: () => this.#makeFolder(pagePath(path), given.files, label, maker),
        },
      };
    if ("file" in given) {
      const absolute = absolutePathOf(given.file, this.tools.root);
      if (!absolute || !statSync(absolute, { throwIfNoEntry: false })?.isFile())
        this.#refuse(
          `names a file that is not there: ${given.file}`,
          "Give its URL, or its path from the site's root.",
        );
      return {
        keepsExisting,
        route: { kind: "static", path, absolute, source: relativeName(this.tools.root, absolute), maker },
      };
    }
    const { title = "", description, data, noindex = false } = given;
    const page = {
      kind: "custom-page",
      path: pagePath(path),
      label,
      maker,
      title: String(title),
      description,
      data,
      noindex,
    } as const;
    if ("template" in given) {
      const template = this.#templateFor(path, given.template);
      // A path without an extension is a page, with or without a trailing slash.
      const asPage = { ...page, path: /\.\w+$/.test(path) ? path : page.path, template };
      return { keepsExisting, route: asOutput(asPage, { template, label, maker }) };
    }
    const make = (original?: Route): CustomPageRoute | GeneratedRoute => {
      const generate = this.#generator(path, given.render, original);
      return isPagePath(path) ? { ...page, generate } : { kind: "generated", path, label, maker, generate };
    };
    return existing === "extend" ? { path, extend: make } : { keepsExisting, route: make() };
  }

  #templateFor(path: string, written: string): string {
    const name = written.replace(/^\/|\.eta$/g, "");
    const { templateNames } = this.tools;
    if (templateNames.includes(name)) return name;
    const hint = `${didYouMean(closest(name, templateNames)) ?? `Add templates/${name}.eta.`} A plugin's own templates need its folder key.`;
    return this.#refuse(`names a template that is not there, "${name}", for ${path}.`, hint);
  }

  #generator(
    path: string,
    render: (given: { original: string | undefined }) => unknown,
    extended: Route | undefined,
  ): Generate {
    const generate = (original: string | undefined): ReturnType<Generate> => {
      const content = this.#renders.call(() => render({ original }), `the render function of ${path}`);
      return content instanceof Promise
        ? content.then((made) => this.#content(made, path))
        : this.#content(content, path);
    };
    const before = extended && "generate" in extended ? extended.generate : undefined;
    if (before) return async () => generate(Buffer.from(await before()).toString());
    return () =>
      generate(
        extended?.kind === "static" ? readText(extended.absolute, this.tools.site.language) : undefined,
      );
  }

  #content(made: unknown, path: string): FileContent {
    if (typeof made === "string" || made instanceof Uint8Array) return made;
    return this.#refuse(
      `made ${kindOfValue(made)} for ${path}.`,
      "Return text or bytes. For JSON, use JSON.stringify.",
    );
  }

  async #makeFolder(
    folder: string,
    files: () => unknown,
    label: string,
    maker: Maker,
  ): Promise<GeneratedRoute[]> {
    const made = await callPlugin(this.plugin, "routes", files, `the files function of ${folder}`);
    if (!isRecord(made))
      return this.#refuse(
        `made ${kindOfValue(made)} for ${folder}.`,
        'Return the files by name: { "a.txt": "Text" }.',
      );
    return Object.entries(made).map(([name, given]) => {
      const path = this.#checkedPath(folder + name);
      const content = this.#content(given, path);
      return { kind: "generated", path, label, maker, generate: () => content };
    });
  }
}
