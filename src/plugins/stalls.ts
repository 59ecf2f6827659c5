// Notices when a plugin waits for something that can never happen. There is no time limit, because a plugin
// that fetches or uploads may rightly take an hour.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { lazy } from "../support/collections.js";

const FIRST_CHECK_MS = 2000;
const MOST_MS_BETWEEN_CHECKS = 30_000;
const NOTICE_MS = 10_000;

/** The promise that was awaited can never settle. */
export class Stalled extends Error {}

/** For each promise that is being awaited, the function that gives up on it. */
const waiting = new Set<() => void>();

const garbageCollector = lazy((): (() => void) => {
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc");
});

/** Node has nothing left to run. `setImmediate` revives its loop, so that a later stall is noticed too. */
function giveUpAll(): void {
  for (const giveUp of waiting) setImmediate(giveUp);
}

/** No code can settle a promise that has been garbage collected. A server never runs out of work, so it needs this test. */
function isCollected(promise: WeakRef<object>): boolean {
  garbageCollector()();
  return promise.deref() === undefined;
}

/** Calls `onStall` if a promise can never settle. Returns the function that ends the watch. */
function watch(promise: WeakRef<object>, subject: string, onStall: (error: Stalled) => void): () => void {
  const notice = setTimeout(() => process.emitWarning(`Still waiting for ${subject}.`), NOTICE_MS).unref();
  let check: NodeJS.Timeout;
  function checkAfter(delay: number): void {
    const again = (): void => checkAfter(Math.min(delay * 2, MOST_MS_BETWEEN_CHECKS));
    check = setTimeout(() => (isCollected(promise) ? giveUp() : again()), delay).unref();
  }
  function stop(): void {
    clearTimeout(notice);
    clearTimeout(check);
    waiting.delete(giveUp);
    if (waiting.size === 0) process.off("beforeExit", giveUpAll);
  }
  function giveUp(): void {
    stop();
    onStall(new Stalled());
  }
  if (waiting.size === 0) process.on("beforeExit", giveUpAll);
  waiting.add(giveUp);
  checkAfter(FIRST_CHECK_MS);
  return stop;
}

/**
 * Settles as `promise` does, or rejects with `Stalled` if it never can. The caller must keep no reference to `promise`.
 * `subject` names the work in a notice, if it is merely slow.
 */
export function unlessStalled<T>(promise: Promise<T>, subject: string): Promise<T> {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const result = new Promise<T>((...settlers) => {
    [resolve, reject] = settlers;
  });
  const stop = watch(new WeakRef(promise), subject, reject);
  promise.then(resolve, reject).then(stop);
  return result;
}
