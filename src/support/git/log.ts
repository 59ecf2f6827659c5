import { append, unique } from "../collections.js";
import {
  type Commit,
  type Diff,
  readCommits,
  readDiffs,
  readHistory,
  type Step,
  stepsOf,
} from "./commit-graph.js";
import { splitAtNul } from "./run.js";

/** One commit in the history of one file. */
export interface FileCommit extends Omit<Commit, "parents"> {
  /** The top folder of the repository that has the commit. */
  readonly top: string;
  /** The file's path from `top` at the time of this commit, spelled as git has it. */
  readonly name: string;
  /** Tells which of two commits came first: the older has the greater age. */
  readonly age: number;
}

/** Maps each file's current path, composed (NFC), to its commits, newest first. */
export type Log = ReadonlyMap<string, readonly FileCommit[]>;

/** Maps a path in one commit to the current paths of the files that descend from it. */
type Followed = Map<string, readonly string[]>;

/** With more folders than this, the whole repository is read, because Windows limits the length of a command line. */
const MOST_FOLDERS = 50;

const isWithin = (folders: readonly string[], file: string): boolean =>
  folders.some((folder) => folder === "" || file === folder || file.startsWith(`${folder}/`));

function pathspecs(folders: readonly string[]): string[] {
  const isEverything = folders.includes("") || folders.length > MOST_FOLDERS;
  return isEverything ? [] : folders.map((folder) => `:(literal)${folder}`);
}

/** The top-level files and folders, outside `folders`, from which these steps moved a file into `folders`. */
async function findOrigins(
  top: string,
  adding: readonly Step[],
  folders: readonly string[],
): Promise<string[]> {
  // Looking for renames in a whole commit is slow, so first pick the few that deleted something elsewhere.
  const elsewhere = folders.map((folder) => `:(exclude,literal)${folder}`);
  const deletions = await readDiffs(top, adding, ["--diff-filter=D", "--", ...elsewhere]);
  const deleting = adding.filter((_, index) => deletions[index]?.size);
  const renames = await readDiffs(top, deleting, ["--find-renames", "--diff-filter=R"]);
  const origins = renames
    .flatMap((diff) => [...diff])
    .flatMap(([to, { from = to }]) => (isWithin(folders, to) && !isWithin(folders, from) ? from : []));
  return unique(origins.map((file) => file.split("/")[0] as string));
}

/** Each step's changes to some folders, and to wherever their files were before, as when the site has moved. */
async function diffsFollowingMoves(
  top: string,
  steps: readonly Step[],
  folders: readonly string[],
): Promise<Diff[]> {
  const limits = pathspecs(folders);
  const diffs = await readDiffs(top, steps, ["--find-renames", "--", ...limits]);
  if (limits.length === 0) return diffs;
  const adding = steps.filter(
    ({ parent }, index) => parent && [...(diffs[index]?.values() ?? [])].some(({ status }) => status === "A"),
  );
  const origins = await findOrigins(top, adding, folders);
  return origins.length > 0 ? diffsFollowingMoves(top, steps, [...folders, ...origins]) : diffs;
}

function follow(followed: Followed, file: string, current: readonly string[]): void {
  const known = followed.get(file);
  followed.set(file, known ? unique([...known, ...current]) : current);
}

/** Joins what two lines of history follow, where they meet. Reuses the larger map. */
function join(a: Followed, b: Followed = new Map()): Followed {
  const [larger, smaller] = a.size >= b.size ? [a, b] : [b, a];
  for (const [file, current] of smaller) follow(larger, file, current);
  return larger;
}

/**
 * Whether a commit is a revision of a file, and in which parents the file's history goes on. `diffs` has one diff for
 * each parent. As in `git log`, a merge that took the file from one parent is no revision, and only that parent counts.
 */
function traceFile(file: string, diffs: readonly Diff[]): { isRevision: boolean; parents: number[] } {
  const statuses = diffs.map((diff) => diff.get(file)?.status);
  const unchangedIn = statuses.indexOf(undefined);
  if (unchangedIn >= 0) return { isRevision: false, parents: [unchangedIn] };
  // One side renamed the file and the other edited it, so each has its own revision and the merge adds nothing.
  const onlyCombines = statuses.includes("R100") && statuses.includes("M");
  const parents = statuses.flatMap((status, index) => (status === "A" ? [] : index));
  // Look further back for a file that is new, because it may have been deleted and restored.
  return { isRevision: statuses[0] !== "D" && !onlyCombines, parents: parents.length > 0 ? parents : [0] };
}

/** Goes back over one commit. Reports each revised file, and returns what to follow in each parent. */
function stepBack(
  followed: Followed,
  diffs: readonly Diff[],
  onRevision: (file: string, current: readonly string[]) => void,
): Followed[] {
  const inParents = diffs.map((): Followed => new Map());
  const [first = new Map() as Diff] = diffs;
  for (const file of first.keys()) {
    const current = followed.get(file);
    if (!current) continue;
    followed.delete(file);
    const { isRevision, parents } = traceFile(file, diffs);
    if (isRevision) onRevision(file, current);
    for (const index of parents)
      follow(inParents[index] as Followed, diffs[index]?.get(file)?.from ?? file, current);
  }
  // Before a rename, the former path was the renamed file's, even if a later file has taken that path over.
  for (const { from } of first.values()) if (from !== undefined) followed.delete(from);
  return inParents.map((each, index) => (index === 0 ? join(followed, each) : each));
}

/**
 * Reads the history of the files that the commit `head` has in some folders. Each branch is followed by itself, since
 * a file may have another name there. Paths start at `top`, and "" is the whole repository. Throws if git fails.
 */
export async function readRepositoryLog(top: string, head: string, folders: readonly string[]): Promise<Log> {
  const [commits, listing] = await Promise.all([
    readCommits(top, head),
    readHistory(top, ["ls-tree", "-r", "-z", "--name-only", head, "--", ...pathspecs(folders)]),
  ]);
  const diffs = await diffsFollowingMoves(top, commits.flatMap(stepsOf), folders);
  const atHead: Followed = new Map(splitAtNul(listing).map((file) => [file, [file.normalize("NFC")]]));
  const waiting = new Map([[head, atHead]]);
  const log = new Map<string, FileCommit[]>();
  let at = 0;
  for (const [index, { parents, ...commit }] of commits.entries()) {
    const ownDiffs = diffs.slice(at, at + Math.max(parents.length, 1));
    at += ownDiffs.length;
    const inParents = stepBack(waiting.get(commit.id) ?? new Map(), ownDiffs, (name, current) => {
      for (const file of current) append(log, file, { ...commit, top, name, age: index + 1 });
    });
    waiting.delete(commit.id);
    for (const [position, parent] of parents.entries())
      waiting.set(parent, join(inParents[position] as Followed, waiting.get(parent)));
  }
  return log;
}
