import { remember } from "../collections.js";
import type { Diagnostic } from "./diagnostic.js";

const LINE_WIDTH = 160;

/** The line number, counted from 1, of the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function excerptOf(lines: readonly string[], line: number): string {
  const first = Math.max(1, line - 1);
  const width = String(line + 1).length;
  const shown = lines.slice(first - 1, line + 1).map((text, index) => {
    const number = first + index;
    const cut = text.length > LINE_WIDTH ? `${text.slice(0, LINE_WIDTH)}…` : text;
    return `${number === line ? ">" : " "} ${String(number).padStart(width)} | ${cut}`.trimEnd();
  });
  return shown.join("\n");
}

/** Adds the surrounding source lines to each diagnostic that has a file and a line. */
export function withExcerpts(
  diagnostics: readonly Diagnostic[],
  read: (file: string) => string | undefined,
): Diagnostic[] {
  const files = new Map<string, string[] | undefined>();
  return diagnostics.map((diagnostic) => {
    const { file, line } = diagnostic;
    if (!file || !line || diagnostic.excerpt) return diagnostic;
    const lines = remember(files, file, () => read(file)?.split("\n"));
    return lines ? { ...diagnostic, excerpt: excerptOf(lines, line) } : diagnostic;
  });
}
