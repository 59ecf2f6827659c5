export interface Place {
  /** From the site's root, with forward slashes. */
  readonly file?: string;
  readonly line?: number;
  /** What the file and line do not say, such as which plugin's post it is. It ends the message. */
  readonly origin?: string;
}

export interface Problem extends Place {
  /** Names the kind of problem, such as `missing-parent`. */
  readonly code: string;
  readonly message: string;
  /** How to mend it. */
  readonly hint?: string;
}

export interface Diagnostic extends Omit<Problem, "origin"> {
  readonly severity: "error" | "warning";
  /** The source lines around `line`, numbered. */
  readonly excerpt?: string;
}

/** Gathers problems, so that one run can report them all. A repeat at one place counts once. */
export class Problems {
  readonly #found = new Map<string, Diagnostic>();
  #errors = 0;
  /** How many were added, repeats too. */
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

  /** Runs `step`, and records a `SiteError` that it throws in place of a result. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      this.recover(error);
      return undefined;
    }
  }

  /** Records a `SiteError`, and throws anything else on. */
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

/** The site has problems that its author can mend. */
export class SiteError extends Error {
  override readonly name = "SiteError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    super((errors.length > 0 ? errors : diagnostics).slice(0, 20).map(headline).join("\n"));
    this.diagnostics = diagnostics;
  }
}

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

/** A template or a program called Typecase wrongly. */
export class UsageError extends Error {
  constructor(
    readonly reason: string,
    readonly hint: string,
  ) {
    super(`${reason} ${hint}`);
  }
}
