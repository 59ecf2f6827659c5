import { AsyncLocalStorage } from "node:async_hooks";
import type { Plan } from "../../resolve/routes/plan.js";
import type { UsedFile } from "../../resolve/routes/used-files.js";
import type { Recent } from "../../support/collections.js";
import { type Diagnostic, type Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { type Findings, type FragmentLink, NO_FINDINGS } from "./findings.js";

/** A cached value, with the findings from computing it. */
export interface Recorded<T> {
  readonly value: T;
  readonly findings: Findings;
  /** Set if the value depends on routes that were still missing. The value is valid only at that `plan.stage`. */
  readonly stage: number | undefined;
}

type RecordedCache<K, T> = Map<K, Recorded<T>> | Recent<K, Recorded<T>>;

/** The recording of the synchronous step that is running. */
let runningRecording: Recording | undefined;
/** Follows a render through a plugin's `await`s. Once used, each instance slows every promise, so there is only one. */
const awaitingRecording = new AsyncLocalStorage<Recording>();

/** Gathers the findings of one route's render, or of one cached step such as a body. */
export class Recording {
  isProvisional = false;
  isFinished = false;
  /** Most pages have no findings, so these are created on first use. */
  #found:
    | {
        usedFiles: Set<UsedFile>;
        problems: Problems;
        fragmentLinks: Set<FragmentLink>;
        checkedUrls: Set<string>;
      }
    | undefined;

  constructor(readonly recorder: Recorder) {}

  /** Runs a synchronous `step` with this as the active recording. */
  run<T>(step: () => T): T {
    const outer = runningRecording;
    runningRecording = this;
    try {
      return step();
    } finally {
      runningRecording = outer;
    }
  }

  /** Like `run`, but the recording is also active after each `await` in `step`. */
  runAcrossAwaits<T>(step: () => T): T {
    return awaitingRecording.run(this, () => this.run(step));
  }

  add({ usedFiles, problems, fragmentLinks, checkedUrls }: Findings): void {
    this.#found ??= {
      usedFiles: new Set(),
      problems: new Problems(),
      fragmentLinks: new Set(),
      checkedUrls: new Set(),
    };
    for (const file of usedFiles) this.#found.usedFiles.add(file);
    this.#found.problems.addAll(problems);
    for (const link of fragmentLinks) this.#found.fragmentLinks.add(link);
    for (const url of checkedUrls) this.#found.checkedUrls.add(url);
  }

  usedFileAt(path: string): UsedFile | undefined {
    for (const file of this.#found?.usedFiles ?? []) if (file.path === path) return file;
    return undefined;
  }

  finish(): Findings {
    this.isFinished = true;
    if (!this.#found) return NO_FINDINGS;
    const { usedFiles, problems, fragmentLinks, checkedUrls } = this.#found;
    return {
      usedFiles: [...usedFiles],
      problems: problems.all,
      fragmentLinks: [...fragmentLinks],
      checkedUrls: [...checkedUrls],
    };
  }
}

/** A `Problems` that stores nothing, and passes each problem to the active recording. */
class RecordedProblems extends Problems {
  constructor(private readonly recorder: Recorder) {
    super();
  }

  override add(diagnostic: Diagnostic & Place): void {
    this.reports++;
    this.recorder.add({ problems: [diagnostic] });
  }
}

/**
 * Attributes findings to the render that caused them. Views are lazy and shared between pages, so `post.content` cannot
 * take the page as an argument: rendering code reports here, and the recorder knows which render is active.
 */
export class Recorder {
  /** Where rendering code reports problems. Write-only: read them from the result of the render. */
  readonly problems: Problems = new RecordedProblems(this);

  constructor(
    private readonly plan: Plan,
    /** Receives findings when no render is active, for example when a plugin's `routes` hook reads a body. */
    private readonly onOutsideRender: (findings: Findings) => void,
  ) {}

  /** The innermost recording in progress. */
  get active(): Recording | undefined {
    const recording = runningRecording ?? awaitingRecording.getStore();
    return recording?.recorder === this && !recording.isFinished ? recording : undefined;
  }

  add(findings: Partial<Findings>): void {
    if (findings === NO_FINDINGS) return;
    const { usedFiles = [], problems = [], fragmentLinks = [], checkedUrls = [] } = findings;
    const complete = { usedFiles, problems, fragmentLinks, checkedUrls };
    const { active } = this;
    if (active) active.add(complete);
    else this.onOutsideRender(complete);
  }

  /** Notes that the value being computed may change once more routes exist, so that caches do not keep it past then. */
  markProvisional(): void {
    const { active } = this;
    if (active) active.isProvisional = true;
  }

  /** Looks up or computes a value. Its findings are added on every call, so each page that uses the value reports them. */
  cached<K, T>(cache: RecordedCache<K, T>, key: K, compute: () => T): Recorded<T> {
    let recorded = cache instanceof Map ? cache.get(key) : cache.get(key, () => this.#record(compute));
    if (!recorded || !this.isValid(recorded)) recorded = this.#recordAnew(cache, key, compute);
    this.replay(recorded);
    return recorded;
  }

  #recordAnew<K, T>(cache: RecordedCache<K, T>, key: K, compute: () => T): Recorded<T> {
    const recorded = this.#record(compute);
    cache.delete(key);
    if (cache instanceof Map) cache.set(key, recorded);
    else cache.get(key, () => recorded);
    return recorded;
  }

  /** False for a provisional value once the plan has gained routes. */
  isValid({ stage }: Recorded<unknown>): boolean {
    return stage === undefined || stage === this.plan.stage;
  }

  /** Adds a cached value's findings to the active recording, and returns the value. */
  replay<T>({ value, findings, stage }: Recorded<T>): T {
    this.add(findings);
    if (stage !== undefined) this.markProvisional();
    return value;
  }

  /** Runs `step` and discards its findings. */
  unrecorded<T>(step: () => T): T {
    return new Recording(this).run(step);
  }

  #record<T>(compute: () => T): Recorded<T> {
    const recording = new Recording(this);
    try {
      const value = recording.run(compute);
      return {
        value,
        findings: recording.finish(),
        stage: recording.isProvisional ? this.plan.stage : undefined,
      };
    } catch (error) {
      // The warnings that came before a failure are still worth reporting.
      this.add(recording.finish());
      throw error;
    }
  }
}
