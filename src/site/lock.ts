import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import type { SiteOptions } from "./options.js";
import { resolveProject } from "./outcome.js";
import { pendingPermalinksWrite, reportLostUrls } from "./permalinks-file.js";
import { Project } from "./project.js";

/** Records the present URLs in `permalinks.json`, without building. */
export async function lock(
  directory: string,
  options: SiteOptions,
): Promise<{ changed: boolean; warnings: Diagnostic[] }> {
  const project = new Project(directory, { ...options, cache: "read-only" });
  const problems = new Problems();
  const snapshot = await resolveProject(project, problems);
  const { plan } = snapshot;
  reportLostUrls(snapshot, false, problems);
  const record = pendingPermalinksWrite(project.root, plan);
  record?.();
  return { changed: record !== undefined, warnings: project.report(problems) };
}
