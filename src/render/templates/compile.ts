import { compileFunction } from "node:vm";
import type { Eta, EtaConfig, TemplateFunction } from "eta";
import { lineAt } from "../../support/diagnostics/excerpt.js";

type Plugin = EtaConfig["plugins"][number];

/** A compiled template. `lineOf` maps an error's stack trace back to a line of the template. */
export interface Compiled {
  readonly run: TemplateFunction;
  lineOf(error: unknown): number;
}

export class TemplateSyntaxError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/**
 * Compiles a template to JavaScript, with a comment before each tag that gives its line. Eta's own line tracking
 * (`debug`) inserts statements, which breaks some valid templates.
 */
function toCode(eta: Eta, text: string): string {
  let offset = 0;
  const processAST: Plugin["processAST"] = (nodes) =>
    nodes.map((node) => {
      if (typeof node === "string") return node;
      offset = text.indexOf(node.val, text.indexOf("<%", offset));
      const tagged = { ...node, val: `/*line ${lineAt(text, offset)}*/${node.val}` };
      offset += node.val.length;
      return tagged;
    });
  return eta.withConfig({ plugins: [{ processAST }] }).compileToString(text);
}

/** Maps a line of the generated code to a line of the template. Undefined for a line that Eta itself added. */
function templateLine(code: string, codeLine: number): number | undefined {
  const above = code.split("\n").slice(0, codeLine);
  if (above.at(-1)?.includes("(__eta.layout,")) return undefined;
  const tagged = above.findLastIndex((line) => /\/\*line \d+\*\//.test(line));
  const start = /\/\*line (\d+)\*\//.exec(above[tagged] ?? "")?.[1];
  return start === undefined ? undefined : Number(start) + above.length - 1 - tagged;
}

/** Compiles an Eta template. Throws a `TemplateSyntaxError` if the text is not valid. */
export function compile(eta: Eta, text: string, filename: string): Compiled {
  let code = "";
  const lastLine = lineAt(text, text.trimEnd().length);
  function lineOf(error: unknown): number {
    const stack = error instanceof Error ? (error.stack ?? "") : "";
    const frames = stack.split(`${filename}:`).slice(1);
    const line = frames.map((frame) => templateLine(code, Number.parseInt(frame, 10))).find(Boolean);
    // The stack has no template line if the thrown value is not an Error, or if `layout` failed (layouts run after the
    // last tag). Fall back to the first `throw` or `layout` in the text.
    return Math.min(line ?? lineAt(text, text.search(/\b(throw|layout)\b/)), lastLine);
  }
  try {
    code = toCode(eta, text);
    return { run: compileFunction(code, ["it", "options"], { filename }) as TemplateFunction, lineOf };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const [, reason, line] = /^(.*) at line (\d+) col/.exec(error.message) ?? [];
    throw new TemplateSyntaxError(reason ?? error.message, line ? Number(line) : lineOf(error));
  }
}
