import { append } from "../collections.js";
import { gitParts } from "./run.js";

/** A commit, as it changed one file. */
export interface FileCommit {
  readonly id: string;
  /** When it was authored. */
  readonly time: number;
  /** Minutes east of UTC, on its author's clock. */
  readonly offset: number;
  readonly author: string;
  readonly message: string;
  /** What the file was called then. */
  readonly name: string;
  /** Its place in the log, from 1 for the last. */
  readonly age: number;
}

/** By each file's present name, its commits in the log's order. */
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
const ADDRESS = /<?[^\s<>@]+@[^\s<>@]+\.[^\s<>@]+>?/g;

function withoutAddresses(text = ""): string {
  return text.includes("@")
    ? text.replace(ADDRESS, (address) => address.replace(/^<|@.*/g, "")).trim()
    : text;
}

function toMinutes(offset: string): number {
  return Math.trunc(Number(offset) / 100) * 60 + (Number(offset) % 100);
}

/** The history of a folder or a file, in one pass, through renames. Names are from `root`. Undefined outside git. */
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
  /** What a name of the time has become. Undefined where the file that has it now came later. */
  const becomes = new Map<string, string | undefined>();
  let commit = { id: "", time: 0, offset: 0, author: "", message: "", age: 0 };
  for (let at = 0; at < parts.length - 1; ) {
    const head = (parts[at++] as string).trimStart();
    if (head.startsWith("/")) {
      const [id = "", seconds, offset = "0"] = head.slice(1).split(" ");
      const [author = "", message = ""] = [parts[at++], parts[at++]].map(withoutAddresses);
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
    const present = becomes.has(name) ? becomes.get(name) : name;
    if (present !== undefined && head !== "D") append(log, present, { ...commit, name });
    // A copy's history is not that of the file that it was copied from.
    if (former !== undefined) becomes.set(name, undefined);
    if (former !== undefined && head.startsWith("R")) becomes.set(former, present);
  }
  return log;
}
