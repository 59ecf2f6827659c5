import { lstatSync } from "node:fs";
import path from "node:path";
import { groupBy, unique } from "../collections.js";
import { git, literal, PATHS_FROM_INPUT, refuseAfter, runGit, splitAtNul } from "./run.js";
import { siteFileOf, type WorkTree, withIndexCopy, workTreeOf } from "./work-tree.js";

export interface Uncommitted {
  /** The file's path, relative to the site's root and composed (NFC). */
  readonly file: string;
  readonly state: "new" | "changed" | "deleted" | "moved";
  /** A moved file's former path, in the form of `file`. */
  readonly from?: string;
  /** The paths that a commit of this change must include, spelled as git has them. A moved file has two. */
  readonly gitPaths: readonly string[];
  /** Whether git has recorded a conflict in the file. */
  readonly isUnmerged: boolean;
}

/** One line of `git status`. The code `??`, for example, means an untracked file. */
export interface StatusLine {
  readonly code: string;
  readonly gitPath: string;
}

/** The status of some paths, or of the whole repository if none is given. */
export async function readStatus({ top }: WorkTree, gitPaths: readonly string[] = []): Promise<StatusLine[]> {
  const options = ["--porcelain", "-z", "--untracked-files=all", "--no-renames"];
  const result = await git(top, ["status", ...options, "--", ...gitPaths]);
  if (!result.ok) refuseAfter(result, "git cannot list the changed files.");
  return splitAtNul(result.output.toString()).map((line) => ({
    code: line.slice(0, 2),
    gitPath: line.slice(3),
  }));
}

export function isOnDisk({ top }: WorkTree, gitPath: string): boolean {
  try {
    return !lstatSync(path.join(top, gitPath)).isDirectory();
  } catch {
    return false;
  }
}

function stateOf(tree: WorkTree, lines: readonly StatusLine[]): Uncommitted["state"] {
  if (!lines.some(({ gitPath }) => isOnDisk(tree, gitPath))) return "deleted";
  return lines.every(({ code }) => /^[?A]|^ A/.test(code)) ? "new" : "changed";
}

/** Lists the uncommitted changes in some of the site's files and folders. Returns undefined outside a git repository. */
export async function uncommitted(
  root: string,
  targets: readonly string[],
): Promise<Uncommitted[] | undefined> {
  const tree = await workTreeOf(root);
  if (!tree) return undefined;
  const all = await readStatus(
    tree,
    targets.map((target) => tree.prefix + target),
  );
  // A file that was staged and then deleted is in neither the last commit nor the folder.
  const real = all.filter(({ code }) => code !== "AD");
  // One file has two lines if its name was respelled from NFD to NFC, or if its deletion alone is staged.
  return [...groupBy(real, ({ gitPath }) => siteFileOf(tree, gitPath))].map(([file, lines]) => ({
    file,
    state: stateOf(tree, lines),
    gitPaths: unique(lines.map(({ gitPath }) => gitPath)),
    isUnmerged: lines.some(({ code }) => /U|AA|DD/.test(code)),
  }));
}

/** Maps each moved file's path to its former path. git finds moves only among files that the index knows. */
function findMoves(tree: WorkTree, added: readonly Uncommitted[]): Promise<Map<string, string>> {
  return withIndexCopy(tree, async (env) => {
    const input = literal(added.flatMap(({ gitPaths }) => gitPaths));
    await runGit(tree.top, ["add", "--intent-to-add", ...PATHS_FROM_INPUT], { env, input });
    const options = ["-z", "--name-status", "--find-renames", "--diff-filter=R"];
    const { output } = await runGit(tree.top, ["diff-index", ...options, "HEAD", "--"], { env });
    const parts = splitAtNul(output.toString());
    const moves = new Map<string, string>();
    for (let at = 0; at < parts.length; at += 3) {
      const [, from = "", to = ""] = parts.slice(at, at + 3);
      moves.set(siteFileOf(tree, to), siteFileOf(tree, from));
    }
    return moves;
  });
}

/** Joins each deleted file and the new file that it became, so that no commit holds half of a move. */
export async function withMovesJoined(root: string, changes: readonly Uncommitted[]): Promise<Uncommitted[]> {
  const added = changes.filter(({ state }) => state === "new");
  const deleted = new Map(
    changes.filter(({ state }) => state === "deleted").map((each) => [each.file, each]),
  );
  const tree = added.length > 0 && deleted.size > 0 && (await workTreeOf(root));
  if (!tree) return [...changes];
  const moves = await findMoves(tree, added);
  const joined = changes.map((change): Uncommitted => {
    const former = deleted.get(moves.get(change.file) ?? "");
    if (!former) return change;
    return {
      ...change,
      state: "moved",
      from: former.file,
      gitPaths: [...former.gitPaths, ...change.gitPaths],
    };
  });
  const formerFiles = new Set(joined.map(({ from }) => from));
  return joined.filter(({ file }) => !formerFiles.has(file));
}

/** The changed file as the last commit has it, under its former name if it has moved. Empty for a new file. */
export async function committedBytes(root: string, { gitPaths }: Uncommitted): Promise<Buffer> {
  for (const gitPath of gitPaths) {
    const { ok, output } = await git(root, ["cat-file", "blob", `HEAD:${gitPath}`]);
    if (ok) return output;
  }
  return Buffer.alloc(0);
}
