import { type ChildProcess, spawn } from "node:child_process";
import { lazy } from "../collections.js";
import { fail } from "../diagnostics/diagnostic.js";

export interface GitResult {
  /** Whether the command succeeded. It is also false if git is not installed. */
  readonly ok: boolean;
  readonly output: Buffer;
  /** git's error output, to show when the command failed. */
  readonly errorMessage: string;
  readonly timedOut: boolean;
}

export interface RunOptions {
  /** Text for standard input. Lists of files go here, because Windows limits the length of a command line. */
  readonly input?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Stop git once it has printed nothing for this long. A slow upload that reports progress may take longer. */
  readonly silenceMs?: number;
  /** Let git finish even if Typecase is stopped, so that Ctrl-C cannot leave files half updated. */
  readonly mustFinish?: boolean;
}

const SILENCE_MS = 120_000;
/** How long to wait for more output after git exits. A hook's background process may keep the pipes open. */
const LINGER_MS = 1000;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

/** Stops git together with what it started, such as ssh or a hook. */
function stop(child: ChildProcess): void {
  try {
    if (HAS_PROCESS_GROUPS && child.pid) process.kill(-child.pid);
    else child.kill();
  } catch {
    // The processes have already ended.
  }
}

/** The commands to stop when Typecase exits. Ctrl-C does not reach them, because they have no terminal. */
const running = lazy(() => {
  const children = new Set<ChildProcess>();
  process.once("exit", () => children.forEach(stop));
  return children;
});

/**
 * Runs the installed git without a shell, and without a terminal at which git or ssh could ask for a password. Hooks
 * inherit git's options, so paths are patterns here as usual: wrap them with `literal`.
 */
export function runGit(root: string, args: readonly string[], options: RunOptions = {}): Promise<GitResult> {
  const { input = "", silenceMs = SILENCE_MS, mustFinish = false } = options;
  // Ask for English, because failures are recognised by their wording.
  const env = { ...process.env, GIT_TERMINAL_PROMPT: "0", LANGUAGE: "en", ...options.env };
  const child = spawn("git", args, { cwd: root, env, detached: HAS_PROCESS_GROUPS });
  const [output, errorOutput]: [Buffer[], Buffer[]] = [[], []];
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    stop(child);
  }, silenceMs);
  if (!mustFinish) running().add(child);
  const collectIn = (parts: Buffer[]) => (part: Buffer) => {
    parts.push(part);
    timer.refresh();
  };
  child.stdout.on("data", collectIn(output));
  child.stderr.on("data", collectIn(errorOutput));
  // Most commands exit without reading standard input, so ignore a broken pipe.
  child.stdin.on("error", () => {}).end(input);
  child.on("error", ({ message }) => errorOutput.push(Buffer.from(message)));
  child.on("exit", () => {
    // `setImmediate` lets waiting output be read first, in case this thread was busy.
    const closePipes = (): unknown => setImmediate(() => [child.stdout.destroy(), child.stderr.destroy()]);
    setTimeout(closePipes, LINGER_MS).unref();
  });
  return new Promise((resolve) => {
    child.on("close", (status) => {
      clearTimeout(timer);
      running().delete(child);
      const ok = status === 0;
      const explanation = Buffer.concat(errorOutput.length > 0 || ok ? errorOutput : output);
      resolve({ ok, output: Buffer.concat(output), errorMessage: explanation.toString().trim(), timedOut });
    });
  });
}

/** Runs a git command that only reads, and so runs no hook. Paths are taken literally, never as globs. */
export function git(root: string, args: readonly string[]): Promise<GitResult> {
  return runGit(root, ["--literal-pathspecs", ...args], { env: { GIT_OPTIONAL_LOCKS: "0", GIT_FLUSH: "0" } });
}

const withoutLastNewline = (output: Buffer): string => output.toString().replace(/\n$/, "");

/** The output of a git command that only reads. Returns undefined if it fails. */
export async function gitText(root: string, args: readonly string[]): Promise<string | undefined> {
  const { ok, output } = await git(root, args);
  return ok ? withoutLastNewline(output) : undefined;
}

/** Throws an error for the author to read. */
export function refuse(message: string, hint: string, place: { file?: string; line?: number } = {}): never {
  return fail({ code: "git", message, hint, ...place });
}

/** Explains the failures that any command may have. For others, throws `message` with git's own words. */
export function refuseAfter({ errorMessage, timedOut }: GitResult, message: string): never {
  if (timedOut) refuse(message, "git, or a hook that it ran, took too long and was stopped.");
  if (/Please tell me who you are|empty ident name/.test(errorMessage))
    refuse(
      "git does not know your name and email address.",
      'Run `git config --global user.name "Your Name"`, and the same for user.email.',
    );
  return refuse(message, errorMessage);
}

/** The output of a git command that is expected to succeed. Throws if it fails. */
export async function gitOrFail(
  root: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<string> {
  const result = await runGit(root, args, options);
  return result.ok ? withoutLastNewline(result.output) : refuseAfter(result, `git ${args[0]} failed.`);
}

/** Splits the output of `-z`, and keeps each path's exact spelling. */
export function splitAtNul(output: string): string[] {
  return output.split("\0").filter(Boolean);
}

/** The options that make a command read its paths from standard input. */
export const PATHS_FROM_INPUT = ["--pathspec-from-file=-", "--pathspec-file-nul"];

/** The input for `PATHS_FROM_INPUT`, in which a name such as `*.md` means only that file. */
export function literal(paths: readonly string[]): string {
  return paths.map((each) => `:(literal)${each}\0`).join("");
}
