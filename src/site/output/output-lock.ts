import { mkdirSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isHeld, isLockName, keepHeld, newLockName } from "../../support/files/lock-holder.js";

const PREFIX = ".typecase-build";

/**
 * A build's lock on an output folder. The lock is a subfolder, which also serves as scratch space. A build creates its
 * own subfolder before it looks for others, so if two builds start together, at least one sees the other and waits.
 */
export class OutputLock {
  readonly folder: string;
  readonly #name = newLockName(PREFIX);
  /** The outermost folder that was created for the lock, if the output folder did not exist. */
  #created: string | undefined;
  #stopHolding: (() => void) | undefined;

  constructor(private readonly out: string) {
    this.folder = path.join(out, this.#name);
  }

  async take(onWait: () => void): Promise<void> {
    this.#stopHolding = keepHeld(this.folder);
    while (!this.#tryToTake()) {
      onWait();
      await sleep(50 + Math.random() * 150);
    }
  }

  /** Releases the lock. Also removes the output folder if this build created it and it is still empty. */
  release(): void {
    this.#stopHolding?.();
    try {
      rmSync(this.folder, { recursive: true, force: true });
      for (
        let made = this.out;
        this.#created && made.length >= this.#created.length;
        made = path.dirname(made)
      )
        rmdirSync(made);
    } catch {
      // The output folder is not empty, which is the usual case. The next build clears anything that could not be
      // removed.
    }
  }

  #tryToTake(): boolean {
    const created = mkdirSync(this.folder, { recursive: true });
    if (created !== this.folder) this.#created ??= created;
    const others = readdirSync(this.out).filter((name) => isLockName(name, PREFIX) && name !== this.#name);
    const folders = others.map((name) => path.join(this.out, name));
    const isContested = folders.some(isHeld);
    for (const folder of isContested ? [this.folder] : folders)
      rmSync(folder, { recursive: true, force: true });
    return !isContested;
  }
}
