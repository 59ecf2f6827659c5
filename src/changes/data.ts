// Front matter as it is written. The editor's browser half uses this too.

import { CORE_KEYS, keysFor } from "../sources/content/core-keys.js";
import { isRecord, toList, valueAt } from "../support/collections.js";

export type Data = Readonly<Record<string, unknown>>;
export type Path = readonly (string | number)[];

export function isBlank(value: unknown): boolean {
  return (
    value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0)
  );
}

/** Whatever the order of keys. No value and an empty one are alike, since TOML has only the second. */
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

/** A key as some data spells it. */
export function keyIn(data: unknown, name: string): string | undefined {
  const keys = isRecord(data) ? Object.keys(data) : [];
  return keys.find((key) => key === name) ?? keys.findLast((key) => key.toLowerCase() === name.toLowerCase());
}

/** A path with each key as the data spells it. */
export function spelled(data: unknown, path: Path): Path {
  const steps: (string | number)[] = [];
  for (const step of path)
    steps.push(typeof step === "string" ? (keyIn(valueAt(data, steps), step) ?? step) : step);
  return steps;
}

export function readAt(data: unknown, path: Path): unknown {
  let value = data;
  for (const step of spelled(data, path)) {
    const isThere = typeof value === "object" && value !== null && Object.hasOwn(value, step);
    value = isThere ? valueAt(value, [step]) : undefined;
  }
  return value;
}

/** A copy with another value at a path. Undefined removes the key. */
export function writeAt<T>(data: T, [step, ...rest]: Path, value: unknown): T {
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

/** Where a declared field stands, or would. */
export function pathOfField(data: Data, name: string): Path {
  const isInBlock = CORE_KEYS.has(name.toLowerCase()) || readAt(data, ["fields", name]) !== undefined;
  return isInBlock ? ["fields", name] : [name];
}

/** Where a post names a taxonomy's terms, or would. A field of the same name has the plain key. */
export function pathOfTerms(data: Data, name: string, fieldNames: readonly string[]): Path {
  const keys = keysFor({ name });
  const plain = keys.filter((key) => !CORE_KEYS.has(key) && !fieldNames.includes(key));
  const paths = [...plain.toReversed().map((key) => [key]), ...keys.map((key) => ["terms", key])];
  return paths.find((path) => readAt(data, path) !== undefined) ?? (paths[0] as Path);
}

/** The names in a list, or in a text with commas. Other generators describe an author with keys. */
export function namesIn(value: unknown, splitsAtCommas = true): string[] {
  const items = typeof value === "string" && splitsAtCommas ? value.split(/[,，、]/) : toList(value).flat();
  const nameOf = (item: unknown): unknown =>
    isRecord(item) ? (item.name ?? item.display_name ?? item.title ?? item.login ?? item.slug) : item;
  return items.map((item) => String(nameOf(item) ?? "").trim()).filter(Boolean);
}

/** The data with other names at a path. Those that stay keep their form, and so does a single name with no brackets. */
export function withNames(data: Data, path: Path, names: readonly string[]): Data {
  const before = readAt(data, path);
  const isOneText =
    typeof before === "string" && before !== "" && names.length > 0 && !/[,，、]/.test(names.join(""));
  if (isOneText && (names.length === 1 || (before.includes(",") && path.at(-1) !== "author")))
    return writeAt(data, path, names.join(", "));
  const kept = (name: string): unknown => toList(before).find((item) => namesIn([item])[0] === name) ?? name;
  return writeAt(data, path, names.map(kept));
}

/** Sets a status by the keys that a file uses already. `implied` is what it would have with none. */
export function withStatus(data: Data, status: string, implied: string, isInDrafts: boolean): Data {
  const isDraft = status === "draft";
  const hasDraft = keyIn(data, "draft") !== undefined || (isInDrafts && !isDraft);
  const hasPublished = typeof readAt(data, ["published"]) === "boolean";
  let changed = hasDraft ? writeAt(data, ["draft"], isDraft) : data;
  if (hasPublished) changed = writeAt(changed, ["published"], !isDraft);
  const isSaid =
    hasDraft || hasPublished
      ? isDraft || (status === "publish" && /^(publish|draft)$/.test(implied))
      : status === "publish" && implied === "publish";
  return isSaid && !keyIn(data, "status") ? changed : writeAt(changed, ["status"], status);
}
