import { spawnSync } from "node:child_process";

function namesFrom(root: string, command: readonly string[], folder: string): string[] | undefined {
  const { status, stdout } = spawnSync("git", [...command, "-z", "--", folder], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return status === 0 ? stdout.normalize("NFC").split("\0") : undefined;
}

/**
 * For each file in a folder, how many commits ago it last changed: 0 for a change that is not yet committed. Names are
 * from `root`. Undefined where git has no history of it.
 */
export function commitsSinceChange(root: string, folder: string): Map<string, number> | undefined {
  const options = ["--name-only", "--relative", "--no-renames"];
  // No path starts with a slash, so one can stand for each commit.
  const log = namesFrom(
    root,
    ["log", "--topo-order", "--no-show-signature", "--format=tformat:/", ...options],
    folder,
  );
  if (!log) return undefined;
  const uncommitted = [
    ...(namesFrom(root, ["diff", "HEAD", ...options], folder) ?? []),
    ...(namesFrom(root, ["ls-files", "--others"], folder) ?? []),
  ];
  const ages = new Map(uncommitted.map((name) => [name, 0]));
  let age = 0;
  for (const name of log.map((line) => line.replace(/^\n/, ""))) {
    if (name === "/") age++;
    else if (!ages.has(name)) ages.set(name, age);
  }
  return ages;
}
