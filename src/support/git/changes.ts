import { git, gitParts } from "./run.js";

export interface Uncommitted {
  /** From the site's root. */
  readonly file: string;
  readonly state: "new" | "changed" | "deleted";
}

function stateOf(marks: string): Uncommitted["state"] {
  if (marks.includes("D")) return "deleted";
  return /[?A]/.test(marks) ? "new" : "changed";
}

/** What differs from the last commit in some files and folders. Undefined outside git. */
export async function uncommitted(
  root: string,
  targets: readonly string[],
): Promise<Uncommitted[] | undefined> {
  const lines = await gitParts(root, [
    "status",
    "--porcelain",
    "-z",
    "--untracked-files=all",
    "--no-renames",
    "--",
    ...targets,
  ]);
  // The site may be a folder of the repository, from whose top these names start.
  const prefix = (await git(root, ["rev-parse", "--show-prefix"])).output
    .toString()
    .normalize("NFC")
    .replace(/\n$/, "");
  return lines
    ?.filter(Boolean)
    .map((line) => ({ file: line.slice(3 + prefix.length), state: stateOf(line.slice(0, 2)) }));
}
