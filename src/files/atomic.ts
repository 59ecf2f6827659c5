import { randomUUID } from "node:crypto";
import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";

/** Writes all of `data` or nothing. The draft goes in `scratch`, which must be on the same disk. */
export function writeAtomically(file: string, data: string | Uint8Array, scratch = path.dirname(file)): void {
  const draft = path.join(scratch, `.${path.basename(file)}.${randomUUID().slice(0, 8)}.tmp`);
  try {
    writeFileSync(draft, data, { mode: statSync(file, { throwIfNoEntry: false })?.mode });
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
