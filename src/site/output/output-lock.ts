import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { systemCode } from "../../support/diagnostics/diagnostic.js";
import { digest } from "../../support/files/cache.js";

const LOCK_NAME = /^\.typecase-build-([0-9a-f]+)-(\d+)-[0-9a-f]+$/;
const HOST = digest(hostname()).slice(0, 8);
const HEARTBEAT = 2_000;
/**
 * A lock that has not been touched for this many milliseconds is stale. The process id alone is not enough, because it
 * may be reused or belong to another machine.
 */
const STALE_AFTER = 120_000;

const heldHere = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

function isAlive(folder: string): boolean {
  const [, host, pid] = LOCK_NAME.exec(path.basename(folder)) ?? [];
  if (host === HOST && Number(pid) === process.pid) return heldHere.has(path.basename(folder));
  const touched = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched < STALE_AFTER && (host !== HOST || isRunning(Number(pid)));
}

/**
 * A build's lock on an output folder. The lock is a subfolder, which also serves as scratch space. A build creates its
 * own subfolder before it looks for others, so if two builds start together, at least one sees the other and waits.
 */
export class OutputLock {
  readonly folder: string;
  readonly #name = `.typecase-build-${HOST}-${process.pid}-${randomUUID().slice(0, 8)}`;
  /** The outermost folder that was created for the lock, if the output folder did not exist. */
  #created: string | undefined;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(private readonly out: string) {
    this.folder = path.join(out, this.#name);
  }

  async take(onWait: () => void): Promise<void> {
    heldHere.add(this.#name);
    while (!this.#tryToTake()) {
      onWait();
      await sleep(50 + Math.random() * 150);
    }
    this.#heartbeat = setInterval(() => this.#touch(), HEARTBEAT).unref();
  }

  /** Releases the lock. Also removes the output folder if this build created it and it is still empty. */
  release(): void {
    clearInterval(this.#heartbeat);
    heldHere.delete(this.#name);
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
    const others = readdirSync(this.out).filter((name) => LOCK_NAME.test(name) && name !== this.#name);
    const folders = others.map((name) => path.join(this.out, name));
    const isContested = folders.some(isAlive);
    for (const folder of isContested ? [this.folder] : folders)
      rmSync(folder, { recursive: true, force: true });
    return !isContested;
  }

  #touch(): void {
    try {
      utimesSync(this.folder, new Date(), new Date());
    } catch {
      // Ignored here: if the folder is gone, the build's next write reports the error.
    }
  }
}
