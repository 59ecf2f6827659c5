import { LocalDate } from "../../schema/values/local-date.js";
import { isRecord } from "../../support/collections.js";

/** In a container with more entries than this, objects are frozen and shared, since copying them for each page is slow. */
const MOST_COPIED_ENTRIES = 1000;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** Copies the built-in mutable types that hold no other values. Instances of a site's own classes cannot be copied. */
function copyLeaf(value: object): object {
  if (value instanceof LocalDate) return value.copy();
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  if (value.constructor === Date || value.constructor === RegExp || ArrayBuffer.isView(value))
    return structuredClone(value);
  if (value.constructor === URL) return new URL(value as URL);
  if (value.constructor === URLSearchParams) return new URLSearchParams(value as URLSearchParams);
  return value;
}

/** Deep-copies values. Each object is copied once, so shared references and cycles survive. */
class Copier {
  readonly #copies = new Map<object, object>();

  constructor(
    /** Returns a frozen version of an object that all pages can share. */
    private readonly share: (record: object) => object,
    /** A lazy copier copies a nested value when it is first read, and shares the objects in very large containers. */
    private readonly isLazy: boolean,
  ) {}

  copy<T>(value: T): T {
    return isObject(value) ? ((this.#copies.get(value) ?? this.#copyObject(value)) as T) : value;
  }

  #copyObject(value: object): object {
    if (isRecord(value)) return this.#copyRecord(value);
    if (Array.isArray(value) && value.constructor === Array) {
      const list = this.#keep<unknown[]>(value, []);
      for (const each of value) list.push(this.#copyMember(each, value.length));
      return list;
    }
    if (value instanceof Map && value.constructor === Map) {
      const map = this.#keep(value, new Map());
      for (const [key, each] of value) map.set(this.copy(key), this.#copyMember(each, value.size));
      return map;
    }
    if (value instanceof Set && value.constructor === Set) {
      const set = this.#keep(value, new Set());
      for (const each of value) set.add(this.#copyMember(each, value.size));
      return set;
    }
    return this.#keep(value, copyLeaf(value));
  }

  #copyMember(member: unknown, containerSize: number): unknown {
    const isShared = this.isLazy && containerSize > MOST_COPIED_ENTRIES && isRecord(member);
    return isShared ? this.share(member) : this.copy(member);
  }

  #copyRecord(record: object): object {
    if (Object.isFrozen(record) || (this.isLazy && isLarge(record))) return this.share(record);
    const copy = this.#keep<Record<PropertyKey, unknown>>(
      record,
      Object.create(Object.getPrototypeOf(record)),
    );
    for (const key of Reflect.ownKeys(record)) {
      const descriptor = Object.getOwnPropertyDescriptor(record, key) as PropertyDescriptor;
      const { value, enumerable } = descriptor;
      const define = (assigned: unknown): boolean =>
        Reflect.defineProperty(copy, key, {
          value: assigned,
          enumerable,
          writable: true,
          configurable: true,
        });
      if (!("value" in descriptor)) Object.defineProperty(copy, key, descriptor);
      else if (this.isLazy && isObject(value) && !Object.isFrozen(value))
        Object.defineProperty(copy, key, {
          enumerable,
          configurable: true,
          get: () => this.copy(value),
          set: define,
        });
      else if (enumerable && key !== "__proto__") copy[key] = this.copy(value);
      else define(this.copy(value));
    }
    return copy;
  }

  #keep<T extends object>(original: object, copy: T): T {
    this.#copies.set(original, copy);
    return copy;
  }
}

const largeRecords = new WeakSet<object>();

/** Counting the keys of a large object is slow, so that answer is cached. */
function isLarge(record: object): boolean {
  if (!largeRecords.has(record) && Object.keys(record).length > MOST_COPIED_ENTRIES) largeRecords.add(record);
  return largeRecords.has(record);
}

/** What one render has copied, and what it has assigned to post and term views. */
interface Scope {
  readonly copier: Copier;
  readonly assigned: Map<object, Map<PropertyKey, unknown>>;
}

/**
 * Gives each render its own copy of the mutable values that pages share, such as `site.params`, so that a change on one
 * page never shows on another. Freezing would also do that, but would break a template that sorts a list in place.
 */
export class PageCopies {
  readonly #scopes = new WeakMap<object, Scope>();
  /** For code that runs outside any render: plugins' `routes`, `check` and `done` hooks, and callers of `loadSite`. */
  readonly #outside = this.#newScope(false);
  readonly #readOutside = new Set<object>();
  /** By original value: what pages copy in its place, because a hook may have changed it. */
  readonly #startingValues = new Map<unknown, unknown>();
  readonly #shared = new WeakMap<object, object>();
  readonly #originals = new WeakMap<object, object>();

  /** `activeRender` returns an object that identifies the render in progress, if there is one. */
  constructor(private readonly activeRender: () => object | undefined = () => undefined) {}

  /** The active render's copy of a value. Every call within one render returns the same copy. */
  of<T>(value: T): T {
    if (!isObject(value)) return value;
    const scope = this.#scope();
    if (scope !== this.#outside) return scope.copier.copy((this.#startingValues.get(value) as T) ?? value);
    this.#readOutside.add(value);
    return scope.copier.copy(value);
  }

  /** Makes the changes that plugins' hooks have made so far the starting point of every page. */
  keepChangesOfHooks(): void {
    const { copier } = this.#newScope(false);
    for (const value of this.#readOutside)
      this.#startingValues.set(value, copier.copy(this.#outside.copier.copy(value)));
  }

  /** Discards the active render's changes, before its template runs a second time. */
  reset(): void {
    const render = this.activeRender();
    if (render) this.#scopes.delete(render);
  }

  /** The object that a frozen, shared object was made from. Any other value is returned as it is. */
  originalOf<T>(value: T): T {
    return (isObject(value) && (this.#originals.get(value) as T)) || value;
  }

  /** Stores a property that user code assigned to a shared view, as in `post.score = 3`, for the active render only. */
  assign(view: object, key: PropertyKey, value: unknown): void {
    const { assigned } = this.#scope();
    assigned.set(view, (assigned.get(view) ?? new Map()).set(key, value));
  }

  /** Reads a property that the active render, or else a plugin's hook, assigned to a view. */
  assigned(view: object, key: PropertyKey): unknown {
    const own = this.#scope().assigned.get(view);
    return own?.has(key) ? own.get(key) : this.of(this.#outside.assigned.get(view)?.get(key));
  }

  #scope(): Scope {
    const render = this.activeRender();
    if (!render) return this.#outside;
    const scope = this.#scopes.get(render) ?? this.#newScope(true);
    this.#scopes.set(render, scope);
    return scope;
  }

  #newScope(isLazy: boolean): Scope {
    return { copier: new Copier((record) => this.#share(record), isLazy), assigned: new Map() };
  }

  /** A frozen version of an object, in which each nested object is a getter for the active render's copy. */
  #share(record: object): object {
    const known = this.#shared.get(record);
    if (known) return known;
    const shared: object = Object.create(Object.getPrototypeOf(record));
    for (const key of Reflect.ownKeys(record)) {
      const descriptor = Object.getOwnPropertyDescriptor(record, key) as PropertyDescriptor;
      const { value, enumerable } = descriptor;
      Object.defineProperty(
        shared,
        key,
        isObject(value) ? { enumerable, get: () => this.of(value) } : descriptor,
      );
    }
    this.#shared.set(record, Object.freeze(shared)).set(shared, shared);
    this.#originals.set(shared, record);
    return shared;
  }
}
