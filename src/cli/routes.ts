import type { SiteOptions } from "../site/options.js";
import { resolveProject } from "../site/outcome.js";
import { Project } from "../site/project.js";
import { toList } from "../support/collections.js";
import { say, table } from "./terminal.js";

export async function run(directory: string, options: SiteOptions & { json?: boolean }): Promise<void> {
  const { routes } = (await resolveProject(new Project(directory, { ...options, cache: "read-only" }))).site;
  if (options.json) return say(JSON.stringify(routes, null, 2));
  const rows = routes.map(({ path, kind, language, source, template }) => [
    path,
    kind,
    ...toList(language),
    template ?? "",
    source ?? "",
  ]);
  say(table([["URL", "KIND", ...(routes[0]?.language ? ["LANGUAGE"] : []), "TEMPLATE", "SOURCE"], ...rows]));
}
