import { type FSWatcher, watch } from "node:fs";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { type Diagnostic, fail, SiteError } from "../support/diagnostics/diagnostic.js";
import { hasJournal, OPEN_JOURNAL } from "../support/files/journal/format.js";

const CHANGED_MEANWHILE = "changed-meanwhile";

/** Notices when another process applies a change, by watching the site's root for its journal. */
export class ChangeWatch {
  #watcher: FSWatcher | undefined;
  #hasSeenJournal = false;

  constructor(private readonly root: string) {
    try {
      this.#watcher = watch(root, { persistent: false }, (_, name) => {
        if (name?.startsWith(OPEN_JOURNAL)) this.#hasSeenJournal = true;
      }).on("error", () => {});
    } catch {
      // Where folders cannot be watched, `hasSeenChange` still finds a change that is under way or was interrupted.
    }
    this.#hasSeenJournal = hasJournal(root);
  }

  async hasSeenChange(): Promise<boolean> {
    // Events arrive in the event loop's poll phase, and only two turns are sure to include one.
    await yieldToEvents();
    await yieldToEvents();
    return this.#hasSeenJournal || hasJournal(this.root);
  }

  /** Call this once the site has been read. What was read may be half of a change, and must not be published. */
  async assertNoChange(): Promise<void> {
    if (!(await this.hasSeenChange())) return;
    const message = "Another Typecase process changed the site's files while they were being read.";
    fail({ code: CHANGED_MEANWHILE, message, hint: "Try again." });
  }

  close(): void {
    this.#watcher?.close();
  }
}

export function isChangedMeanwhile(error: unknown): boolean {
  return error instanceof SiteError && error.diagnostics[0]?.code === CHANGED_MEANWHILE;
}

/** Adds the notices of a recovery to the warnings of `work`, or to its error. They do not fail `--strict`. */
export async function withNotices<T extends { readonly warnings: readonly Diagnostic[] }>(
  notices: readonly Diagnostic[],
  work: () => Promise<T>,
): Promise<T> {
  try {
    const result = await work();
    return { ...result, warnings: [...notices, ...result.warnings] };
  } catch (error) {
    const hasNews = error instanceof SiteError && notices.length > 0;
    throw hasNews ? new SiteError([...notices, ...error.diagnostics]) : error;
  }
}
