// Keeps what one page's templates change from showing on another. Templates get the real shared objects, such as
// `site.params`. Code that hands one out calls `watch`, which saves its state, and the end of the run restores it.

import { isRecord } from "../../support/collections.js";
import { canSave, SavedState } from "./saved-state.js";

/** A property that holds more values than this is watched only when it is read. This affects speed alone. */
const MOST_VALUES_WATCHED_UNREAD = 200;

/** Templates are synchronous, so at most one run is active. Undefined while a plugin's hook or filter runs. */
let activeRun: TemplateRun | undefined;

/** By watched object: the states of all objects in it. Reused while they hold, since comparing is faster than saving. */
const knownStates = new WeakMap<object, readonly SavedState[]>();
const largeValues = new WeakSet<object>();

interface Change {
  readonly before: SavedState;
  readonly after: SavedState;
}

/** One run of templates: a page with its layouts and partials, or all the shortcodes of one body. */
export class TemplateRun {
  /** True if the run used a value that can change, so that a second run might give another result. */
  usesSharedState = false;
  readonly #watched = new Map<object, readonly SavedState[]>();
  #resumeOuter: (() => void) | undefined;

  /** `owner` is the post or term whose body the shortcodes are in. What they set on it stays. */
  constructor(readonly owner?: object) {}

  start(): void {
    this.#resumeOuter = TemplateRun.pause();
    activeRun = this;
  }

  /** Undoes the run's changes. */
  finish(): void {
    activeRun = undefined;
    this.#undo();
    this.#resumeOuter?.();
  }

  watch(object: object): void {
    this.usesSharedState = true;
    if (!this.#watched.has(object)) this.#watched.set(object, statesIn(object));
  }

  /**
   * Takes the active run's changes away until the returned function is called. A body is cached for all pages, so it
   * must not see the changes of the page that happens to read it first.
   */
  static pause(): (() => void) | undefined {
    const run = activeRun;
    if (!run) return undefined;
    activeRun = undefined;
    const changes = run.#undo();
    return () => {
      for (const object of run.#watched.keys()) run.#watched.set(object, statesIn(object));
      for (const { before, after } of changes.reverse()) after.redoSince(before);
      activeRun = run;
    };
  }

  /** Returns what it undid. Goes backwards, so that the earliest state of an object wins. */
  #undo(): Change[] {
    const changes: Change[] = [];
    for (const states of [...this.#watched.values()].reverse()) {
      for (const state of states) {
        if (!state.hasChanged) continue;
        changes.push({ before: state, after: new SavedState(state.object) });
        state.restore();
      }
    }
    return changes;
  }
}

/** Runs a page's templates, and then undoes what they changed. */
export function undoingChanges<T>(step: () => T): T {
  const run = new TemplateRun();
  run.start();
  try {
    return step();
  } finally {
    run.finish();
  }
}

/** Runs a plugin's filter, whose changes stay even though a template caused the call. */
export function keepingChanges<T>(step: () => T): T {
  const resume = TemplateRun.pause();
  try {
    return step();
  } finally {
    resume?.();
  }
}

/** Returns a value that pages share. If templates are running, their changes to it, at any depth, will be undone. */
export function watch<T>(value: T): T {
  if (activeRun && canSave(value) && !(value instanceof Extensible)) activeRun.watch(value);
  return value;
}

function statesIn(root: object): readonly SavedState[] {
  const known = knownStates.get(root);
  if (known && !known.some((state) => state.hasChanged)) return known;
  if (isRecord(root)) watchLargePropertiesOnUse(root);
  const states = [...saveAll(root)];
  knownStates.set(root, states);
  return states;
}

/** Saves each object in `root` that can change. Posts and terms inside it are skipped, because they watch themselves. */
function* saveAll(root: object): Generator<SavedState> {
  const found = new Set([root]);
  for (const object of found) {
    const state = new SavedState(object);
    if (state.canChange) yield state;
    for (const value of state.values) if (canSave(value) && !(value instanceof Extensible)) found.add(value);
  }
}

function isLarge(value: object): boolean {
  if (largeValues.has(value)) return true;
  let count = 0;
  for (const state of saveAll(value)) {
    count += state.values.length;
    if (count <= MOST_VALUES_WATCHED_UNREAD) continue;
    largeValues.add(value);
    return true;
  }
  return false;
}

/** A page that reads only `params.logo` should not pay for comparing thousands of `params.products`. */
function watchLargePropertiesOnUse(record: object): void {
  for (const [key, { value, writable, configurable, enumerable }] of Object.entries(
    Object.getOwnPropertyDescriptors(record),
  )) {
    if (writable && configurable && enumerable && canSave(value) && isLarge(value))
      defineWatched(record, key, value);
  }
}

/** Defines a property that calls `watch` when it is read or assigned. */
function defineWatched(object: object, key: PropertyKey, initial: unknown): boolean {
  // The value is kept in an array, so that an assignment is undone like any other change.
  const slot = [initial];
  return Reflect.defineProperty(object, key, {
    enumerable: true,
    configurable: true,
    get: () => (isOwnerOfRun(object) ? slot[0] : watch(slot[0])),
    set(value: unknown) {
      if (!isOwnerOfRun(object)) watch(slot);
      slot[0] = value;
    },
  });
}

/** Also notes that the active run depends on a property that someone added. */
function isOwnerOfRun(object: object): boolean {
  if (activeRun) activeRun.usesSharedState = true;
  return activeRun?.owner === object;
}

/**
 * The base of post and term views, to which templates and plugins add properties, as in `post.score = 3`. A page may
 * list thousands of posts, so a view is not watched when it is handed out. A proxy at the end of its prototype chain
 * sees each assignment of a new property instead.
 */
export class Extensible {}

Object.setPrototypeOf(
  Extensible.prototype,
  new Proxy(
    {},
    {
      set(plain, key, value: unknown, view: object) {
        if (!activeRun || isOwnerOfRun(view)) return defineWatched(view, key, value);
        activeRun.watch(view);
        return Reflect.set(plain, key, value, view);
      },
    },
  ),
);
