/** The value under `key`, made and stored first if there is none. */
export function remember<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) {
    value = make();
    map.set(key, value);
  }
  return value as V;
}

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

/** The value that occurs most often, or the first of several. */
export function commonest<T>(values: Iterable<T>): T | undefined {
  return [...groupBy(values, (value) => value).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** Runs `make` on the first call only. */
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

/** An object for keys that users choose, where `constructor` and `__proto__` are names like any other. */
export function dictionary<V>(entries: Iterable<readonly [string, V]> = []): Record<string, V> {
  const result: Record<string, V> = Object.create(null);
  for (const [key, value] of entries) result[key] = value;
  return result;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** Orders by code unit, the same on every machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/**
 * Keeps the values that were used most recently: at least `capacity`, and at most twice as many. It drops whole maps,
 * since one with a steady turnover keeps all that it has held alive until V8's next full collection.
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

/** What some keys lead to, or else the first value on the way that has no keys. */
export function valueAt(root: unknown, keys: readonly (string | number)[]): unknown {
  return keys.reduce(
    (value, key) => (typeof value === "object" ? (value as Record<string | number, unknown>)?.[key] : value),
    root,
  );
}
