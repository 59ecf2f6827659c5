import { fileURLToPath } from "node:url";

export interface Frame {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const FRAME = /^ +at (?:async )?(?:[^(\n]* \()?(.+):(\d+):(\d+)\)?$/gm;
/** Node's default of 10 frames often ends inside a library, before the line that called it. */
const DEEP_ENOUGH = 100;

/** The calls that led to an error, innermost first. */
export function framesOf(error: unknown): Frame[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return [...stack.matchAll(FRAME)].map(([, file = "", line, column]) => ({
    file: file.startsWith("file:") ? fileURLToPath(file) : file,
    line: Number(line),
    column: Number(column),
  }));
}

/** Runs a site's own code so that its errors can be traced back to it. */
export function withDeepStacks<T>(step: () => T): T {
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = Math.max(usual, DEEP_ENOUGH);
  try {
    return step();
  } finally {
    Error.stackTraceLimit = usual;
  }
}
