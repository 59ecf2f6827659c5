import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { systemCode } from "../../support/diagnostics/diagnostic.js";
import { digest } from "../../support/files/cache.js";

const CLAIM = /^\.typecase-build-([0-9a-f]+)-(\d+)-[0-9a-f]+$/;
const HOST = digest(hostname()).slice(0, 8);
const HEARTBEAT = 2_000;
/** A process id may be reused or be another machine's, so a claim that long untouched is dead too. */
const SILENCE = 120_000;

const heldHere = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

function isAlive(folder: string): boolean {
  const [, host, pid] = CLAIM.exec(path.basename(folder)) ?? [];
  if (host === HOST && Number(pid) === process.pid) return heldHere.has(path.basename(folder));
  const touched = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched < SILENCE && (host !== HOST || isRunning(Number(pid)));
}

/**
 * One build's hold on an output folder, and its scratch space there. A build makes its own folder first and looks
 * for others after, so of two that start together at least one sees the other and waits.
 */
export class Claim {
  readonly folder: string;
  readonly #name = `.typecase-build-${HOST}-${process.pid}-${randomUUID().slice(0, 8)}`;
  /** The outermost folder that had to be made for it. */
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

  /** Also removes the output folder, if it was made for this build and has stayed empty. */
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
      // It holds the output now. Anything that could not be removed is the next build's to clear.
    }
  }

  #tryToTake(): boolean {
    const created = mkdirSync(this.folder, { recursive: true });
    if (created !== this.folder) this.#created ??= created;
    const others = readdirSync(this.out).filter((name) => CLAIM.test(name) && name !== this.#name);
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
      // The build's next write reports it.
    }
  }
}
