import { append } from "../collections.js";
import { gitParts } from "./run.js";

/** One commit in the history of one file. */
export interface FileCommit {
  readonly id: string;
  /** The author date, in milliseconds since 1970. */
  readonly time: number;
  /** The author's time zone, in minutes east of UTC. */
  readonly offset: number;
  readonly author: string;
  readonly message: string;
  /** The file's path at the time of this commit. */
  readonly name: string;
  /** The commit's position in the log: 1 for the newest commit, 2 for the one before it. */
  readonly age: number;
}

/** Maps each file's current path to its commits, newest first. */
export type Log = ReadonlyMap<string, readonly FileCommit[]>;

const FORMAT = "--format=tformat:/%H %ad%x00%aN%x00%s";
const OPTIONS = [
  "-z",
  "--name-status",
  "--find-renames",
  "--relative",
  "--date=raw",
  "--no-show-signature",
  "--date-order",
];
const EMAIL_ADDRESS = /<?[^\s<>@]+@[^\s<>@]+\.[^\s<>@]+>?/g;

function withoutEmailDomains(text = ""): string {
  return text.includes("@")
    ? text.replace(EMAIL_ADDRESS, (address) => address.replace(/^<|@.*/g, "")).trim()
    : text;
}

function toMinutes(offset: string): number {
  return Math.trunc(Number(offset) / 100) * 60 + (Number(offset) % 100);
}

/**
 * Reads the history of a folder or a file with one `git log`, following renames. Paths are relative to `root`. Returns
 * undefined outside a git repository.
 */
export async function readLog(root: string, target: string, isFile = false): Promise<Log | undefined> {
  const parts = await gitParts(root, [
    "log",
    FORMAT,
    ...OPTIONS,
    ...(isFile ? ["--follow"] : []),
    "--",
    target,
  ]);
  if (!parts) return undefined;
  const log = new Map<string, FileCommit[]>();
  /** Maps a path in older commits to that file's current path, or to undefined if a later file took the path over. */
  const currentNames = new Map<string, string | undefined>();
  let commit = { id: "", time: 0, offset: 0, author: "", message: "", age: 0 };
  for (let at = 0; at < parts.length - 1; ) {
    const head = (parts[at++] as string).trimStart();
    if (head.startsWith("/")) {
      const [id = "", seconds, offset = "0"] = head.slice(1).split(" ");
      const [author = "", message = ""] = [parts[at++], parts[at++]].map(withoutEmailDomains);
      commit = {
        id,
        time: Number(seconds) * 1000,
        offset: toMinutes(offset),
        author,
        message,
        age: commit.age + 1,
      };
      continue;
    }
    const former = /^[RC]/.test(head) ? parts[at++] : undefined;
    const name = parts[at++] as string;
    const present = currentNames.has(name) ? currentNames.get(name) : name;
    if (present !== undefined && head !== "D") append(log, present, { ...commit, name });
    // Older commits under this path belong to another file. A rename inherits its source's history; a copy does not.
    if (former !== undefined) currentNames.set(name, undefined);
    if (former !== undefined && head.startsWith("R")) currentNames.set(former, present);
  }
  return log;
}
