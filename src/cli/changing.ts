import type { Project } from "../site/project.js";
import { locksIn } from "../support/files/journal/lock.js";
import { withChangeLock } from "../support/files/journal/recovery.js";
import { isHeld } from "../support/files/lock-holder.js";
import { SignalInterruption } from "./interruption.js";
import { report } from "./terminal.js";

/** Runs `work` so that Ctrl-C ends the process only between tasks. A transaction is synchronous, so it ends whole. */
export async function withDeferredSignals<T>(work: () => Promise<T>): Promise<T> {
  const stopListening = new SignalInterruption().listen(async () => {});
  try {
    return await work();
  } finally {
    stopListening();
  }
}

/**
 * Runs a command that reads a site and then changes its files, while no other process may. `wasInterrupted` says
 * whether the last such command was killed.
 */
export function changeSite(
  { root }: Project,
  work: (wasInterrupted: boolean) => Promise<void>,
): Promise<void> {
  const hasStaleLock = locksIn(root).some((lock) => !isHeld(lock));
  return withDeferredSignals(() =>
    withChangeLock(root, (notices) => {
      report(notices, { verbose: true });
      return work(hasStaleLock || notices.length > 0);
    }),
  );
}
