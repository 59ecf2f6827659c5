import type { Project } from "../site/project.js";
import { withChangeLock } from "../support/files/journal/recovery.js";
import { SignalInterruption } from "./interruption.js";
import { report } from "./terminal.js";

/** Runs `work` so that Ctrl-C ends the process only between tasks. A transaction is synchronous, so it ends whole. */
export async function withDeferredSignals(work: () => Promise<void>): Promise<void> {
  const stopListening = new SignalInterruption().listen(async () => {});
  try {
    await work();
  } finally {
    stopListening();
  }
}

/**
 * Runs a command that reads a site and then changes its files, while no other process may. `hasRecovered` says whether
 * an interrupted change had to be finished or undone first.
 */
export function changeSite({ root }: Project, work: (hasRecovered: boolean) => Promise<void>): Promise<void> {
  return withDeferredSignals(() =>
    withChangeLock(root, (notices) => {
      report(notices, { verbose: true });
      return work(notices.length > 0);
    }),
  );
}
