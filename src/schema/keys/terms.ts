// The keys that file a post under terms, such as `tags: [boats, tides]`. Each taxonomy has its own.

import { isRecord, toList } from "../../support/collections.js";
import { LIMITS } from "../../support/limits.js";
import { type Data, readAt, writeAt } from "../values/data.js";
import { isEmpty, splitCommas } from "../values/plain.js";
import type { KeyPath } from "../values/source.js";
import { RESERVED_KEYS } from "./lookup.js";

const PLURAL_KEYS = new Map([
  ["category", "categories"],
  ["tag", "tags"],
  ["author", "authors"],
]);

/** The front matter keys for a taxonomy's terms: `["tag", "tags"]`. The editors write the last. */
export function termKeysOf({ name }: { readonly name: string }): string[] {
  const plural = PLURAL_KEYS.get(name);
  return plural ? [name, plural] : [name];
}

/** True for the keys of the taxonomies that every site has. */
export function isBuiltInTermKey(key: string): boolean {
  return [...PLURAL_KEYS].some((keys) => keys.includes(key));
}

/** Every place in front matter that can hold a taxonomy's terms, the usual one first. */
export function pathsOfTerms(name: string, fieldNames: readonly string[]): KeyPath[] {
  const keys = termKeysOf({ name });
  const free = keys.filter((key) => !RESERVED_KEYS.has(key) && !fieldNames.includes(key));
  return [...free.toReversed().map((key) => [key]), ...keys.map((key) => ["terms", key])];
}

/**
 * Where a taxonomy's terms are in this front matter, or where they should be added. If a field or a built-in key has
 * the taxonomy's name, the terms go in the `terms:` block.
 */
export function pathOfTerms(data: Data, name: string, fieldNames: readonly string[]): KeyPath {
  const paths = pathsOfTerms(name, fieldNames);
  return paths.find((path) => readAt(data, path) !== undefined) ?? (paths[0] as KeyPath);
}

/** Other generators describe an author with keys, as in `author: { name: Ann, email: … }`. */
function nameOrItem(item: unknown): unknown {
  if (!isRecord(item)) return item;
  return (
    [item.name, item.display_name, item.title, item.login, item.slug].find((name) => !isEmpty(name)) ?? item
  );
}

/** `author: Doe, Jane` is one name. Under any other key, commas separate names. */
function splitsAtCommas(key: KeyPath[number] | undefined): boolean {
  return key !== "author";
}

/** The items of a list of names, or of a text with commas. An item with no name stays an object, to be reported. */
export function writtenNames(value: unknown, key?: KeyPath[number]): unknown[] {
  let items = typeof value === "string" && splitsAtCommas(key) ? splitCommas(value) : toList(value);
  if (items.some(Array.isArray)) items = items.flat(LIMITS.frontMatterDepth);
  return items.map(nameOrItem).filter((item) => !isEmpty(item));
}

/** The names in a list, or in a text with commas. `key` is the taxonomy's key that holds them, if one does. */
export function namesIn(value: unknown, key?: KeyPath[number]): string[] {
  return writtenNames(value, key).flatMap((item) => (typeof item === "object" ? [] : String(item).trim()));
}

/** Replaces the names at `path`, and keeps the file's style: `tags: a, b` stays a text, and a kept name keeps its keys. */
export function withNames(data: Data, path: KeyPath, names: readonly string[]): Data {
  const before = readAt(data, path);
  const canBeText = names.length > 0 && !/[,，、]/.test(names.join(""));
  if (typeof before === "string" && before !== "" && canBeText) {
    const wasListWithCommas = before.includes(",") && splitsAtCommas(path.at(-1));
    if (names.length === 1 || wasListWithCommas) return writeAt(data, path, names.join(", "));
  }
  const asWritten = (name: string): unknown =>
    toList(before).find((item) => namesIn([item])[0] === name) ?? name;
  return writeAt(data, path, names.map(asWritten));
}
