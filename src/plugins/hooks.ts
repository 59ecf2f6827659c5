import type { Post, Term } from "../interface/content.js";
import type { RouteView, Site } from "../interface/site.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import { fail, type Problems } from "../support/diagnostics/diagnostic.js";
import { callPlugin, kindOfValue, pluginProblem, RepeatedCalls, reporterFor } from "./calls.js";

function filterResult(result: unknown, plugin: DeclaredPlugin, hook: "content" | "page"): string {
  if (typeof result === "string") return result;
  const isPromise = result instanceof Promise;
  // Nobody awaits this promise, and an unhandled rejection would end the process.
  if (isPromise) result.catch(() => {});
  const hint = isPromise
    ? "Templates cannot wait for a body. Do slow work in load, or filter in page."
    : "Return the HTML, also where it is unchanged.";
  return fail(
    pluginProblem(
      plugin,
      hook,
      `returned ${kindOfValue(result)} from its ${hook} filter, in place of text.`,
      hint,
    ),
  );
}

/** Runs the plugins' `content`, `page`, `check` and `done` hooks, in the order of the plugins. */
export class Hooks {
  readonly #contentFilters: readonly DeclaredPlugin[];
  readonly #pageFilters: readonly RepeatedCalls[];

  constructor(
    private readonly plugins: readonly DeclaredPlugin[],
    private readonly site: () => Site,
  ) {
    this.#contentFilters = plugins.filter(({ hooks }) => hooks.content);
    this.#pageFilters = plugins
      .filter(({ hooks }) => hooks.page)
      .map((plugin) => new RepeatedCalls(plugin, "page"));
  }

  get filtersContent(): boolean {
    return this.#contentFilters.length > 0;
  }

  get filtersPages(): boolean {
    return this.#pageFilters.length > 0;
  }

  content(html: string, owner: { post?: Post; term?: Term }, language: string): string {
    const context = { ...owner, site: this.site().inLanguage(language) };
    return this.#contentFilters.reduce(
      (before, plugin) =>
        filterResult(
          callPlugin(plugin, "content", () => plugin.hooks.content?.(before, context)),
          plugin,
          "content",
        ),
      html,
    );
  }

  async page(html: string, route: RouteView, post: Post | undefined, language: string): Promise<string> {
    const context = { route, post, site: this.site().inLanguage(language) };
    let filtered = html;
    for (const calls of this.#pageFilters) {
      const { plugin } = calls;
      const task = `its page hook for ${route.path}`;
      filtered = filterResult(
        await calls.call(() => plugin.hooks.page?.(filtered, context), task),
        plugin,
        "page",
      );
    }
    return filtered;
  }

  async check(problems: Problems): Promise<void> {
    for (const plugin of this.plugins.filter(({ hooks }) => hooks.check)) {
      const context = { site: this.site(), ...reporterFor(plugin, "check", problems) };
      await callPlugin(plugin, "check", async () => plugin.hooks.check?.(context)).catch((error) =>
        problems.recover(error),
      );
    }
  }

  async done(out: string): Promise<void> {
    for (const plugin of this.plugins)
      await callPlugin(plugin, "done", () => plugin.hooks.done?.({ out, site: this.site() }));
  }
}
