import { isRecord } from "../../support/collections.js";
import { InvalidValue } from "./invalid.js";

/** True for a key with no value: missing, null, or only white space. */
export function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === "string" && value.trim() === "");
}

/** Any front matter value as text. `String(value)` would throw on an object that has a key named `toString`. */
export function stringify(value: unknown): string {
  return isRecord(value) || Array.isArray(value) ? JSON.stringify(value) : String(value);
}

/** A value as it appears in a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "a set of keys";
  const text = String(value);
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/**
 * The text that the author typed. Nothing is lost by converting a number back: our YAML and TOML parsers give a
 * number only if it prints as it was written, so `3.10` and `007` arrive as text.
 */
export function readText(value: unknown): string | InvalidValue {
  if (value instanceof Date)
    return value.toJSON() ?? new InvalidValue("is no valid date", "Give one that exists.");
  if (typeof value === "object" || typeof value === "function")
    return new InvalidValue("is not text", "Write one value, in quotes if it has brackets.");
  return String(value).trim();
}

export function readNumber(value: unknown): number | InvalidValue {
  const text = typeof value === "object" ? "" : String(value).trim();
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)))
    return Number(text);
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    const readings = `${text.replace(",", "")} or ${Number(text.replace(",", "."))}`;
    return new InvalidValue("is ambiguous: its comma may mark thousands or decimals", `Write ${readings}.`);
  }
  return new InvalidValue("is not a number", "Write digits only, with a point for decimals: 1250.5");
}

export function readBoolean(value: unknown): boolean | InvalidValue {
  const text = typeof value === "object" ? "" : String(value).trim();
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  return new InvalidValue("is not a boolean", "Write true or false.");
}

/** `"law, history"` as `["law", "history"]`. Chinese and Japanese commas count too. */
export function splitCommas(text: string): string[] {
  return text
    .split(/[,，、]/)
    .map((item) => item.trim())
    .filter(Boolean);
}
