import { type Note, parseYaml } from "../../sources/content/yaml.js";
import { isRecord } from "../../support/collections.js";

export interface Style {
  readonly isJson?: boolean;
  /** Whether the value is inside `[…]` or `{…}`, which YAML calls flow style. */
  readonly isFlow?: boolean;
  /** The quote character of the value being replaced, which the new value keeps. */
  readonly quote?: string;
}

/** Characters that must be escaped in YAML, even inside quotes. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Surrogate}\u2028\u2029\ufeff\ufffe\uffff]/u;

function doubleQuoted(text: string): string {
  const toEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, "gu"), toEscape);
}

function needsNoQuotes(text: string, { isFlow }: Style): boolean {
  if (/^[^\p{L}\p{N}./]|: |:$| #|\s$|\t/u.test(text) || (isFlow && /[,[\]{}]/.test(text))) return false;
  const notes: Note[] = [];
  return (parseYaml(`key: ${text}`, notes) as { key: unknown }).key === text && notes.length === 0;
}

/** Formats a value as one line of YAML or JSON. */
export function inline(value: unknown, style: Style = {}): string {
  const inner = { isJson: style.isJson, isFlow: true };
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, inner)).join(", ")}]`;
  if (isRecord(value)) {
    const pairs = Object.entries(value).map(([key, each]) => `${inline(key, inner)}: ${inline(each, inner)}`);
    return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
  }
  if (typeof value !== "string") return String(value ?? null);
  if (style.isJson || style.quote === '"' || value.includes("\n") || UNPRINTABLE.test(value))
    return doubleQuoted(value);
  if (style.quote === "'") return `'${value.replaceAll("'", "''")}'`;
  return needsNoQuotes(value, style) ? value : doubleQuoted(value);
}

/** Whether a value is multi-line text that a `|` block can hold without changing its whitespace. */
export function isBlockText(value: unknown): value is string {
  return (
    typeof value === "string" &&
    /^\S.*\n/.test(value) &&
    !/\s\n$|[ \t]$|\n[ \t]+\n/.test(value) &&
    !UNPRINTABLE.test(value)
  );
}

export function pairLines(key: string, value: unknown, indent: string): string {
  return `${indent}${inline(key)}:${blockValue(value, indent)}`;
}

export function itemLines(value: unknown, indent: string): string {
  const text = blockValue(value, indent);
  return `${indent}-${isRecord(value) ? ` ${text.trimStart()}` : text}`;
}

/** Formats a value as it follows a key's colon or a list item's dash. `indent` is that key's or dash's. */
export function blockValue(value: unknown, indent: string): string {
  const inner = `${indent}  `;
  const lines = (parts: readonly string[]): string => parts.map((part) => `\n${part}`).join("");
  if (value === null || value === undefined) return "";
  if (isBlockText(value)) {
    const text = lines(
      value
        .replace(/\n$/, "")
        .split("\n")
        .map((line) => line && inner + line),
    );
    return ` |${value.endsWith("\n") ? "" : "-"}${text}`;
  }
  if (isRecord(value) && Object.keys(value).length > 0)
    return lines(Object.entries(value).map(([key, each]) => pairLines(key, each, inner)));
  const isLong = Array.isArray(value) && value.some((item) => typeof item === "object" || isBlockText(item));
  return isLong ? lines(value.map((item) => itemLines(item, inner))) : ` ${inline(value)}`;
}
