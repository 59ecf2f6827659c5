import { styleText } from "node:util";
import { groupBy } from "../collections.js";
import { type Diagnostic, formatPlace } from "./diagnostic.js";
import { count, listOf } from "./suggest.js";

export interface FormatOptions {
  readonly color?: boolean;
  /** Shows every diagnostic in full. */
  readonly verbose?: boolean;
}

type Style = "red" | "yellow" | "cyan" | "dim" | "bold";

const SHOWN_IN_FULL = { error: 10, warning: 3 };
const SHOWN_IN_BRIEF = { error: Number.POSITIVE_INFINITY, warning: 5 };

/** Replaces control characters, so that text from a site's files cannot send escape sequences to the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}

function paint(style: Style, text: string, { color }: FormatOptions): string {
  return color ? styleText(style, printable(text), { validateStream: false }) : printable(text);
}

function formatBriefly(diagnostic: Diagnostic, options: FormatOptions): string {
  const place = diagnostic.file ? `${paint("bold", formatPlace(diagnostic), options)}: ` : "";
  const severity = paint(diagnostic.severity === "error" ? "red" : "yellow", diagnostic.severity, options);
  return `${place}${severity}: ${printable(diagnostic.message)}`;
}

function formatInFull(diagnostic: Diagnostic, options: FormatOptions): string {
  const lines = [formatBriefly(diagnostic, options)];
  if (diagnostic.excerpt) lines.push(paint("dim", diagnostic.excerpt.replace(/^/gm, "  "), options));
  if (diagnostic.hint) lines.push(`  ${paint("cyan", "hint", options)}: ${printable(diagnostic.hint)}`);
  return lines.join("\n");
}

function formatKind(kind: readonly Diagnostic[], options: FormatOptions): string[] {
  const severity = kind[0]?.severity ?? "error";
  const inFull = options.verbose ? kind.length : SHOWN_IN_FULL[severity];
  const inBrief = inFull + SHOWN_IN_BRIEF[severity];
  const rest = kind.slice(inFull, inBrief).map((diagnostic) => formatBriefly(diagnostic, options));
  const hidden = kind.slice(inBrief);
  if (hidden.length > 0) {
    const places = printable(listOf(hidden.map(formatPlace), "and", 2));
    rest.push(`… and ${count(hidden.length, "more warning")} like this (${places}). --verbose shows all.`);
  }
  return [...kind.slice(0, inFull).map((diagnostic) => formatInFull(diagnostic, options)), rest.join("\n")];
}

/** Formats diagnostics for a terminal, grouped by code. Errors come last, so that they are nearest the prompt. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], options: FormatOptions = {}): string {
  return ["warning", "error"]
    .map((severity) => diagnostics.filter((diagnostic) => diagnostic.severity === severity))
    .flatMap((ofSeverity) => [...groupBy(ofSeverity, ({ code }) => code).values()])
    .flatMap((kind) => formatKind(kind, options))
    .filter(Boolean)
    .join("\n\n");
}
