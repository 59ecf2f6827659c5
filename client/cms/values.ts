import type { Control } from "../../src/plugins/builtins/sveltia/protocol.js";
import { FIELD_TYPES } from "../../src/schema/fields/field-types.js";
import type { Data } from "../../src/schema/values/data.js";
import { isEmpty, splitCommas } from "../../src/schema/values/plain.js";
import { isRecord, toList } from "../../src/support/collections.js";

/** A form's values, keyed by each control's `key`. */
export type Values = Readonly<Record<string, unknown>>;

/**
 * Trims text and turns empty values into undefined, so that values can be compared. Sveltia trims all text
 * and fills in missing values with empty ones, and neither is an edit.
 */
export function normalizeValue(value: unknown): unknown {
  if (typeof value === "string") return value.trim() || undefined;
  if (Array.isArray(value)) {
    const items = value.map(normalizeValue).filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  if (!isRecord(value)) return value ?? undefined;
  const entries = Object.entries(value)
    .map(([key, each]) => [key, normalizeValue(each)] as const)
    .filter(([, each]) => each !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function isList({ list, layouts }: Control): boolean {
  return list === true || layouts !== undefined;
}

/** The items of a list value in a file. For some types, a comma-separated string counts as a list. */
export function itemsOf({ type, choices }: Control, written: unknown): unknown[] {
  const splits =
    typeof written === "string" &&
    FIELD_TYPES[type].hasCommas === "never" &&
    !choices?.some(({ value }) => value === written);
  return (splits ? splitCommas(written) : toList(written)).filter((item) => !isEmpty(item));
}

/** The controls of one row of a group. */
export function controlsOfRow({ controls, layouts }: Control, row: Data): readonly Control[] {
  const name = String(row.layout).toLowerCase();
  return controls ?? layouts?.find((layout) => layout.name.toLowerCase() === name)?.controls ?? [];
}
