import path from "node:path";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { formatDiagnostics, printable } from "../support/diagnostics/format.js";

const STEPS = {
  waiting: "Waiting for another build to finish",
  reading: "Reading the content",
  markdown: "Converting Markdown",
  rendering: "Rendering",
  surveying: "Reading the export",
  visiting: "Reading the live site",
  writing: "Writing",
  downloading: "Downloading",
  checking: "Checking the new site",
};

let showsProgress = false;
let lastStep: string | undefined;

/** Prints a line to standard output, after clearing any progress line. */
export function say(text: string): void {
  clearProgress();
  console.log(printable(text));
}

/** Prints diagnostics to standard error. */
export function report(diagnostics: readonly Diagnostic[], { verbose }: { verbose?: boolean }): void {
  clearProgress();
  const color = process.stderr.isTTY && process.stderr.hasColors();
  if (diagnostics.length > 0) console.error(`${formatDiagnostics(diagnostics, { color, verbose })}\n`);
}

/**
 * Shows progress on one line that is overwritten in place. Without a terminal, as in CI, prints only that the build
 * is waiting for another.
 */
export function showProgress({
  step,
  done,
  total,
}: {
  step: keyof typeof STEPS;
  done?: number;
  total?: number;
}): void {
  if (process.stderr.isTTY) {
    process.stderr.write(`\r\x1b[K${STEPS[step]}${total ? ` ${done} of ${total}` : ""}…`);
    showsProgress = true;
  } else if (step === "waiting" && lastStep !== step) {
    console.error(`${STEPS.waiting}…`);
  }
  lastStep = step;
}

function clearProgress(): void {
  if (showsProgress) process.stderr.write("\r\x1b[K");
  showsProgress = false;
}

/** A path for messages: relative if it is inside the working directory, otherwise absolute. */
export function shortPath(absolute: string): string {
  const relative = path.relative(process.cwd(), absolute);
  return relative.startsWith("..") ? absolute : relative || ".";
}

/** Formats rows as aligned columns. A cell longer than 60 characters does not widen its column. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.min(60, Math.max(widths[column] ?? 0, cell.length));
  }
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
