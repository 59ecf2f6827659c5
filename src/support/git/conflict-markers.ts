import { closeSync, lstatSync, openSync, readFileSync, readSync } from "node:fs";

/** git calls a file binary if it has a NUL among this many first bytes, and never writes markers into one. */
const SNIFFED_BYTES = 8000;
/** A line of `=======` does not count, because Markdown underlines headings with it. */
const MARKER = /^(<{7}|>{7})( |$)/;
const FENCE = /^ {0,3}(`{3,}(?!.*`)|~{3,})/;

function isTextFile(file: string): boolean {
  if (!lstatSync(file).isFile()) return false;
  const start = Buffer.alloc(SNIFFED_BYTES);
  const handle = openSync(file, "r");
  try {
    return !start.subarray(0, readSync(handle, start)).includes(0);
  } finally {
    closeSync(handle);
  }
}

/**
 * The number of the first line that is a conflict marker. A post may quote markers in a fenced code block, so there
 * they count only if git has recorded a conflict in the file.
 */
export function findConflictMarker(file: string, isUnmerged: boolean): number | undefined {
  if (!isTextFile(file)) return undefined;
  const lines = readFileSync(file, "utf8")
    .replace(/^\uFEFF/, "")
    .split(/\r?\n/);
  let openFence: string | undefined;
  /** The first marker in the open block. It counts if the block is never closed. */
  let quoted: number | undefined;
  for (const [index, line] of lines.entries()) {
    const fence = FENCE.exec(line)?.[1];
    if (MARKER.test(line)) {
      if (isUnmerged || openFence === undefined) return quoted ?? index + 1;
      quoted ??= index + 1;
    } else if (openFence === undefined) {
      openFence = fence;
    } else if (fence?.startsWith(openFence) && line.trim() === fence) {
      openFence = undefined;
      quoted = undefined;
    }
  }
  return quoted;
}
