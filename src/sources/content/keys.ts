import type { Field } from "../../interface/site.js";
import { FIELD_TYPES } from "../../schema/fields/field-types.js";
import type { WrittenFields } from "../../schema/fields/read.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { isEmpty, quote, readText } from "../../schema/values/plain.js";
import { isRecord, toList } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { closest } from "../../support/diagnostics/suggest.js";
import { CORE_KEYS } from "./core-keys.js";
import type { Document } from "./front-matter.js";
import { dataWithNullAsText } from "./front-matter.js";

/** A slip in one of these would silently publish or misplace a post. */
const WATCHED_KEYS = [
  "title",
  "status",
  "draft",
  "parent",
  "password",
  "permalink",
  "template",
  "categories",
];
const COMMON_WORDS = new Set([
  "craft",
  "raft",
  "tile",
  "titles",
  "parents",
  "patent",
  "statue",
  "states",
  "stats",
  "templates",
]);

function hasNull(list: readonly unknown[]): boolean {
  return list.some((item) => item === null || (Array.isArray(item) && item.includes(null)));
}

/** Hands out a document's front matter key by key, whatever their case. What is left are custom fields. */
export class Keys {
  /** The key as written and its value, by the key in lower case. */
  readonly #left = new Map<string, [key: string, value: unknown]>();
  readonly #twins: [key: string, value: unknown][] = [];

  constructor(
    readonly document: Document,
    readonly problems: Problems,
  ) {
    for (const pair of Object.entries(document.data)) {
      const name = pair[0].toLowerCase();
      const earlier = this.#left.get(name);
      if (earlier && (CORE_KEYS.has(name) || /^(tags?|categor(y|ies)|authors?)$/.test(name))) {
        const message = `The key "${name}" is given twice; the last one is used.`;
        problems.warn({ code: "repeated-key", ...this.place(name), message, hint: "Remove one of them." });
      } else if (earlier) {
        this.#twins.push(earlier);
      }
      this.#left.set(name, pair);
    }
  }

  place(...keys: readonly string[]): Place {
    return this.document.source.placeOfKey(...keys);
  }

  peek(key: string): unknown {
    return this.#left.get(key)?.[1];
  }

  /** Undefined for a key that is missing or empty. */
  take(key: string): unknown {
    const value = this.peek(key);
    if (value === undefined) return undefined;
    this.#left.delete(key);
    return isEmpty(value) ? undefined : value;
  }

  /** Takes a key and reads it, reporting a value that `read` refuses. */
  read<T>(key: string, read: (value: unknown) => T | InvalidValue): T | undefined {
    const value = this.take(key);
    return value === undefined ? undefined : this.#accept(key, value, read(value));
  }

  readEach<T>(key: string, read: (value: unknown) => T | InvalidValue): T[] {
    if (!this.#left.has(key)) return [];
    const items = toList(this.take(key)).filter((item) => !isEmpty(item));
    return items.flatMap((item) => this.#accept(key, item, read(item)) ?? []);
  }

  text(key: string): string | undefined {
    return this.read(key, readText);
  }

  /** Takes a key that holds further keys. */
  block(key: string): [string, unknown][] {
    if (!this.#left.has(key)) return [];
    const hint = `Indent "name: value" lines under ${key}:.`;
    const read = (value: unknown) =>
      isRecord(value) ? value : new InvalidValue("is not a set of keys", hint);
    return Object.entries(this.read(key, read) ?? {});
  }

  /** In a list of names, `null` can only be a name. `path` leads to the value. */
  asNames(value: unknown, ...path: readonly string[]): unknown {
    if (!Array.isArray(value) || !hasNull(value) || this.document.source.bodyStart === 0) return value;
    const step = (holder: unknown, key: string): unknown =>
      isRecord(holder)
        ? Object.entries(holder).findLast(([name]) => name.toLowerCase() === key.toLowerCase())?.[1]
        : undefined;
    return path.reduce(step, dataWithNullAsText(this.document.source)) ?? value;
  }

  /** All that has not been taken, and the `fields:` block. */
  customFields(declared: Readonly<Record<string, Field>>, taxonomies: readonly string[] = []): WrittenFields {
    const inBlock = new Map(this.block("fields"));
    const declaredNames = Object.keys(declared);
    const values = new Map<string, unknown>();
    for (const [key, value] of [...this.#twins, ...this.#left.values(), ...inBlock]) {
      const name = declared[key]
        ? key
        : declaredNames.find((other) => other.toLowerCase() === key.toLowerCase());
      const field = name === undefined ? undefined : declared[name];
      const holdsNames = field !== undefined && FIELD_TYPES[field.type].isName;
      values.set(
        name ?? key,
        holdsNames ? this.asNames(value, ...(inBlock.has(key) ? ["fields", key] : [key])) : value,
      );
      if (!name && !inBlock.has(key)) this.#warnOfSlip(key, taxonomies);
    }
    return {
      source: this.document.source,
      values,
      placeOf: (name, ...inner) =>
        this.document.source.placeOfKey(...(inBlock.has(name) ? ["fields"] : []), name, ...inner),
      howToAdd: (name) =>
        CORE_KEYS.has(name) ? `in the fields: block, as "${name}: …".` : `as "${name}: …".`,
    };
  }

  #warnOfSlip(key: string, taxonomies: readonly string[]): void {
    const ownTaxonomies = taxonomies.filter((name) => name !== "tag" && name !== "author");
    const meant = COMMON_WORDS.has(key) ? undefined : closest(key, [...WATCHED_KEYS, ...ownTaxonomies]);
    if (!meant || meant === key.toLowerCase() || key.length < 4 || meant in this.document.data) return;
    this.problems.warn({
      code: "field-name",
      ...this.place(key),
      message: `"${key}" is kept as a custom field, but is close to a key with a meaning.`,
      hint: `Did you mean "${meant}"? If not, move it into a fields: block.`,
    });
  }

  #accept<T>(key: string, value: unknown, result: T | InvalidValue): T | undefined {
    if (!(result instanceof InvalidValue)) return result;
    const message = `In "${key}", ${quote(value)} ${result.cause}.`;
    this.problems.error({ code: "front-matter-value", ...this.place(key), message, hint: result.hint });
    return undefined;
  }
}
