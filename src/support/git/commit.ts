import path from "node:path";
import { unique } from "../collections.js";
import { isOnDisk, type Uncommitted } from "./changes.js";
import { findConflictMarker } from "./conflict-markers.js";
import {
  type GitResult,
  gitOrFail,
  literal,
  PATHS_FROM_INPUT,
  refuse,
  refuseAfter,
  runGit,
  splitAtNul,
} from "./run.js";
import { assertIndexIsFree, currentBranch, idOf, type WorkTree, withIndexCopy } from "./work-tree.js";

export interface CommitRequest {
  readonly changes: readonly Uncommitted[];
  readonly message: string;
  /** Whose work this is. The default is git's own `user.name` and `user.email`. */
  readonly author?: { readonly name: string; readonly email: string };
}

/** Runs `work` while no change to the site's files is under way. */
export type WhileStill = (work: () => Promise<void>) => Promise<void>;

/** A file that was moved after it was chosen would be committed as deleted, without its new name. */
function assertAsListed(tree: WorkTree, { file, state, gitPaths }: Uncommitted): void {
  if ((state === "deleted") === gitPaths.some((each) => isOnDisk(tree, each)))
    refuse("The file has just been moved, deleted or restored.", "Look at the changes again.", { file });
}

function assertNoConflictMarkers(tree: WorkTree, { file, gitPaths, isUnmerged }: Uncommitted): void {
  for (const gitPath of gitPaths.filter((each) => isOnDisk(tree, each))) {
    const line = findConflictMarker(path.join(tree.top, gitPath), isUnmerged);
    if (line !== undefined)
      refuse(
        "The file still has the markers of a merge conflict.",
        "Keep the text that you want, and delete the lines that start with <<<<<<<, ======= and >>>>>>>.",
        { file, line },
      );
  }
}

/** Commits from a copy of the index, so that a hook that refuses leaves nothing staged. */
function commitPaths(
  tree: WorkTree,
  gitPaths: readonly string[],
  { changes, message, author }: CommitRequest,
  whileStill: WhileStill,
): Promise<GitResult> {
  return withIndexCopy(tree, async (indexEnv) => {
    const env = {
      ...indexEnv,
      ...(author && { GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email }),
    };
    const update = async (options: string[], paths: string[]): Promise<void> => {
      const input = paths.map((each) => `${each}\0`).join("");
      await gitOrFail(tree.top, ["update-index", ...options, "-z", "--stdin"], { env, input });
    };
    // Start from the last commit, so that whatever else is staged stays out.
    const head = await idOf(tree, "HEAD");
    await gitOrFail(tree.top, ["read-tree", ...(head ? ["--reset", head] : ["--empty"])], { env });
    // Only the staging reads the files. The commit runs outside the lock, because its hooks may run `typecase lock`.
    await whileStill(async () => {
      for (const change of changes) {
        assertAsListed(tree, change);
        assertNoConflictMarkers(tree, change);
      }
      await update(
        ["--force-remove"],
        gitPaths.filter((each) => !isOnDisk(tree, each)),
      );
      await update(
        ["--add", "--replace"],
        gitPaths.filter((each) => isOnDisk(tree, each)),
      );
    });
    if ((await idOf(tree, "HEAD")) !== head)
      refuse("Another program has just made a commit here.", "Try again.");
    return runGit(tree.top, ["commit", "--quiet", "--cleanup=whitespace", "--file=-"], {
      env,
      input: message,
    });
  });
}

/** Makes the index agree with the last commit about these files. */
async function resetIndex({ top }: WorkTree, gitPaths: readonly string[]): Promise<void> {
  await gitOrFail(top, ["reset", "--quiet", ...PATHS_FROM_INPUT], {
    input: literal(gitPaths),
    mustFinish: true,
  });
}

/** Commits only the given changes, even if others are staged. */
export async function commitChanges(
  tree: WorkTree,
  request: CommitRequest,
  whileStill: WhileStill,
): Promise<void> {
  const gitPaths = request.changes.flatMap((change) => change.gitPaths);
  if (gitPaths.length === 0) refuse("No file is chosen.", "Tick the changes that belong together.");
  if (request.message.trim() === "") refuse("The commit has no message.", "Say in a line what has changed.");
  await currentBranch(tree);
  assertIndexIsFree(tree);

  const result = await commitPaths(tree, gitPaths, request, whileStill);
  if (!result.ok && /^(nothing|no changes)( added)? to commit/m.test(result.output.toString())) {
    // Only the index differed from the last commit. Without a reset, the files would stay listed for good.
    await resetIndex(tree, gitPaths);
    refuse("There is nothing to commit.", "These files are the same as in the last commit.");
  }
  if (!result.ok) refuseAfter(result, "git, or one of its hooks, refused the commit.");
  // A hook may have added files of its own.
  const list = ["diff-tree", "-r", "-z", "--root", "--name-only", "--no-commit-id", "HEAD", "--"];
  await resetIndex(tree, unique([...gitPaths, ...splitAtNul(await gitOrFail(tree.top, list))]));
}
