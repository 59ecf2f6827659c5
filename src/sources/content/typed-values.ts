// The parsers keep a value as text if its type would change how it prints, so that `title: True` and TOML's
// `slug = 1.10` stay as they were typed. A value that nothing declares must have its own type instead: `False` as text
// would count as true. Such values are taken from a second parse that keeps types.

import type { Field } from "../../interface/site.js";
import { leavesOf } from "../../schema/fields/read.js";
import { isRecord, valueAt } from "../../support/collections.js";
import { BOOLEAN, isJsonNumber } from "./yaml.js";

/** True if a value holds text that may have been written as a boolean or a number. */
export function mayHaveLostType(value: unknown): boolean {
  for (const leaf of leavesOf(value))
    if (typeof leaf === "string" && (BOOLEAN.test(leaf) || isJsonNumber(leaf))) return true;
  return false;
}

/** True if YAML text has a boolean that is not in lower case, such as `False`. */
export function hasCapitalBoolean(text: string): boolean {
  return text.match(/\b(true|false)\b/gi)?.some((word) => word !== word.toLowerCase()) ?? false;
}

/** `value` with the booleans and numbers of `typed`, except in the parts that `field` declares. */
export function withTypes(value: unknown, typed: unknown, field?: Field): unknown {
  if (field && field.type !== "group") return value;
  if (Array.isArray(value))
    return value.map((item, index) => withTypes(item, valueAt(typed, [index]), field));
  if (!isRecord(value)) return !field && ["boolean", "number"].includes(typeof typed) ? typed : value;
  const declared = Object.values(field?.fields ?? {});
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => {
      // The second parse has turned a key such as `True` into `true`.
      const innerTyped = valueAt(typed, [key]) ?? valueAt(typed, [key.toLowerCase()]);
      const innerField = declared.find(({ name }) => name.toLowerCase() === key.toLowerCase());
      return [key, withTypes(inner, innerTyped, innerField)];
    }),
  );
}
