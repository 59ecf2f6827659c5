import { randomUUID } from "node:crypto";
import { closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";

/** A generator gives a long text in pieces. */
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

/** Writes all of `data` or nothing. The draft goes in `scratch`, which must be on the same disk. */
export function writeAtomically(file: string, data: Data, scratch = path.dirname(file)): void {
  const draft = path.join(scratch, `.${path.basename(file)}.${randomUUID().slice(0, 8)}.tmp`);
  try {
    write(draft, data, statSync(file, { throwIfNoEntry: false })?.mode);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
