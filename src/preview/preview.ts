import { randomUUID } from "node:crypto";
import path from "node:path";
import type { SiteOptions } from "../site/options.js";
import { Project } from "../site/project.js";
import type { Snapshot } from "../site/snapshot.js";
import { type Diagnostic, messageOf, Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { hasJournal } from "../support/files/journal/format.js";
import { locksIn } from "../support/files/journal/lock.js";
import { recoverSite, withChangeLock } from "../support/files/journal/recovery.js";
import { isLeftover } from "../support/files/list.js";
import { isInside } from "../support/files/paths.js";
import { DraftErrors } from "./draft-errors.js";
import type { EditorMount } from "./mount.js";
import type { PreviewEvents } from "./options.js";
import { Watcher } from "./watcher.js";

/** Debounces file changes: reload after this many milliseconds without a change. */
const DEBOUNCE_MS = 10;
/** If changes keep coming, reload anyway after this many milliseconds. */
const MAX_DEBOUNCE_MS = 500;

/** The result of the preview's latest load of the site. */
export interface PreviewState {
  /** The resolved site, or undefined if the config cannot be loaded. */
  readonly snapshot: Snapshot | undefined;
  readonly problems: Problems;
  readonly drafts: DraftErrors;
  readonly editor: EditorMount | undefined;
  /** A random id that changes with every edit. The browser compares it with its own to detect a change. */
  readonly version: string;
  /** Like `version`, but unchanged by an edit to stylesheets alone, which the browser applies without a reload. */
  readonly pageVersion: string;
}

/** Whether the site has errors outside drafts. If so, the preview shows the error page in place of every page. */
export function isBroken({ problems, drafts }: PreviewState): boolean {
  return problems.errors.some((error) => !drafts.isInDraft(error));
}

const diagnosticKey = ({ file, line, message }: Diagnostic): string => `${file}:${line}:${message}`;

/**
 * Whether only existing stylesheets were edited. Adding or removing one does not count, because that may change the
 * pages' links.
 */
function isStylesheetEdit(changed: readonly string[], ...snapshots: (Snapshot | undefined)[]): boolean {
  const edited = changed.filter((file) => !isLeftover(path.basename(file)));
  if (!edited.every((file) => file.endsWith(".css"))) return false;
  const bundled = snapshots[0]?.assets.inputs ?? [];
  return snapshots.every((snapshot) => {
    const files = [...(snapshot?.allRoutes() ?? [])].flatMap((route) =>
      "absolute" in route ? route.absolute : [],
    );
    return edited.every((file) => files.includes(file) || bundled.includes(file));
  });
}

/** Keeps a site resolved while its files change. */
export class Preview {
  readonly project: Project;
  /** Called with each new state. */
  readonly listeners = new Set<(state: PreviewState) => void>();
  /** The site as last previewed with the editor's unsaved text. Kept to serve images that only that text uses. */
  unsavedSnapshot: Snapshot | undefined;
  /** What became of interrupted changes. The editor shows these until the author closes them. */
  recoveryNotices: readonly Diagnostic[] = [];
  readonly #watcher: Watcher;
  readonly #changed = new Set<string>();
  #state!: PreviewState;
  #refreshing: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #firstChangeAt = 0;
  #reported = new Set<string>();
  /** Whether the last load failed because of a change that could be neither finished nor undone. */
  #isChangePending = false;

  constructor(
    directory: string,
    options: SiteOptions,
    private readonly events: PreviewEvents,
    private readonly editor?: EditorMount,
  ) {
    const cache = options.cache === false ? "off" : "read-write";
    this.project = new Project(directory, {
      ...options,
      drafts: true,
      future: true,
      cache,
      sourceMaps: true,
    });
    this.#watcher = new Watcher(this.project.root, {
      onChange: (file) => this.#onFileChange(file),
      onError: (error) => {
        const message = `Some changes may go unseen: ${messageOf(error)}`;
        this.reportProblems([
          {
            code: "watch",
            severity: "warning",
            message,
            hint: "Set CHOKIDAR_USEPOLLING=1 to poll for them.",
          },
        ]);
      },
    });
  }

  /** Starts watching and then loads the site. In that order, no change can be missed in between. */
  async start(): Promise<void> {
    await this.#watcher.start();
    this.#refreshing = this.#refresh([]);
    await this.#refreshing;
  }

  /** The current state, after applying any pending file changes. */
  current(): Promise<PreviewState> {
    return this.runExclusively((state) => state);
  }

  /** Runs `step` on the current state. Reloads and other steps wait until it has finished. */
  async runExclusively<T>(step: (state: PreviewState) => T | Promise<T>): Promise<T> {
    const result = this.#refreshing.then(() => this.#applyChanges()).then(() => step(this.#state));
    this.#refreshing = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  /** Like `runExclusively`, for a step that changes the site's files. Other processes' changes wait for it too. */
  runChange<T>(step: (state: PreviewState) => T | Promise<T>): Promise<T> {
    const { root } = this.project;
    return this.runExclusively(() => {
      const hasToWait = locksIn(root).length > 0;
      return withChangeLock(root, async (notices) => {
        this.#announce(notices);
        // The watcher may not yet have reported what the lock's last holder changed.
        if (hasToWait || notices.length > 0) await this.#refresh([root]);
        return step(this.#state);
      });
    });
  }

  /** Marks files as changed without waiting for the watcher, as the editor does after a save. */
  markChanged(files: readonly string[]): void {
    for (const file of files) this.#onFileChange(file);
  }

  /** Every problem found in a state so far. Rendering a page may find more. */
  diagnosticsOf({ problems }: PreviewState): Diagnostic[] {
    return this.project.report(problems);
  }

  /** Adds errors from a route that is not a page, such as the search index, and reloads open pages to show them. */
  addErrors(diagnostics: readonly Diagnostic[]): void {
    if (isBroken(this.#state)) return;
    this.#state.problems.addAll(diagnostics);
    const version = randomUUID();
    this.#state = { ...this.#state, version, pageVersion: version };
    for (const listener of this.listeners) listener(this.#state);
  }

  /** Passes diagnostics to `onProblems`, skipping any that were already reported. */
  reportProblems(diagnostics: readonly Diagnostic[]): void {
    const unreported = diagnostics.filter((diagnostic) => !this.#reported.has(diagnosticKey(diagnostic)));
    for (const diagnostic of unreported) this.#reported.add(diagnosticKey(diagnostic));
    if (unreported.length > 0) this.events.onProblems?.(this.project.explain(unreported));
  }

  async close(): Promise<void> {
    this.#changed.clear();
    clearTimeout(this.#timer);
    await this.#refreshing;
    await this.#watcher.close();
  }

  #announce(notices: readonly Diagnostic[]): void {
    if (notices.length === 0) return;
    this.recoveryNotices = [...this.recoveryNotices, ...notices];
    this.events.onProblems?.(notices);
  }

  /** Waits for another process's change, or finishes or undoes one that was interrupted. */
  async #recover(): Promise<void> {
    const { root } = this.project;
    this.#isChangePending ||= hasJournal(root);
    if (!this.#isChangePending) return;
    this.#announce(await recoverSite(root));
    this.project.invalidate([root]);
    this.#isChangePending = false;
  }

  async #applyChanges(): Promise<void> {
    if (this.#isChangePending || hasJournal(this.project.root)) this.#changed.add(this.project.root);
    const changed = [...this.#changed];
    this.#changed.clear();
    if (changed.length > 0) await this.#refresh(changed);
  }

  #onFileChange(file: string): void {
    const { sources } = this.project;
    const isSource = sources.some((source) => isInside(source, file) || isInside(file, source));
    // While the site has errors, any file may be the fix, such as a missing import of the config or a missing
    // theme.
    if (!isSource && !this.#state?.problems.hasErrors) return;
    // Ignore editors' temporary files, except in static/, where every file is published whatever its name.
    const isStatic = sources.some((source) => path.basename(source) === "static" && isInside(source, file));
    if (isLeftover(path.basename(file)) && !isStatic && !sources.includes(file)) return;

    if (this.#changed.size === 0) this.#firstChangeAt = Date.now();
    this.#changed.add(file);
    clearTimeout(this.#timer);
    const isOverdue = Date.now() - this.#firstChangeAt > MAX_DEBOUNCE_MS;
    this.#timer = setTimeout(() => this.current(), isOverdue ? 0 : DEBOUNCE_MS);
  }

  /**
   * Loads the site. Drafts with errors are left out, as in a build, so that they cannot break lists or templates on
   * other pages.
   */
  async #load(changed: readonly string[]): Promise<Pick<PreviewState, "snapshot" | "problems" | "drafts">> {
    let problems = new Problems();
    let snapshot: Snapshot | undefined;
    let drafts = new DraftErrors(this.project.root, undefined);
    try {
      await this.#recover();
      this.project.invalidate(changed);
      snapshot = await this.project.load(problems);
      drafts = new DraftErrors(this.project.root, snapshot);
      const faulty = drafts.filesOf(problems.errors);
      if (faulty.size > 0) {
        const draftProblems = problems.all.filter(({ file = "" }) => faulty.has(file));
        problems = new Problems();
        problems.addAll(draftProblems);
        snapshot = await this.project.load(problems, { leftOut: faulty });
      }
      await snapshot?.checkMarkdown();
      await this.#watcher.watchSources(this.project.sources, problems.hasErrors);
    } catch (error) {
      problems.addAll(error instanceof SiteError ? error.diagnostics : [unexpected(error)]);
    }
    return { snapshot, problems, drafts };
  }

  async #refresh(changed: readonly string[]): Promise<void> {
    const { snapshot, problems, drafts } = await this.#load(changed);
    const before: PreviewState | undefined = this.#state;
    const version = randomUUID();
    const keepsPages =
      before &&
      !before.problems.hasErrors &&
      !problems.hasErrors &&
      isStylesheetEdit(changed, before.snapshot, snapshot);
    this.#state = {
      snapshot,
      problems,
      drafts,
      editor: this.editor,
      version,
      pageVersion: keepsPages ? before.pageVersion : version,
    };

    // Forget fixed problems, so that one that comes back is reported again.
    const remaining = new Set(problems.all.map(diagnosticKey));
    this.#reported = new Set([...this.#reported].filter((key) => remaining.has(key)));
    this.reportProblems(problems.all);
    const permalinksAreBehind = !problems.hasErrors && (snapshot?.plan.ledger.isBehind ?? false);
    this.events.onUpdate?.({ hasErrors: problems.hasErrors, permalinksAreBehind });
    for (const listener of this.listeners) listener(this.#state);
  }
}

/** Turns an unexpected exception into a diagnostic, so that a bug in Typecase does not stop the server. */
export function unexpected(error: unknown): Diagnostic {
  const message = `Unexpected failure: ${messageOf(error)}`;
  return { code: "unexpected", severity: "error", message, hint: "Save a file to try again." };
}
