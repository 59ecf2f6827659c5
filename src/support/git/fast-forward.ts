import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { writeAtomically } from "../files/atomic.js";
import { isOnDisk, readStatus, type StatusLine } from "./changes.js";
import { type GeneratedFile, stageBlob, textAt } from "./merge.js";
import { gitOrFail, literal, PATHS_FROM_INPUT, refuse, refuseAfter, runGit, splitAtNul } from "./run.js";
import { assertIndexIsFree, idOf, listFiles, type WorkTree } from "./work-tree.js";

type Undo = () => Promise<void>;

/** The paths that differ between the last commit and `target`. */
export async function incomingPaths(tree: WorkTree, target: string): Promise<string[]> {
  const command = (await idOf(tree, "HEAD")) ? ["diff-tree", "HEAD"] : ["ls-tree"];
  return splitAtNul(await gitOrFail(tree.top, [...command, "-r", "-z", "--name-only", target, "--"]));
}

/**
 * Merges the incoming version of the generated file into its uncommitted changes. The incoming version is also
 * staged, because git leaves a file alone if the index already has what it would put there.
 */
async function keepUncommitted(
  tree: WorkTree,
  target: string,
  generated: GeneratedFile,
): Promise<Undo | undefined> {
  const gitPath = tree.prefix + generated.file;
  const [id, theirs] = [await idOf(tree, `${target}:${gitPath}`), await textAt(tree, target, gitPath)];
  if (id === undefined || theirs === undefined || !isOnDisk(tree, gitPath)) return undefined;
  const base = await textAt(tree, "HEAD", gitPath);
  const staged = await gitOrFail(tree.top, ["ls-files", "--stage", "-z", "--", `:(literal)${gitPath}`]);
  const file = path.join(tree.top, gitPath);
  const ours = readFileSync(file);
  // Write first: if Typecase is killed after this, the file has everything from both sides.
  writeAtomically(file, generated.merge(base, ours.toString(), theirs));
  const undo = async (): Promise<void> => {
    writeAtomically(file, ours);
    if (staged) await runGit(tree.top, ["update-index", "-z", "--index-info"], { input: staged });
    else await runGit(tree.top, ["update-index", "--force-remove", "--", gitPath]);
  };
  await stageBlob(tree, id, gitPath).catch(async (error) => {
    await undo();
    throw error;
  });
  return undo;
}

/** Takes back the files that git wrote before it failed, as on a full disk. None of them had uncommitted changes. */
async function takeBack({ top }: WorkTree, written: readonly StatusLine[]): Promise<void> {
  for (const { code, gitPath } of written)
    if (code === "??") rmSync(path.join(top, gitPath), { force: true });
  const tracked = written.filter(({ code }) => code !== "??").map(({ gitPath }) => gitPath);
  if (tracked.length === 0) return;
  const options = ["--source=HEAD", "--staged", "--worktree", ...PATHS_FROM_INPUT];
  await runGit(top, ["restore", ...options], { input: literal(tracked), mustFinish: true });
}

/** Moves the branch and the files forward to `target`, and keeps all uncommitted work. On failure, nothing moves. */
export async function fastForward(
  tree: WorkTree,
  target: string,
  incoming: ReadonlySet<string>,
  generated: GeneratedFile,
): Promise<void> {
  assertIndexIsFree(tree);
  const overlap = async (): Promise<StatusLine[]> =>
    (await readStatus(tree)).filter(({ gitPath }) => incoming.has(gitPath));
  const isOrdinary = ({ gitPath }: StatusLine): boolean => gitPath !== tree.prefix + generated.file;
  const edited = await overlap();
  const inTheWay = edited.filter(isOrdinary).map(({ gitPath }) => gitPath);
  if (inTheWay.length > 0)
    refuse(
      `The git host has changes to ${listFiles(tree, inTheWay)}, where you have uncommitted changes too.`,
      "Nothing was changed. Commit your changes and try again, and the two will be merged.",
    );

  const undo = edited.length > 0 ? await keepUncommitted(tree, target, generated) : undefined;
  const options = ["--quiet", "--ff-only", "--no-squash", "--no-autostash", "--no-overwrite-ignore"];
  const result = await runGit(tree.top, ["merge", ...options, target], { mustFinish: true });
  // A hook that runs after the merge may fail or hang, but by then the files are in place.
  if ((await idOf(tree, "HEAD")) === target) return;
  await undo?.();
  // If git saw work in its way, it wrote nothing, and whatever has changed since the check is the author's.
  if (!/would be (overwritten|removed)|would lose|not possible to fast-forward/i.test(result.errorMessage))
    await takeBack(
      tree,
      (await overlap()).filter((line) => isOrdinary(line) || edited.length === 0),
    );
  refuseAfter(result, "The git host's commits cannot be taken in.");
}
