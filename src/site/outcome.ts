import { Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { assertNoPendingChange } from "../support/files/journal/recovery.js";
import type { Project } from "./project.js";
import type { Snapshot } from "./snapshot.js";

/** Throws a `SiteError` with every problem if there is an error, or with `strict` a warning that counts. */
export function throwIfFailed(
  snapshot: Snapshot | undefined,
  project: Project,
  problems: Problems,
  strict = false,
): asserts snapshot is Snapshot {
  if (!snapshot || problems.hasErrors || (strict && problems.all.some(({ isWithdrawal }) => !isWithdrawal)))
    throw new SiteError(project.report(problems));
}

/** Resolves a site without rendering it. Throws a `SiteError` if it has errors, or if a change is pending. */
export async function resolveProject(project: Project, problems = new Problems()): Promise<Snapshot> {
  await assertNoPendingChange(project.root);
  const snapshot = await project.load(problems);
  throwIfFailed(snapshot, project, problems);
  return snapshot;
}
