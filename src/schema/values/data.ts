// Reads and changes parsed front matter, where keys may be in any case. The editors' browser code uses this too.

import { isRecord, toList, valueAt } from "../../support/collections.js";
import type { KeyPath } from "./source.js";

/** A file's parsed front matter, before any key is validated. */
export type Data = Readonly<Record<string, unknown>>;

/** True for what an emptied input leaves: no value, an empty text or an empty list. */
export function isBlank(value: unknown): boolean {
  return (
    value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0)
  );
}

/** Deep equality that ignores the order of keys. Null equals an empty text, because TOML has no null. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  if (!isRecord(a) || !isRecord(b)) return (a ?? "") === (b ?? "");
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isSame(a[key], b[key]))
  );
}

/** A key in the case that `data` has it: `Title` for "title". Undefined if `data` lacks it. */
export function keyIn(data: unknown, name: string): string | undefined {
  const keys = isRecord(data) ? Object.keys(data) : [];
  return keys.find((key) => key === name) ?? keys.findLast((key) => key.toLowerCase() === name.toLowerCase());
}

/** `path` with each key in the case that `data` has it. */
export function withWrittenCase(data: unknown, path: KeyPath): KeyPath {
  const steps: (string | number)[] = [];
  for (const step of path)
    steps.push(typeof step === "string" ? (keyIn(valueAt(data, steps), step) ?? step) : step);
  return steps;
}

/** The value at `path`, whatever the case of its keys. */
export function readAt(data: unknown, path: KeyPath): unknown {
  let value = data;
  for (const step of withWrittenCase(data, path)) {
    const isThere = typeof value === "object" && value !== null && Object.hasOwn(value, step);
    value = isThere ? valueAt(value, [step]) : undefined;
  }
  return value;
}

/** A copy of `data` with `value` at `path`. A value of undefined removes the key. */
export function writeAt<T>(data: T, [step, ...rest]: KeyPath, value: unknown): T {
  if (step === undefined) return value as T;
  if (typeof step === "number")
    return toList<unknown>(data).map((item, index) =>
      index === step ? writeAt(item, rest, value) : item,
    ) as T;
  const key = keyIn(data, step) ?? step;
  const entries = new Map(isRecord(data) ? Object.entries(data) : []);
  const inner = writeAt(entries.get(key), rest, value);
  if (inner === undefined) entries.delete(key);
  else entries.set(key, inner);
  return Object.fromEntries(entries) as T;
}
