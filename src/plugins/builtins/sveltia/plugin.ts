import type { CmsOptions } from "../../../interface/options.js";
import type { Plugin } from "../../../interface/plugin.js";
import type { Plan } from "../../../resolve/routes/plan.js";
import type { Problems } from "../../../support/diagnostics/diagnostic.js";

/** Unlike other plugins, this one must know where drafts lie, which the interface hides. */
export interface CmsTools {
  readonly root: string;
  readonly plan: Plan;
  /** Of the site's own templates. */
  readonly templateNames: readonly string[];
  readonly problems: Problems;
}

/** Sveltia CMS, with a config made from the site's types. */
export function cmsPlugin(options: CmsOptions, tools: CmsTools): Plugin {
  return {
    name: "cms",
    routes: async (context) => (await import("./routes.js")).cmsRoutes(options, tools, context),
  };
}
