import path from "node:path";
import { outputName } from "../resolve/routes/route.js";
import { type Diagnostic, messageOf, Problems, systemCode } from "../support/diagnostics/diagnostic.js";
import { assertNoPendingChange, recoverSite } from "../support/files/journal/recovery.js";
import { realPath } from "../support/files/paths.js";
import type { BuildOptions, Interruption } from "./options.js";
import { ChangeWatch, isChangedMeanwhile, withNotices } from "./other-changes.js";
import { throwIfFailed } from "./outcome.js";
import { assertOutsideSources } from "./output/folder.js";
import { failToWrite, OutputWriter } from "./output/writer.js";
import { pendingPermalinksWrite } from "./permalinks-file.js";
import { Project } from "./project.js";
import { countPages, renderProject, type Sink } from "./render-all.js";
import type { Snapshot } from "./snapshot.js";

export interface BuildResult {
  /** The output folder. */
  readonly out: string;
  readonly pages: number;
  /** How many files were new or had changed. */
  readonly written: number;
  readonly removed: number;
  /** How many posts were left out, by status. */
  readonly withheld: Readonly<Record<string, number>>;
  /** Whether `permalinks.json` lacked a present URL when the build began. */
  readonly permalinksWereBehind: boolean;
  readonly warnings: readonly Diagnostic[];
}

/** Builds the site in `directory`. Throws a `SiteError`, and changes nothing, if the site has errors. */
export async function build(directory = ".", options: BuildOptions = {}): Promise<BuildResult> {
  return buildInterruptibly(directory, options, undefined);
}

/** Builds the site once it is whole, and starts again if another process changes it while it is being read. */
export async function buildInterruptibly(
  directory: string,
  options: BuildOptions,
  interruption: Interruption | undefined,
  attemptsLeft = 3,
): Promise<BuildResult> {
  const root = realPath(directory);
  if (options.frozen) await assertNoPendingChange(root);
  return withNotices(options.frozen ? [] : await recoverSite(root), async () => {
    const changes = new ChangeWatch(root);
    try {
      return await buildOnce(root, options, interruption, changes);
    } catch (error) {
      if (!isChangedMeanwhile(error) || attemptsLeft === 1) throw error;
      return await buildInterruptibly(root, options, interruption, attemptsLeft - 1);
    } finally {
      changes.close();
    }
  });
}

async function buildOnce(
  directory: string,
  options: BuildOptions,
  interruption: Interruption | undefined,
  otherChanges: ChangeWatch,
): Promise<BuildResult> {
  const project = new Project(directory, {
    ...options,
    cache: options.cache === false ? "off" : "read-write",
    bodyCache: true,
  });
  const out = path.resolve(options.out ?? path.join(project.root, "_site"));
  const problems = new Problems();
  await project.config(problems);
  assertOutsideSources(out, project.root, project.protectedPaths);

  const writer = new OutputWriter(out);
  const sink: Sink = (route, output) => {
    if (!problems.hasErrors) writer.write(outputName(route), output);
  };
  const stopListening = interruption?.listen(() => writer.close());
  let built: { snapshot: Snapshot; written: number; removed: number };
  try {
    await writer.open(() => {
      options.onProgress?.({ step: "waiting" });
      // The other build may take a long time, so anything read before the wait must be read again.
      project.invalidate([project.root]);
    });
    const snapshot = await renderProject(
      project,
      { ...options, interruption, otherChanges },
      () => sink,
      problems,
    );
    // Check again, because only now do we know which files plugins and `from` options have read.
    assertOutsideSources(out, project.root, project.protectedPaths);
    throwIfFailed(snapshot, project, problems, options.strict);
    const isPreview = options.drafts || options.future;
    // A change made while pages were rendering has recorded its URLs, which this build's older list would overwrite.
    const mayRecord = !isPreview && !options.frozen && !(await otherChanges.hasSeenChange());
    const record = mayRecord ? pendingPermalinksWrite(project.root, snapshot.plan) : undefined;
    built = { snapshot, ...(await writer.commit(() => record?.())) };
    if (!isPreview) snapshot.pruneCaches();
    project.bodyCache?.save();
  } catch (error) {
    if (systemCode(error)?.startsWith("E") && error instanceof Error && "syscall" in error)
      failToWrite(messageOf(error));
    throw error;
  } finally {
    project.bodyCache?.close();
    await writer.close();
    stopListening?.();
  }

  const { snapshot, ...changes } = built;
  await snapshot.runDoneHooks(out);
  return {
    out,
    pages: countPages(snapshot),
    ...changes,
    withheld: Object.fromEntries(snapshot.plan.site.withheld),
    permalinksWereBehind: snapshot.plan.ledger.isBehind,
    warnings: project.report(problems),
  };
}
