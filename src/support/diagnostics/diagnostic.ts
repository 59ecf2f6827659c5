/** Where a problem is in the site's source files. */
export interface Place {
  /** The file's path, relative to the site's root and with forward slashes. */
  readonly file?: string;
  readonly line?: number;
  /** Extra context, such as `in the plugin "events"`. It is appended to the message in parentheses. */
  readonly origin?: string;
}

/** Something wrong with a site, as code reports it to `Problems`, which turns it into a `Diagnostic`. */
export interface Problem extends Place {
  /** Names the kind of problem, such as `missing-parent`. */
  readonly code: string;
  readonly message: string;
  /** Tells the user how to fix the problem. */
  readonly hint?: string;
  /** Marks a warning that only follows from withdrawing a post, such as a link to it. `--strict` lets it pass. */
  readonly isWithdrawal?: true;
}

/** An error or a warning, as it is shown to the user. */
export interface Diagnostic extends Omit<Problem, "origin"> {
  readonly severity: "error" | "warning";
  /** The source lines around `line`, numbered. */
  readonly excerpt?: string;
}

/** Collects errors and warnings, so that one run can report them all. The same message at one place counts once. */
export class Problems {
  readonly #found = new Map<string, Diagnostic>();
  #errors = 0;
  /** How many problems have been reported, including duplicates. */
  reports = 0;

  error(problem: Problem): void {
    this.add({ ...problem, severity: "error" });
  }

  warn(problem: Problem): void {
    this.add({ ...problem, severity: "warning" });
  }

  add({ origin, ...given }: Diagnostic & Place): void {
    const diagnostic = origin ? { ...given, message: `${given.message} (${origin})` } : given;
    const key = `${diagnostic.file}:${diagnostic.line}:${diagnostic.message}`;
    this.reports++;
    if (this.#found.has(key)) return;
    this.#found.set(key, diagnostic);
    if (diagnostic.severity === "error") this.#errors++;
  }

  addAll(diagnostics: Iterable<Diagnostic>): void {
    for (const diagnostic of diagnostics) this.add(diagnostic);
  }

  /** Runs `step`. If it throws a `SiteError`, records the error's diagnostics and returns undefined. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      this.recover(error);
      return undefined;
    }
  }

  /** Records the diagnostics of a `SiteError`, and rethrows any other error. */
  recover(error: unknown): void {
    if (!(error instanceof SiteError)) throw error;
    this.addAll(error.diagnostics);
  }

  get hasErrors(): boolean {
    return this.#errors > 0;
  }

  get errors(): Diagnostic[] {
    return this.hasErrors ? this.all.filter(({ severity }) => severity === "error") : [];
  }

  get all(): Diagnostic[] {
    return [...this.#found.values()];
  }
}

/** Thrown when the site has errors that its author can fix, as opposed to a bug in Typecase. */
export class SiteError extends Error {
  override readonly name = "SiteError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    super((errors.length > 0 ? errors : diagnostics).slice(0, 20).map(headline).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** Throws a `SiteError` with one error. */
export function fail(problem: Problem): never {
  const problems = new Problems();
  problems.error(problem);
  throw new SiteError(problems.all);
}

export function formatPlace({ file, line }: Place): string {
  return [file, line].filter(Boolean).join(":");
}

function headline(problem: Problem): string {
  return problem.file ? `${formatPlace(problem)}: ${problem.message}` : problem.message;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a failed system call, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : undefined;
}

/** Thrown when a template or a program calls Typecase's API incorrectly. */
export class UsageError extends Error {
  constructor(
    readonly reason: string,
    readonly hint: string,
  ) {
    super(`${reason} ${hint}`);
  }
}
