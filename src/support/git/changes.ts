import { git, gitParts } from "./run.js";

export interface Uncommitted {
  /** The file's path, relative to the site's root. */
  readonly file: string;
  readonly state: "new" | "changed" | "deleted";
}

function stateOf(statusCode: string): Uncommitted["state"] {
  if (statusCode.includes("D")) return "deleted";
  return /[?A]/.test(statusCode) ? "new" : "changed";
}

/** Lists the uncommitted changes in some files and folders. Returns undefined outside a git repository. */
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
  // git prints paths from the top of the repository, but the site may be in a subfolder of it.
  const prefix = (await git(root, ["rev-parse", "--show-prefix"])).output
    .toString()
    .normalize("NFC")
    .replace(/\n$/, "");
  return lines
    ?.filter(Boolean)
    .map((line) => ({ file: line.slice(3 + prefix.length), state: stateOf(line.slice(0, 2)) }));
}
