import { fileURLToPath } from "node:url";

export interface Frame {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const FRAME = /^ +at (?:async )?(?:[^(\n]* \()?(.+):(\d+):(\d+)\)?$/gm;
/** Node's default of 10 frames often ends inside a library, before the line that called it. */
const STACK_TRACE_LIMIT = 100;

/** Parses an error's stack trace into frames, innermost first. */
export function framesOf(error: unknown): Frame[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return [...stack.matchAll(FRAME)].map(([, file = "", line, column]) => ({
    file: file.startsWith("file:") ? fileURLToPath(file) : file,
    line: Number(line),
    column: Number(column),
  }));
}

/** Runs a site's own code with longer stack traces, so that an error can be traced to the site's file and line. */
export function withDeepStacks<T>(step: () => T): T {
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = Math.max(usual, STACK_TRACE_LIMIT);
  try {
    return step();
  } finally {
    Error.stackTraceLimit = usual;
  }
}
