import type { CmsOptions } from "../../../interface/options.js";
import type { Plugin } from "../../../interface/plugin.js";
import type { Plan } from "../../../resolve/routes/plan.js";
import type { Problems } from "../../../support/diagnostics/diagnostic.js";

/**
 * Internals that this plugin needs. The public plugin interface hides drafts, but this plugin must know where
 * their files are.
 */
export interface CmsTools {
  readonly root: string;
  readonly plan: Plan;
  /** The names of the site's own templates. */
  readonly templateNames: readonly string[];
  readonly problems: Problems;
}

/** The plugin that publishes Sveltia CMS, with a config generated from the site's types. */
export function cmsPlugin(options: CmsOptions, tools: CmsTools): Plugin {
  return {
    name: "cms",
    routes: async (context) => (await import("./routes.js")).cmsRoutes(options, tools, context),
  };
}
