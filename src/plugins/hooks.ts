import type { Post, Term } from "../interface/content.js";
import type { RouteView, Site } from "../interface/site.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import { fail, type Problems } from "../support/diagnostics/diagnostic.js";
import { call, faultOf, kindOfValue, reporterFor } from "./calls.js";

function asText(result: unknown, plugin: DeclaredPlugin, hook: "content" | "page"): string {
  if (typeof result === "string") return result;
  const isLate = result instanceof Promise;
  // Its failure would end the process.
  if (isLate) result.catch(() => {});
  const hint = isLate
    ? "Templates cannot wait for a body. Do slow work in load, or filter in page."
    : "Return the HTML, also where it is unchanged.";
  return fail(
    faultOf(plugin, hook, `returned ${kindOfValue(result)} from its ${hook} filter, in place of text.`, hint),
  );
}

/** Runs the hooks that see the finished site, plugin by plugin. */
export class Hooks {
  readonly #contentFilters: readonly DeclaredPlugin[];
  readonly #pageFilters: readonly DeclaredPlugin[];

  constructor(
    private readonly plugins: readonly DeclaredPlugin[],
    private readonly site: () => Site,
  ) {
    this.#contentFilters = plugins.filter(({ hooks }) => hooks.content);
    this.#pageFilters = plugins.filter(({ hooks }) => hooks.page);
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
        asText(
          call(plugin, "content", () => plugin.hooks.content?.(before, context)),
          plugin,
          "content",
        ),
      html,
    );
  }

  async page(html: string, route: RouteView, post: Post | undefined, language: string): Promise<string> {
    const context = { route, post, site: this.site().inLanguage(language) };
    let filtered = html;
    for (const plugin of this.#pageFilters)
      filtered = asText(
        await call(plugin, "page", () => plugin.hooks.page?.(filtered, context)),
        plugin,
        "page",
      );
    return filtered;
  }

  async check(problems: Problems): Promise<void> {
    for (const plugin of this.plugins.filter(({ hooks }) => hooks.check)) {
      const context = { site: this.site(), ...reporterFor(plugin, "check", problems) };
      await call(plugin, "check", async () => plugin.hooks.check?.(context)).catch((error) =>
        problems.recover(error),
      );
    }
  }

  async done(out: string): Promise<void> {
    for (const plugin of this.plugins)
      await call(plugin, "done", () => plugin.hooks.done?.({ out, site: this.site() }));
  }
}
