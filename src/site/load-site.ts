import type { Site } from "../interface/site.js";
import type { SiteOptions } from "./options.js";
import { resolveProject } from "./outcome.js";
import { Project } from "./project.js";

/** Resolves the site in `directory` without building it. Throws a `SiteError` if it has errors. */
export async function loadSite(directory = ".", options: SiteOptions = {}): Promise<Site> {
  const project = new Project(directory, {
    ...options,
    cache: options.cache === false ? "off" : "read-only",
  });
  const snapshot = await resolveProject(project);
  await snapshot.checkMarkdown();
  return { ...snapshot.site };
}
