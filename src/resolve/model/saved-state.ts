import { types } from "node:util";
import { isRecord } from "../../support/collections.js";

/** Reads and writes what a built-in object holds apart from its properties, such as a Map's entries. */
interface Contents {
  read(): unknown[];
  write(values: readonly unknown[]): void;
}

function contentsOf(object: object): Contents | undefined {
  if (object instanceof Date)
    return { read: () => [object.getTime()], write: ([time]) => object.setTime(time as number) };
  if (object instanceof URL)
    return { read: () => [object.href], write: ([href]) => Reflect.set(object, "href", href) };
  if (object instanceof Set)
    return {
      read: () => [...object],
      write(members) {
        object.clear();
        for (const member of members) object.add(member);
      },
    };
  if (object instanceof Map)
    return {
      read: () => [...object.keys(), ...object.values()],
      write(keysThenValues) {
        const size = keysThenValues.length / 2;
        object.clear();
        for (let index = 0; index < size; index++)
          object.set(keysThenValues[index], keysThenValues[size + index]);
      },
    };
  return undefined;
}

/** False for a Proxy, because reading one runs a site's code, and for binary data, which may be huge. */
export function canSave(value: unknown): value is object {
  return typeof value === "object" && value !== null && !types.isProxy(value) && !ArrayBuffer.isView(value);
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

/** One object's properties and contents at one moment. Nested objects are not included, and no getter is called. */
export class SavedState {
  readonly #descriptors = new Map<PropertyKey, PropertyDescriptor>();
  readonly #contents: Contents | undefined;
  readonly #savedContents: readonly unknown[];
  /** Lists the object in a form that is quick to compare. */
  readonly #list: (object: object) => unknown[];
  readonly #listed: readonly unknown[];
  readonly #keys: readonly string[] | undefined;

  constructor(readonly object: object) {
    let hasGetters = false;
    for (const key of Reflect.ownKeys(object)) {
      const descriptor = Reflect.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      this.#descriptors.set(key, descriptor);
      hasGetters ||= !("value" in descriptor);
    }
    const isPlain = !hasGetters && (isRecord(object) || Array.isArray(object));
    this.#list = isPlain ? Object.values : listProperties;
    this.#listed = this.#list(object);
    this.#keys = isPlain && !Array.isArray(object) ? Object.keys(object) : undefined;
    this.#contents = contentsOf(object);
    this.#savedContents = this.#contents?.read() ?? [];
  }

  /** The values that the object held. */
  get values(): unknown[] {
    return [...this.#descriptors.values()].map(({ value }) => value).concat(this.#savedContents);
  }

  get canChange(): boolean {
    return this.#contents !== undefined || !Object.isFrozen(this.object);
  }

  get hasChanged(): boolean {
    if (this.#keys) return !hasEntries(this.object as Record<string, unknown>, this.#keys, this.#listed);
    if (this.#contents && !areSame(this.#contents.read(), this.#savedContents)) return true;
    return !areSame(this.#list(this.object), this.#listed);
  }

  restore(): void {
    const { object } = this;
    const saved = [...this.#descriptors.keys()];
    // A key that is out of place is deleted too, so that defining it again restores the order.
    const misplaced = Reflect.ownKeys(object).filter((key, index) => key !== saved[index]);
    for (const key of misplaced.reverse()) Reflect.deleteProperty(object, key);
    for (const [key, descriptor] of this.#descriptors) Reflect.defineProperty(object, key, descriptor);
    this.#contents?.write(this.#savedContents);
  }

  /** Repeats the changes that led from `earlier` to this state, and leaves all other properties as they are now. */
  redoSince(earlier: SavedState): void {
    for (const key of earlier.#descriptors.keys())
      if (!this.#descriptors.has(key)) Reflect.deleteProperty(this.object, key);
    for (const [key, descriptor] of this.#descriptors) {
      const before = earlier.#descriptors.get(key);
      if (!before || !Object.is(before.get ?? before.value, descriptor.get ?? descriptor.value))
        Reflect.defineProperty(this.object, key, descriptor);
    }
    if (!areSame(earlier.#savedContents, this.#savedContents)) this.#contents?.write(this.#savedContents);
  }
}

/** Each own key, followed by its value or its getter. */
function listProperties(object: object): unknown[] {
  const list: unknown[] = [];
  for (const key of Reflect.ownKeys(object)) {
    const { get, value } = Reflect.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
    list.push(key, get ?? value);
  }
  return list;
}

/** Compares without allocating, because this runs for each row of a large `params` on each page that reads it. */
function hasEntries(
  record: Record<string, unknown>,
  keys: readonly string[],
  values: readonly unknown[],
): boolean {
  let index = 0;
  for (const key in record) {
    if (key !== keys[index] || !Object.is(record[key], values[index])) return false;
    index++;
  }
  return index === keys.length;
}
