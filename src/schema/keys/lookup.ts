// Questions that the reader, the writers and the editors ask of the table of keys.

import { type Data, readAt } from "../values/data.js";
import type { KeyPath } from "../values/source.js";
import type { KeyDefinition, TypeFacts } from "./key.js";
import { KEYS, type KeyName } from "./table.js";

export type KeyRow = readonly [KeyName, KeyDefinition];

export const ALL_KEYS = Object.entries(KEYS) as unknown as readonly KeyRow[];
const COMMON_KEYS = ALL_KEYS.filter(([, key]) => !key.isForPostsOnly);

/** The keys of a post, or else those of a term or an archive introduction. */
export function keysOf(isPost: boolean): readonly KeyRow[] {
  return isPost ? ALL_KEYS : COMMON_KEYS;
}

/** These keys have no row, because they hold no value: two say what a file is, and two hold further keys. */
export const STRUCTURAL_KEYS: readonly string[] = ["type", "taxonomy", "terms", "fields"];

/** A key's names that no custom field may have at the top level of front matter. */
export function reservedNamesOf({ names, sharedWithFields = [] }: KeyDefinition): string[] {
  return names.filter((name) => !sharedWithFields.includes(name));
}

/** A custom field with one of these names must be written in the `fields:` block. */
export const RESERVED_KEYS: ReadonlySet<string> = new Set([
  ...STRUCTURAL_KEYS,
  ...ALL_KEYS.flatMap(([, key]) => reservedNamesOf(key)),
]);

/** The key that has this spelling, given in lower case. */
export function keyNamed(name: string): KeyDefinition | undefined {
  return ALL_KEYS.find(([, key]) => key.names.includes(name))?.[1];
}

/** The keys that both editors show a control for, on a post type or a taxonomy. */
export function offeredKeys(type: TypeFacts): KeyName[] {
  const isOffered = ({ names: [name], sharedWithFields, control }: KeyDefinition): boolean => {
    // A declared field of the same name has the key, and a control of its own.
    if (sharedWithFields?.includes(name) && type.fields[name]) return false;
    if (!control || (control.support && !type.supports.includes(control.support))) return false;
    return control.appliesTo?.(type) ?? true;
  };
  return keysOf(type.isPostType).flatMap(([name, key]) => (isOffered(key) ? name : []));
}

/** Where a custom field is in this front matter, or where it should be added: `["price"]` or `["fields", "status"]`. */
export function pathOfField(data: Data, name: string): KeyPath {
  const isInBlock = RESERVED_KEYS.has(name.toLowerCase()) || readAt(data, ["fields", name]) !== undefined;
  return isInBlock ? ["fields", name] : [name];
}
