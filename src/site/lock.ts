import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import { withChangeLock } from "../support/files/journal/recovery.js";
import type { SiteOptions } from "./options.js";
import { withNotices } from "./other-changes.js";
import { resolveProject } from "./outcome.js";
import { pendingPermalinksWrite, reportLostUrls } from "./permalinks-file.js";
import { Project } from "./project.js";

interface LockResult {
  readonly changed: boolean;
  readonly warnings: readonly Diagnostic[];
}

async function recordUrls(project: Project): Promise<LockResult> {
  const problems = new Problems();
  const snapshot = await resolveProject(project, problems);
  reportLostUrls(snapshot, false, problems);
  const record = pendingPermalinksWrite(project.root, snapshot.plan);
  record?.();
  return { changed: record !== undefined, warnings: project.report(problems) };
}

/** Records the present URLs in `permalinks.json`, without building. */
export async function lock(directory: string, options: SiteOptions): Promise<LockResult> {
  const project = new Project(directory, { ...options, cache: "read-only" });
  return withChangeLock(project.root, (notices) => withNotices(notices, () => recordUrls(project)));
}
