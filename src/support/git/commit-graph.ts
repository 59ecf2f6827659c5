import { refuseAfter, runGit } from "./run.js";

// Only plumbing commands run here, because settings such as `log.showRoot` change what `git log` prints.

export interface Commit {
  readonly id: string;
  readonly parents: readonly string[];
  /** The author date, in milliseconds since 1970. */
  readonly time: number;
  /** The author's time zone, in minutes east of UTC. */
  readonly offset: number;
  readonly author: string;
  readonly message: string;
}

/** A commit and one of its parents. The first commit of a history has a step without a parent. */
export interface Step {
  readonly commit: string;
  readonly parent: string | undefined;
}

export interface FileChange {
  /** git's letter, such as `A` for added. A rename has a score too: `R100` left the content as it was. */
  readonly status: string;
  /** A renamed file's former path. */
  readonly from: string | undefined;
}

/** What one step changed, by path from the top of the repository. */
export type Diff = ReadonlyMap<string, FileChange>;

const EMAIL_ADDRESS = /<?[^\s<>@]+@[^\s<>@]+\.[^\s<>@]+>?/g;
const COMMIT_ID = /^[0-9a-f]{40,}$/;

/** The output of a command that reads the history. Throws if it fails. */
export async function readHistory(top: string, args: readonly string[], input = ""): Promise<string> {
  const result = await runGit(top, args, { input, env: { GIT_FLUSH: "0" } });
  return result.ok ? result.output.toString() : refuseAfter(result, "git cannot read the history.");
}

function withoutEmailDomains(text: string): string {
  return text.includes("@")
    ? text.replace(EMAIL_ADDRESS, (address) => address.replace(/^<|@.*/g, "")).trim()
    : text;
}

function toMinutes(offset: string): number {
  return Math.trunc(Number(offset) / 100) * 60 + (Number(offset) % 100);
}

/** Lists `head` and its ancestors, newest first, and each before its parents. */
export async function readCommits(top: string, head: string): Promise<Commit[]> {
  const options = ["--date-order", "--date=raw", "--encoding=UTF-8", "--format=%H %P%x00%ad%x00%aN%x00%s"];
  const lines = (await readHistory(top, ["rev-list", ...options, head, "--"])).split("\n");
  // git puts a line of its own before each of ours.
  return lines
    .filter((line) => line.includes("\0"))
    .map((line) => {
      const [ids = "", date = "", author = "", message = ""] = line.split("\0");
      const [id = "", ...parents] = ids.trim().split(" ");
      const [seconds, offset = "0"] = date.split(" ");
      return {
        id,
        parents,
        time: Number(seconds) * 1000,
        offset: toMinutes(offset),
        author: withoutEmailDomains(author),
        message: withoutEmailDomains(message),
      };
    });
}

export function stepsOf({ id, parents }: Commit): Step[] {
  return (parents.length > 0 ? parents : [undefined]).map((parent) => ({ commit: id, parent }));
}

/** Compares many pairs of commits in one run of git. Returns a diff for each step, in the same order. */
export async function readDiffs(
  top: string,
  steps: readonly Step[],
  args: readonly string[],
): Promise<Diff[]> {
  if (steps.length === 0) return [];
  const input = steps
    .map(({ commit, parent }) => (parent ? `${commit} ${parent}\n` : `${commit}\n`))
    .join("");
  const command = ["diff-tree", "--stdin", "--always", "--root", "-r", "-z", "--name-status", ...args];
  const parts = (await readHistory(top, command, input)).split("\0");
  const diffs: Map<string, FileChange>[] = [];
  for (let at = 0; at < parts.length - 1; ) {
    const status = parts[at++] as string;
    if (COMMIT_ID.test(status)) {
      diffs.push(new Map());
    } else {
      const from = status.startsWith("R") ? parts[at++] : undefined;
      diffs.at(-1)?.set(parts[at++] as string, { status, from });
    }
  }
  return diffs;
}
