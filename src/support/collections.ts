/** Returns the map's value for `key`. If there is none, it calls `make` and stores the result first. */
export function remember<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) {
    value = make();
    map.set(key, value);
  }
  return value as V;
}

/** Adds `value` to the list under `key`, creating the list if needed. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** The value that occurs most often. On a tie, the one that occurs first. */
export function commonest<T>(values: Iterable<T>): T | undefined {
  return [...groupBy(values, (value) => value).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** Returns a function that calls `make` the first time, and gives the cached result after that. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

export function toList<T>(value: T | readonly T[] | null | undefined): readonly T[] {
  if (value === null || value === undefined) return [];
  return Array.isArray(value) ? value : [value as T];
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function chunk<T>(items: readonly T[], size: number): T[][] {
  const chunks: T[][] = [];
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size));
  return chunks;
}

/** Makes an object with no prototype, so that users can choose any key, even `constructor` or `__proto__`. */
export function dictionary<V>(entries: Iterable<readonly [string, V]> = []): Record<string, V> {
  const result: Record<string, V> = Object.create(null);
  for (const [key, value] of entries) result[key] = value;
  return result;
}

/** True for a plain object, and false for an array, a `Date` or an instance of any other class. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** Compares strings by code unit. Unlike `localeCompare`, it gives the same order on every machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/**
 * An in-memory cache of the most recently used values: at least `capacity` of them, and at most twice as many. It
 * evicts by dropping a whole map, because a single map with constant turnover keeps its deleted values alive until V8's
 * next full garbage collection.
 */
export class Recent<K, V> {
  #newer = new Map<K, V>();
  #older = new Map<K, V>();

  constructor(private readonly capacity: number) {}

  delete(key: K): void {
    this.#newer.delete(key);
    this.#older.delete(key);
  }

  get(key: K, make: () => V): V {
    const value = this.#newer.get(key) ?? this.#older.get(key) ?? make();
    this.#newer.set(key, value);
    if (this.#newer.size >= this.capacity) [this.#older, this.#newer] = [this.#newer, new Map()];
    return value;
  }
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/**
 * Reads a nested value: `valueAt(config, ["a", 0])` is `config.a[0]`. If a step on the way is not an object, such as a
 * string, that value is returned.
 */
export function valueAt(root: unknown, keys: readonly (string | number)[]): unknown {
  return keys.reduce(
    (value, key) => (typeof value === "object" ? (value as Record<string | number, unknown>)?.[key] : value),
    root,
  );
}
