import { randomUUID } from "node:crypto";
import path from "node:path";
import type { SiteOptions } from "../site/options.js";
import { Project } from "../site/project.js";
import type { Snapshot } from "../site/snapshot.js";
import { type Diagnostic, messageOf, Problems } from "../support/diagnostics/diagnostic.js";
import { isLeftover } from "../support/files/list.js";
import { isInside } from "../support/files/paths.js";
import { DraftFaults } from "./draft-faults.js";
import type { EditorMount } from "./mount.js";
import type { PreviewEvents } from "./options.js";
import { Watcher } from "./watcher.js";

/** How long after a change to wait for more, and how long at most during a flood of them. */
const QUIET = 10;
const LONGEST_WAIT = 500;

/** The site as its files last were. */
export interface State {
  /** Undefined where the config cannot be loaded. */
  readonly snapshot: Snapshot | undefined;
  readonly problems: Problems;
  readonly drafts: DraftFaults;
  readonly editor: EditorMount | undefined;
  /** Changes with every edit. */
  readonly version: string;
  /** Changes with every edit but those of stylesheets. */
  readonly pageVersion: string;
}

/** Whether it has errors other than those of drafts. */
export function isBroken({ problems, drafts }: State): boolean {
  return problems.errors.some((error) => !drafts.isInDraft(error));
}

const keyOf = ({ file, line, message }: Diagnostic): string => `${file}:${line}:${message}`;

/** True where stylesheets were edited, and none came or went, since pages may link to a new one. */
function onlyRestyles(changed: readonly string[], ...snapshots: (Snapshot | undefined)[]): boolean {
  const edited = changed.filter((file) => !isLeftover(path.basename(file)));
  if (!edited.every((file) => file.endsWith(".css"))) return false;
  const bundled = snapshots[0]?.assets.inputs ?? [];
  return snapshots.every((snapshot) => {
    const files = [...(snapshot?.plan.routes.values() ?? [])].flatMap((route) =>
      "absolute" in route ? route.absolute : [],
    );
    return edited.every((file) => files.includes(file) || bundled.includes(file));
  });
}

/** Keeps a site resolved while its files change. */
export class Preview {
  readonly project: Project;
  /** Called with each new state. */
  readonly listeners = new Set<(state: State) => void>();
  /** The site with the last unsaved text that the editor showed, whose images may have no other route. */
  tried: Snapshot | undefined;
  readonly #watcher: Watcher;
  readonly #changed = new Set<string>();
  #state!: State;
  #refreshing: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #firstChangeAt = 0;
  #told = new Set<string>();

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
      onChange: (file) => this.#note(file),
      onError: (error) => {
        const message = `Some changes may go unseen: ${messageOf(error)}`;
        this.tell([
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

  /** Watching starts before reading, so that no change falls between the two. */
  async start(): Promise<void> {
    await this.#watcher.start();
    this.#refreshing = this.#refresh([]);
    await this.#refreshing;
  }

  /** The state with every change that has been seen so far. */
  current(): Promise<State> {
    return this.alone((state) => state);
  }

  /** Runs a step on the present state, while nothing else loads the site. */
  async alone<T>(step: (state: State) => T | Promise<T>): Promise<T> {
    const result = this.#refreshing.then(() => this.#catchUp()).then(() => step(this.#state));
    this.#refreshing = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  /** Takes note of a change without waiting for the watcher. */
  notice(files: readonly string[]): void {
    for (const file of files) this.#note(file);
  }

  /** All that is known to be wrong with a state. Rendering a page may add to it. */
  diagnosticsOf({ problems }: State): Diagnostic[] {
    return this.project.report(problems);
  }

  /** For an error in something that is no page, such as the search index. The open pages reload to show it. */
  fail(diagnostics: readonly Diagnostic[]): void {
    if (isBroken(this.#state)) return;
    this.#state.problems.addAll(diagnostics);
    const version = randomUUID();
    this.#state = { ...this.#state, version, pageVersion: version };
    for (const listener of this.listeners) listener(this.#state);
  }

  tell(diagnostics: readonly Diagnostic[]): void {
    const news = diagnostics.filter((diagnostic) => !this.#told.has(keyOf(diagnostic)));
    for (const diagnostic of news) this.#told.add(keyOf(diagnostic));
    if (news.length > 0) this.events.onProblems?.(this.project.explain(news));
  }

  async close(): Promise<void> {
    this.#changed.clear();
    clearTimeout(this.#timer);
    await this.#refreshing;
    await this.#watcher.close();
  }

  async #catchUp(): Promise<void> {
    const changed = [...this.#changed];
    this.#changed.clear();
    if (changed.length > 0) await this.#refresh(changed);
  }

  #note(file: string): void {
    const { sources } = this.project;
    const isSource = sources.some((source) => isInside(source, file) || isInside(file, source));
    // A config that does not load, or a theme that is not found, may be waiting for any file.
    if (!isSource && !this.#state?.problems.hasErrors) return;
    // static/ is published as it is, odd names included.
    const isStatic = sources.some((source) => path.basename(source) === "static" && isInside(source, file));
    if (isLeftover(path.basename(file)) && !isStatic && !sources.includes(file)) return;

    if (this.#changed.size === 0) this.#firstChangeAt = Date.now();
    this.#changed.add(file);
    clearTimeout(this.#timer);
    const isOverdue = Date.now() - this.#firstChangeAt > LONGEST_WAIT;
    this.#timer = setTimeout(() => this.current(), isOverdue ? 0 : QUIET);
  }

  /** A draft with errors is left out, as a build would leave it, so that no list or template meets its faults. */
  async #load(changed: readonly string[]): Promise<Pick<State, "snapshot" | "problems" | "drafts">> {
    let problems = new Problems();
    let snapshot: Snapshot | undefined;
    let drafts = new DraftFaults(this.project.root, undefined);
    try {
      this.project.invalidate(changed);
      snapshot = await this.project.load(problems);
      drafts = new DraftFaults(this.project.root, snapshot);
      const faulty = drafts.filesOf(problems.errors);
      if (faulty.size > 0) {
        const theirs = problems.all.filter(({ file = "" }) => faulty.has(file));
        problems = new Problems();
        problems.addAll(theirs);
        snapshot = await this.project.load(problems, { leftOut: faulty });
      }
      await snapshot?.prepare();
      await this.#watcher.cover(this.project.sources, problems.hasErrors);
    } catch (error) {
      problems.add(unexpected(error));
    }
    return { snapshot, problems, drafts };
  }

  async #refresh(changed: readonly string[]): Promise<void> {
    const { snapshot, problems, drafts } = await this.#load(changed);
    const before: State | undefined = this.#state;
    const version = randomUUID();
    const keepsPages =
      before &&
      !before.problems.hasErrors &&
      !problems.hasErrors &&
      onlyRestyles(changed, before.snapshot, snapshot);
    this.#state = {
      snapshot,
      problems,
      drafts,
      editor: this.editor,
      version,
      pageVersion: keepsPages ? before.pageVersion : version,
    };

    // A problem that was mended and comes back is news again.
    const standing = new Set(problems.all.map(keyOf));
    this.#told = new Set([...this.#told].filter((key) => standing.has(key)));
    this.tell(problems.all);
    const permalinksAreBehind = !problems.hasErrors && (snapshot?.plan.ledger.isBehind ?? false);
    this.events.onUpdate?.({ hasErrors: problems.hasErrors, permalinksAreBehind });
    for (const listener of this.listeners) listener(this.#state);
  }
}

/** The server outlives even a fault of its own. */
export function unexpected(error: unknown): Diagnostic {
  const message = `Unexpected failure: ${messageOf(error)}`;
  return { code: "unexpected", severity: "error", message, hint: "Save a file to try again." };
}
