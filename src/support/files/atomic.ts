import { randomUUID } from "node:crypto";
import { closeSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { renameWithRetries } from "./rename.js";

/** A file's content. Use a generator to write a long text in pieces. */
type Data = string | Uint8Array | Generator<string>;

function write(file: string, data: Data, mode: number | undefined): void {
  const handle = openSync(file, "w", mode);
  try {
    for (const piece of typeof data === "string" || data instanceof Uint8Array ? [data] : data)
      writeFileSync(handle, piece);
  } finally {
    closeSync(handle);
  }
}

/**
 * Writes a file completely or not at all, by writing a temporary file and renaming it. The temporary file goes in
 * `tempFolder`, which must be on the same file system.
 */
export function writeAtomically(file: string, data: Data, tempFolder = path.dirname(file)): void {
  const tempFile = path.join(tempFolder, `.${path.basename(file)}.${randomUUID().slice(0, 8)}.tmp`);
  try {
    write(tempFile, data, statSync(file, { throwIfNoEntry: false })?.mode);
    renameWithRetries(tempFile, file);
  } catch (error) {
    rmSync(tempFile, { force: true });
    throw error;
  }
}
