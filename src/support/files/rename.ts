import { renameSync } from "node:fs";
import { systemCode } from "../diagnostics/diagnostic.js";

/** How Windows refuses a rename while a virus scanner or an indexer has the file, or one in the folder, open. */
const HELD = new Set(["EPERM", "EACCES", "EBUSY"]);

/** The milliseconds between attempts, about five seconds in all. A read-only file gives the same errors for good. */
const PAUSES = [10, 20, 50, 100, 200, 400, 800, 1000, 1000, 1500];

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Renames a file or a folder. On Windows, waits for another program to let go of it. */
export function renameWithRetries(from: string, to: string): void {
  for (let attempt = 0; ; attempt++) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      const pause = PAUSES[attempt];
      const isHeld = process.platform === "win32" && HELD.has(systemCode(error) ?? "");
      if (!isHeld || pause === undefined) throw error;
      sleep(pause);
    }
  }
}
