import { randomUUID } from "node:crypto";
import { cpSync, existsSync, rmSync } from "node:fs";
import path from "node:path";
import { gitText, refuse } from "./run.js";

/** Where a site is in its repository. Commands run in `top`, so git's paths start there. */
export interface WorkTree {
  readonly top: string;
  /** The site's folder within `top`, such as `docs/`. Empty if the site is at the top. */
  readonly prefix: string;
  readonly gitFolder: string;
}

/** What git keeps in its folder while an operation waits for conflicts to be resolved. */
const UNFINISHED = {
  MERGE_HEAD: "merge",
  "rebase-merge": "rebase",
  "rebase-apply": "rebase",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
};

/** Returns undefined outside a git repository. */
export async function workTreeOf(root: string): Promise<WorkTree | undefined> {
  const text = await gitText(root, ["rev-parse", "--show-toplevel", "--show-prefix", "--absolute-git-dir"]);
  if (text === undefined) return undefined;
  const [top = "", prefix = "", gitFolder = ""] = text.split("\n");
  return { top, prefix, gitFolder };
}

/** Turns a path from git into the name that the author knows: relative to the site's root, and composed (NFC). */
export function siteFileOf({ prefix }: WorkTree, gitPath: string): string {
  return path.posix.relative(`/${prefix}`.normalize("NFC"), `/${gitPath}`.normalize("NFC"));
}

/** The current branch's name. Throws if there is none, or if a merge or the like is unfinished. */
export async function currentBranch({ top, gitFolder }: WorkTree): Promise<string> {
  for (const [marker, command] of Object.entries(UNFINISHED)) {
    if (existsSync(path.join(gitFolder, marker)))
      refuse(
        `A git ${command} was started here and is not finished.`,
        `Finish it in a terminal, or cancel it with \`git ${command} --abort\`.`,
      );
  }
  const ref = await gitText(top, ["symbolic-ref", "--quiet", "HEAD"]);
  return (
    ref?.replace(/^refs\/heads\//, "") ??
    refuse(
      "The site is on no branch (a detached HEAD), where commits are easily lost.",
      "Go back to a branch with `git switch <branch>`, or start one with `git switch -c <name>`.",
    )
  );
}

export function assertIndexIsFree({ gitFolder }: WorkTree): void {
  if (existsSync(path.join(gitFolder, "index.lock")))
    refuse(
      "Another git program is working in this repository.",
      "Try again when it has finished. If none is running, delete .git/index.lock.",
    );
}

/** Runs `work` with the environment that makes git use a copy of the index, so that the real one stays as it is. */
export async function withIndexCopy<T>(
  { gitFolder }: WorkTree,
  work: (env: NodeJS.ProcessEnv) => Promise<T>,
): Promise<T> {
  const index = path.join(gitFolder, "index");
  const copy = path.join(gitFolder, `typecase-index-${randomUUID()}`);
  try {
    // git compares the index's time with files' times to decide which files it must read again.
    if (existsSync(index)) cpSync(index, copy, { preserveTimestamps: true });
    return await work({ GIT_INDEX_FILE: copy });
  } finally {
    rmSync(copy, { force: true });
  }
}

/** The id of a commit such as `HEAD`, or of a file such as `HEAD:a.md`. Undefined if there is none. */
export function idOf({ top }: WorkTree, name: string): Promise<string | undefined> {
  return gitText(top, ["rev-parse", "--quiet", "--verify", name]);
}

/** Names some files in a message: `a.md, b.md, c.md and 4 more`. */
export function listFiles(tree: WorkTree, gitPaths: readonly string[]): string {
  const shown = gitPaths.slice(0, 3).map((each) => siteFileOf(tree, each));
  const rest = gitPaths.length - shown.length;
  return rest > 0 ? `${shown.join(", ")} and ${rest} more` : shown.join(", ");
}
