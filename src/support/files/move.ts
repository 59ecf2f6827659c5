import { cpSync, rmSync } from "node:fs";
import path from "node:path";
import { systemCode } from "../diagnostics/diagnostic.js";
import { renameWithRetries } from "./rename.js";

/** Where `moveFile` puts its copy on the way to `file`. A killed process may leave that copy behind. */
export function partialCopyOf(file: string): string {
  return path.join(path.dirname(file), ".typecase-copy.tmp");
}

/** Renames a file. Across file systems, as when `content/` is a Docker volume, `to` still appears whole or not at all. */
export function moveFile(from: string, to: string): void {
  try {
    renameWithRetries(from, to);
  } catch (error) {
    if (systemCode(error) !== "EXDEV") throw error;
    const copy = partialCopyOf(to);
    try {
      cpSync(from, copy, { verbatimSymlinks: true, preserveTimestamps: true });
      renameWithRetries(copy, to);
    } finally {
      rmSync(copy, { force: true });
    }
    rmSync(from);
  }
}
