import { type Diagnostic, Problems, SiteError } from "../diagnostics/diagnostic.js";
import type { Project, Snapshot } from "./project.js";

/** Links to a post that was left out for its errors are no further problem. */
const ECHOES = ["dead-link", "dead-fragment", "unpublished-link", "lost-url"];

export function reportOf(project: Project, problems: Problems): Diagnostic[] {
  const { all } = problems;
  const hasCause = all.some(({ severity, code }) => severity === "error" && !ECHOES.includes(code));
  return project.explain(hasCause ? all.filter(({ code }) => !ECHOES.includes(code)) : all);
}

/** Throws a `SiteError` with all that was found, if there are errors, or under `strict` any warnings. */
export function assertSound(
  snapshot: Snapshot | undefined,
  project: Project,
  problems: Problems,
  strict = false,
): asserts snapshot is Snapshot {
  if (!snapshot || problems.hasErrors || (strict && problems.all.length > 0))
    throw new SiteError(reportOf(project, problems));
}

/** Resolves a site without rendering it. Throws a `SiteError` if it has errors. */
export async function resolveProject(project: Project): Promise<Snapshot & { problems: Problems }> {
  const problems = new Problems();
  const snapshot = await project.load(problems);
  assertSound(snapshot, project, problems);
  return { ...snapshot, problems };
}
