import { existsSync, mkdirSync, readdirSync, rmSync, utimesSync } from "node:fs";
import path from "node:path";
import { fail, systemCode } from "../../diagnostics/diagnostic.js";
import { isHeld, isLockName, keepHeld, newLockName } from "../lock-holder.js";
import { renameWithRetries } from "../rename.js";

const PREFIX = ".typecase-lock";

const locksHere = new Map<string, ChangeLock>();

export function isChangeLockName(name: string): boolean {
  return isLockName(name, PREFIX);
}

/** The change locks in a site's root, whether held or stale. */
export function locksIn(root: string): string[] {
  return readdirSync(root)
    .filter(isChangeLockName)
    .map((name) => path.join(root, name));
}

export function failBusy(): never {
  return fail({
    code: "busy",
    message: "Another Typecase process is changing this site's files.",
    hint: "Try again when it has finished. The lock of a process that died on another machine lasts two minutes.",
  });
}

/**
 * The right to change a site's files. The lock is an empty folder, which git does not see. A process creates its own
 * before it looks for others, so of two that start together, at least one sees the other and steps back.
 */
export class ChangeLock {
  readonly #folder: string;
  readonly #stopHolding: () => void;

  private constructor(private readonly root: string) {
    this.#folder = path.join(root, newLockName(PREFIX));
    this.#stopHolding = keepHeld(this.#folder);
  }

  /** The lock that this process holds on a site, if any. */
  static heldOn(root: string): ChangeLock | undefined {
    return locksHere.get(root);
  }

  /** Returns undefined if the lock is held. */
  static tryToTake(root: string): ChangeLock | undefined {
    const earlier = locksIn(root);
    if (earlier.some(isHeld)) return undefined;
    const lock = new ChangeLock(root);
    try {
      if (lock.#claim(earlier[0])) locksHere.set(root, lock);
    } finally {
      if (locksHere.get(root) !== lock) lock.release();
    }
    return locksHere.get(root);
  }

  /** False if another process took the lock for stale, as it may after this one has been suspended for minutes. */
  get isIntact(): boolean {
    return existsSync(this.#folder);
  }

  /** Renews the lock during long synchronous work, when no timer can run. Throws if the lock is lost. */
  renew(): void {
    utimesSync(this.#folder, new Date(), new Date());
  }

  release(): void {
    this.#stopHolding();
    if (locksHere.get(this.root) === this) locksHere.delete(this.root);
    try {
      rmSync(this.#folder, { recursive: true, force: true });
    } catch {
      // The lock goes stale, and the next process removes it.
    }
  }

  #claim(stale: string | undefined): boolean {
    try {
      // Reuse a stale lock's folder, because a full disk has no room for a new one.
      if (stale) renameWithRetries(stale, this.#folder);
      else mkdirSync(this.#folder);
      this.renew();
    } catch (error) {
      if (stale && systemCode(error) === "ENOENT") return false;
      throw error;
    }
    const others = locksIn(this.root).filter((lock) => lock !== this.#folder);
    if (others.some(isHeld)) return false;
    for (const lock of others) rmSync(lock, { recursive: true, force: true });
    return true;
  }
}
