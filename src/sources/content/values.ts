import { isRecord } from "../../support/collections.js";
import { Misread } from "./dates.js";

export function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === "string" && value.trim() === "");
}

/** Like `String`, which throws on front matter that has a key named `toString`. */
export function spell(value: unknown): string {
  return isRecord(value) || Array.isArray(value) ? JSON.stringify(value) : String(value);
}

/** A value as it appears in a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "a set of keys";
  const text = String(value);
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** What was typed. Numbers and booleans come out of the parser only where they spell back the same. */
export function readText(value: unknown): string | Misread {
  if (value instanceof Date)
    return value.toJSON() ?? new Misread("is no valid date", "Give one that exists.");
  if (typeof value === "object" || typeof value === "function")
    return new Misread("is not text", "Write one value, in quotes if it has brackets.");
  return String(value).trim();
}

export function readNumber(value: unknown): number | Misread {
  const text = typeof value === "object" ? "" : String(value).trim();
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)))
    return Number(text);
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    const readings = `${text.replace(",", "")} or ${Number(text.replace(",", "."))}`;
    return new Misread("is ambiguous: its comma may mark thousands or decimals", `Write ${readings}.`);
  }
  return new Misread("is not a number", "Write digits only, with a point for decimals: 1250.5");
}

export function readBoolean(value: unknown): boolean | Misread {
  const text = typeof value === "object" ? "" : String(value).trim();
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  return new Misread("is not a boolean", "Write true or false.");
}

export function splitCommas(text: string): string[] {
  return text
    .split(/[,，、]/)
    .map((item) => item.trim())
    .filter(Boolean);
}
