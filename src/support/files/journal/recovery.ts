import { statSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isHeld } from "../lock-holder.js";
import { DONE_JOURNAL, hasJournal, isPresent, OPEN_JOURNAL } from "./format.js";
import { type Conflict, Journal } from "./journal.js";
import { ChangeLock, failBusy, locksIn } from "./lock.js";
import { failPending, failToChange, tryToLock } from "./transaction.js";

/** How many milliseconds to wait for another process's change, before giving up. */
const PATIENCE = 10_000;

/** Calls `attempt` until it gives a result. */
async function waitFor<T>(attempt: () => T | undefined): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    const result = attempt();
    if (result !== undefined) return result;
    if (Date.now() > deadline) failBusy();
    await sleep(20 + Math.random() * 80);
  }
}

function notice(message: string, hint?: string): Diagnostic {
  return { code: "interrupted-change", severity: "warning", message, hint };
}

function conflictNotice({ name, keptAs }: Conflict): Diagnostic {
  return {
    code: "edited-since",
    severity: "warning",
    file: name,
    message: "This file was changed after the interruption, so it stays as you left it.",
    hint: keptAs
      ? `Compare it with the other version, ${keptAs}, and then delete that.`
      : "Delete it if it should go.",
  };
}

function recover(root: string, lock: ChangeLock): Diagnostic[] {
  const journal = new Journal(root, lock);
  const notices: Diagnostic[] = [];
  try {
    if (isPresent(path.join(root, DONE_JOURNAL))) {
      journal.finish();
      notices.push(notice("A change to the site's files was interrupted, and has now been finished."));
    }
    if (!isPresent(path.join(root, OPEN_JOURNAL))) return notices;
    const conflicts = journal.undo().map(conflictNotice);
    const message = "A change to the site's files was interrupted, and has now been undone.";
    return [...notices, notice(message, "Make the change again if you still want it."), ...conflicts];
  } catch (error) {
    return failToChange(error, "An interrupted change is still pending.");
  }
}

/**
 * Runs `work` while no other process may change the site. An interrupted change is first finished or undone, and `work`
 * gets the warnings that say so. `root` must be a real path.
 */
export async function withChangeLock<T>(
  root: string,
  work: (notices: readonly Diagnostic[]) => T | Promise<T>,
): Promise<T> {
  const lock = await waitFor(() => tryToLock(root));
  try {
    return await work(recover(root, lock));
  } finally {
    lock.release();
  }
}

/**
 * Makes the site whole before it is read: waits for a change that is being applied, and finishes or undoes one that was
 * interrupted. Returns warnings that say what was done. Writes nothing to a site that needs nothing.
 */
export async function recoverSite(root: string): Promise<Diagnostic[]> {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) return [];
  return waitFor(() => {
    if (!hasJournal(root)) return removeStaleLocks(root);
    const held = ChangeLock.heldOn(root);
    const lock = held ?? tryToLock(root);
    try {
      return lock && recover(root, lock);
    } finally {
      if (!held) lock?.release();
    }
  });
}

function removeStaleLocks(root: string): [] {
  try {
    if (locksIn(root).length > 0) ChangeLock.tryToTake(root)?.release();
  } catch {
    // A stale lock blocks nobody, so it may stay in a folder that is read-only.
  }
  return [];
}

/** For commands that may not write: waits for a change that is being applied, and throws if one was interrupted. */
export async function assertNoPendingChange(root: string): Promise<void> {
  await waitFor(() => {
    if (!hasJournal(root)) return true;
    if (locksIn(root).some(isHeld)) return undefined;
    // Look again, because the change may have ended between the two checks above.
    return hasJournal(root) ? failPending() : true;
  });
}
