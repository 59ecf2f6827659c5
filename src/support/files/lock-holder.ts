import { randomUUID } from "node:crypto";
import { readFileSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import path from "node:path";
import { systemCode } from "../diagnostics/diagnostic.js";
import { digest } from "./cache.js";

const HOLDER = /-([0-9a-f]+)-(\d+)-[0-9a-f]+$/;
const HOST = digest(hostname()).slice(0, 8);
const HEARTBEAT = 2_000;
/**
 * A lock that has not been touched for this many milliseconds is stale. The process id alone is not enough, because it
 * may be reused or belong to another machine.
 */
const STALE_AFTER = 120_000;

const heldHere = new Set<string>();

/** A lock is a folder whose name says which machine and process hold it: `<prefix>-<host>-<pid>-<random>`. */
export function newLockName(prefix: string): string {
  return `${prefix}-${HOST}-${process.pid}-${randomUUID().slice(0, 8)}`;
}

export function isLockName(name: string, prefix: string): boolean {
  return name.replace(HOLDER, "") === prefix && name !== prefix;
}

function stateOf(pid: number): "running" | "paused" | "ended" {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) !== "EPERM") return "ended";
  }
  try {
    // Linux tells more. Z is a killed process that its parent has not yet collected, and T one stopped by Ctrl-Z.
    const status = readFileSync(`/proc/${pid}/stat`, "latin1");
    const letter = status[status.lastIndexOf(")") + 2];
    if (letter === "Z") return "ended";
    return letter === "T" ? "paused" : "running";
  } catch {
    return "running";
  }
}

/** Whether the process that made a lock still holds it. */
export function isHeld(lock: string): boolean {
  const [, host, pid] = HOLDER.exec(path.basename(lock)) ?? [];
  if (host === HOST && Number(pid) === process.pid) return heldHere.has(path.basename(lock));
  const state = host === HOST ? stateOf(Number(pid)) : "running";
  const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return state === "paused" || (state === "running" && Math.abs(Date.now() - touched) < STALE_AFTER);
}

/** Keeps a lock from going stale, until the returned function is called. */
export function keepHeld(lock: string): () => void {
  heldHere.add(path.basename(lock));
  const heartbeat = setInterval(() => {
    try {
      utimesSync(lock, new Date(), new Date());
    } catch {
      // Ignored here: if the folder is gone, the holder's next write reports the error.
    }
  }, HEARTBEAT).unref();
  return () => {
    clearInterval(heartbeat);
    heldHere.delete(path.basename(lock));
  };
}
