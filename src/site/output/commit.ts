import { lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import path from "node:path";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../../support/files/atomic.js";
import { readText } from "../../support/files/decode.js";
import { parentFolder, relativeName } from "../../support/files/paths.js";
import { renameWithRetries } from "../../support/files/rename.js";
import { OutputFolder } from "./folder.js";

/** The file that lists what builds have written, one name per line. A build never deletes a file that is not listed. */
export const MANIFEST = ".typecase-files";

export function readManifest(out: string): Set<string> {
  const isInside = (name: string): boolean => name !== "" && !/(^|\/)\.{0,2}(\/|$)|[\\\0]/.test(name);
  return new Set(readText(path.join(out, MANIFEST))?.split("\n").filter(isInside));
}

function filesIn(out: string, name: string): string[] {
  const absolute = path.join(out, name);
  if (!lstatSync(absolute).isDirectory()) return [name];
  return readdirSync(absolute).flatMap((child) => filesIn(out, `${name}/${child}`));
}

/** Fails if making room for the new files would delete a file that no build wrote. */
export function assertRemovable(
  out: string,
  obstacles: Iterable<string>,
  written: ReadonlySet<string>,
): void {
  const foreign = [...obstacles].flatMap((name) => filesIn(out, name)).find((name) => !written.has(name));
  if (foreign === undefined) return;
  const message = `${relativeName(process.cwd(), path.join(out, foreign))} is in the way, and no build wrote it.`;
  fail({ code: "output-folder", message, hint: "Move it out of the output folder." });
}

function removeStale(out: string, names: readonly string[]): void {
  const folder = new OutputFolder(out);
  for (const name of names) {
    if (folder.stat(name)?.isDirectory() === false) rmSync(folder.pathOf(name));
    // A killed build may have removed the file but not its folders, so remove empty folders either way.
    for (let parent = parentFolder(name); parent !== ""; parent = parentFolder(parent)) {
      if (!folder.stat(parent)?.isDirectory()) continue;
      try {
        rmdirSync(folder.pathOf(parent));
      } catch {
        break;
      }
    }
  }
}

/** Moves the staged files into the output folder. A new folder is moved with a single rename. */
function moveInto(from: string, to: string): void {
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    const present = lstatSync(target, { throwIfNoEntry: false });
    if (present?.isDirectory() && entry.isDirectory()) {
      moveInto(source, target);
      continue;
    }
    if (present && (present.isDirectory() || entry.isDirectory())) rmSync(target, { recursive: true });
    renameWithRetries(source, target);
  }
}

export interface Commit {
  readonly out: string;
  readonly scratch: string;
  readonly stage: string;
  readonly before: ReadonlySet<string>;
  readonly after: ReadonlySet<string>;
}

/** Applies a build to the output folder. Returns how many stale files were removed. */
export function commit({ out, scratch, stage, before, after }: Commit): number {
  const manifest = path.join(out, MANIFEST);
  const record = (names: Iterable<string>): void => {
    const text = `${[...names].sort().join("\n")}\n`;
    if (text !== readText(manifest)) writeAtomically(manifest, text, scratch);
  };
  const stale = [...before].filter((name) => !after.has(name));
  // List both old and new names until the end, so that a build killed at any moment leaves no file unlisted.
  record([...after, ...stale]);
  removeStale(out, stale);
  moveInto(stage, out);
  if (stale.length > 0) record(after);
  return stale.length;
}
