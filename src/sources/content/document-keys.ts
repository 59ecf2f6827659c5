import type { Field } from "../../interface/site.js";
import { FIELD_TYPES } from "../../schema/fields/field-types.js";
import type { WrittenFields } from "../../schema/fields/read.js";
import type { KeyReader } from "../../schema/keys/key.js";
import { ALL_KEYS, RESERVED_KEYS } from "../../schema/keys/lookup.js";
import { isBuiltInTermKey } from "../../schema/keys/terms.js";
import { readAt } from "../../schema/values/data.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { isEmpty, quote, readText } from "../../schema/values/plain.js";
import { isRecord, toList } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { closest } from "../../support/diagnostics/suggest.js";
import type { Document } from "./front-matter.js";
import { dataWithNullAsText, typedDataOf } from "./front-matter.js";
import { mayHaveLostType, withTypes } from "./typed-values.js";

/** A typo in one of these keys would silently publish or misplace a post. */
const GUARDED_KEYS = [...ALL_KEYS.flatMap(([, key]) => key.guardedNames ?? []), "categories"];
/** Real words that are close to a guarded key. A custom field with such a name gets no warning. */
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

/** Hands out a document's front matter key by key, whatever their case. The keys that nobody takes are custom fields. */
export class DocumentKeys implements KeyReader {
  /** The keys not taken yet, by their names in lower case. Each has its name as written, and its value. */
  readonly #remaining = new Map<string, [key: string, value: unknown]>();
  /** Custom fields whose names differ only in case from a later key, such as `Size` before `size`. */
  readonly #shadowed: [key: string, value: unknown][] = [];
  #typedData: unknown;

  constructor(
    readonly document: Document,
    readonly problems: Problems,
  ) {
    for (const pair of Object.entries(document.data)) {
      const name = pair[0].toLowerCase();
      const earlier = this.#remaining.get(name);
      if (earlier && (RESERVED_KEYS.has(name) || isBuiltInTermKey(name))) {
        const message = `The key "${name}" is given twice; the last one is used.`;
        problems.warn({ code: "repeated-key", ...this.place(name), message, hint: "Remove one of them." });
      } else if (earlier) {
        this.#shadowed.push(earlier);
      }
      this.#remaining.set(name, pair);
    }
  }

  place(...keys: readonly string[]): Place {
    return this.document.source.placeOfKey(...keys);
  }

  peek(key: string): unknown {
    return this.#remaining.get(key)?.[1];
  }

  take(key: string): unknown {
    const value = this.peek(key);
    if (value === undefined) return undefined;
    this.#remaining.delete(key);
    return isEmpty(value) ? undefined : value;
  }

  read<T>(key: string, read: (value: unknown) => T | InvalidValue): T | undefined {
    const value = this.take(key);
    return value === undefined ? undefined : this.#accept(key, value, read(value));
  }

  readEach<T>(key: string, read: (value: unknown) => T | InvalidValue): T[] {
    if (!this.#remaining.has(key)) return [];
    const items = toList(this.take(key)).filter((item) => !isEmpty(item));
    return items.flatMap((item) => this.#accept(key, item, read(item)) ?? []);
  }

  text(key: string): string | undefined {
    return this.read(key, readText);
  }

  /** Takes a key that holds further keys, such as `fields:`. */
  block(key: string): [string, unknown][] {
    if (!this.#remaining.has(key)) return [];
    const hint = `Indent "name: value" lines under ${key}:.`;
    const read = (value: unknown) =>
      isRecord(value) ? value : new InvalidValue("is not a set of keys", hint);
    return Object.entries(this.read(key, read) ?? {});
  }

  /** In `tags: [null, void]`, `null` is a name and not a missing value. Such a list is parsed again, found by `path`. */
  asNames(value: unknown, ...path: readonly string[]): unknown {
    if (!Array.isArray(value) || !hasNull(value) || this.document.source.bodyStart === 0) return value;
    const step = (holder: unknown, key: string): unknown =>
      isRecord(holder)
        ? Object.entries(holder).findLast(([name]) => name.toLowerCase() === key.toLowerCase())?.[1]
        : undefined;
    return path.reduce(step, dataWithNullAsText(this.document.source)) ?? value;
  }

  /** The custom fields: every key that has not been taken, and those in the `fields:` block. */
  customFields(declared: Readonly<Record<string, Field>>, taxonomies: readonly string[] = []): WrittenFields {
    const inBlock = new Map(this.block("fields"));
    const declaredNames = Object.keys(declared);
    const values = new Map<string, unknown>();
    for (const [key, value] of [...this.#shadowed, ...this.#remaining.values(), ...inBlock]) {
      const name = declared[key]
        ? key
        : declaredNames.find((other) => other.toLowerCase() === key.toLowerCase());
      const field = name === undefined ? undefined : declared[name];
      const holdsNames = field !== undefined && FIELD_TYPES[field.type].isName;
      const path = inBlock.has(key) ? ["fields", key] : [key];
      values.set(
        name ?? key,
        holdsNames ? this.asNames(value, ...path) : this.#withTypes(value, field, path),
      );
      if (!name && !inBlock.has(key)) this.#warnOfTypo(key, taxonomies);
    }
    return {
      source: this.document.source,
      values,
      placeOf: (name, ...inner) =>
        this.document.source.placeOfKey(...(inBlock.has(name) ? ["fields"] : []), name, ...inner),
      howToAdd: (name) =>
        RESERVED_KEYS.has(name) ? `in the fields: block, as "${name}: …".` : `as "${name}: …".`,
    };
  }

  /** Gives the undeclared parts of a field the types that they were written with. */
  #withTypes(value: unknown, field: Field | undefined, path: readonly string[]): unknown {
    if ((field && field.type !== "group") || !mayHaveLostType(value)) return value;
    this.#typedData ??= typedDataOf(this.document);
    if (this.#typedData === this.document.data) return value;
    return withTypes(value, readAt(this.#typedData, path), field);
  }

  #warnOfTypo(key: string, taxonomies: readonly string[]): void {
    const ownTaxonomies = taxonomies.filter((name) => name !== "tag" && name !== "author");
    const meant = COMMON_WORDS.has(key) ? undefined : closest(key, [...GUARDED_KEYS, ...ownTaxonomies]);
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
