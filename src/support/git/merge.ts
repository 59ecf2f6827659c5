import type { RemoteBranch } from "./remote.js";
import { git, gitOrFail, gitText, refuse, refuseAfter, runGit, splitAtNul } from "./run.js";
import { idOf, listFiles, type WorkTree, withIndexCopy } from "./work-tree.js";

/** A file that a program writes, and that is merged by its meaning instead of line by line. */
export interface GeneratedFile {
  /** The file's path, relative to the site's root. */
  readonly file: string;
  /** `base` is the text that both sides started from, or undefined if both added the file. */
  merge(base: string | undefined, ours: string, theirs: string): string;
}

/** What a git older than 2.38 answers to `merge-tree --write-tree`. */
const USAGE = /^usage: git merge-tree|unknown rev --write-tree/m;

/** A file's text in a commit, or undefined if the commit lacks the file. */
export async function textAt(
  { top }: WorkTree,
  commit: string,
  gitPath: string,
): Promise<string | undefined> {
  const { ok, output } = await git(top, ["cat-file", "blob", `${commit}:${gitPath}`]);
  return ok ? output.toString() : undefined;
}

/** Puts a version of a file into the index, and leaves the file on disk alone. */
export async function stageBlob(
  { top }: WorkTree,
  id: string,
  gitPath: string,
  env?: NodeJS.ProcessEnv,
): Promise<void> {
  await gitOrFail(top, ["update-index", "--add", "--cacheinfo", "100644", id, gitPath], { env });
}

/** Returns a tree like `treeId`, in which one file has a new text. */
function withText(tree: WorkTree, treeId: string, gitPath: string, text: string): Promise<string> {
  return withIndexCopy(tree, async (env) => {
    const id = await gitOrFail(tree.top, ["hash-object", "-w", "--stdin"], { input: text });
    await gitOrFail(tree.top, ["read-tree", treeId], { env });
    await stageBlob(tree, id, gitPath, env);
    return gitOrFail(tree.top, ["write-tree"], { env });
  });
}

/** Merges two commits' files without touching the work tree. Returns the merged tree and the paths in conflict. */
async function mergeTrees({ top }: WorkTree, ours: string, theirs: string): Promise<[string, string[]]> {
  const options = ["--write-tree", "--name-only", "--no-messages", "-z"];
  // If one side moved all of a folder's posts, a post that the other side added there should stay where it is.
  const result = await runGit(top, [
    "-c",
    "merge.directoryRenames=false",
    "merge-tree",
    ...options,
    ours,
    theirs,
  ]);
  const [treeId, ...conflicts] = splitAtNul(result.output.toString());
  if (treeId && (result.ok || conflicts.length > 0)) return [treeId, conflicts];
  if (USAGE.test(result.errorMessage))
    refuse(
      "Merging the host's commits needs git 2.38 or later.",
      "Upgrade git, or run `git pull` in a terminal.",
    );
  return refuseAfter(result, "git cannot merge the host's commits with yours.");
}

/** Throws if the host has dropped commits that it once had, because a merge would publish them again. */
async function assertNotRewritten(
  { top }: WorkTree,
  { trackingRef }: RemoteBranch,
  ours: string,
): Promise<void> {
  const forkPoint = await gitText(top, ["merge-base", "--fork-point", trackingRef, ours]);
  if (forkPoint && !(await git(top, ["merge-base", "--is-ancestor", forkPoint, trackingRef])).ok)
    refuse(
      "Someone has rewritten the history on the git host.",
      "Nothing here was changed. Run `git pull --rebase` in a terminal to put your commits on top of it.",
    );
}

/**
 * Returns a commit that has both the host's commits and ours. It is made apart from the branch, the index and the
 * files, so a conflict leaves nothing to undo.
 */
export async function mergedCommit(
  tree: WorkTree,
  branch: RemoteBranch,
  generated: GeneratedFile,
): Promise<string> {
  const theirs = await gitOrFail(tree.top, ["rev-parse", "--verify", branch.trackingRef]);
  const ours = await idOf(tree, "HEAD");
  if (!ours) return theirs;
  const hostName = `${branch.remote}/${branch.name}`;
  const base =
    (await gitText(tree.top, ["merge-base", ours, theirs])) ??
    refuse(
      `${hostName} has no commit in common with this site.`,
      "Check the address with `git remote -v`. If it is right, run `git pull --no-rebase --allow-unrelated-histories`.",
    );
  if (base === ours) return theirs;
  await assertNotRewritten(tree, branch, ours);

  let [treeId, conflicts] = await mergeTrees(tree, ours, theirs);
  const gitPath = tree.prefix + generated.file;
  const [baseText, ourText, theirText] = await Promise.all(
    [base, ours, theirs].map((commit) => textAt(tree, commit, gitPath)),
  );
  if (ourText !== undefined && theirText !== undefined && ourText !== baseText && theirText !== baseText) {
    treeId = await withText(tree, treeId, gitPath, generated.merge(baseText, ourText, theirText));
    conflicts = conflicts.filter((each) => each !== gitPath);
  }
  if (conflicts.length > 0)
    refuse(
      `Your commits conflict with the git host's in ${listFiles(tree, conflicts)}.`,
      "Nothing was changed, here or there. Run `git pull --no-rebase` in a terminal, and choose which text to keep.",
    );
  // Unlike `git commit`, `commit-tree` does not read this setting.
  const isSigned = (await gitText(tree.top, ["config", "--type=bool", "commit.gpgSign"])) === "true";
  const options = ["-p", ours, "-p", theirs, ...(isSigned ? ["-S"] : [])];
  return gitOrFail(tree.top, ["commit-tree", ...options, treeId], { input: `Merge ${hostName}\n` });
}
