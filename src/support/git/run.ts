import { spawn } from "node:child_process";

export interface GitResult {
  /** Whether the command succeeded. It is also false if git is not installed. */
  readonly ok: boolean;
  readonly output: Buffer;
  /** git's error output, to show when the command failed. */
  readonly errorMessage: string;
}

const TIMEOUT_MS = 120_000;

/** Runs the installed git without a shell. Paths are taken literally, never as globs, and git never prompts. */
export function git(root: string, args: readonly string[], input = ""): Promise<GitResult> {
  const env = { ...process.env, GIT_TERMINAL_PROMPT: "0", GIT_OPTIONAL_LOCKS: "0", GIT_FLUSH: "0" };
  const child = spawn("git", ["--literal-pathspecs", ...args], { cwd: root, env, timeout: TIMEOUT_MS });
  const [output, errorOutput]: [Buffer[], Buffer[]] = [[], []];
  child.stdout.on("data", (part: Buffer) => output.push(part));
  child.stderr.on("data", (part: Buffer) => errorOutput.push(part));
  // Most commands exit without reading standard input, so ignore a broken pipe.
  child.stdin.on("error", () => {}).end(input);
  return new Promise((resolve) => {
    child.on("error", ({ message }) =>
      resolve({ ok: false, output: Buffer.alloc(0), errorMessage: message }),
    );
    child.on("close", (status) => {
      const explanation = Buffer.concat(errorOutput.length > 0 || status === 0 ? errorOutput : output);
      resolve({
        ok: status === 0,
        output: Buffer.concat(output),
        errorMessage: explanation.toString().trim(),
      });
    });
  });
}

/** Runs a git command that has `-z`, and splits its output at the NUL bytes. Returns undefined if it fails. */
export async function gitParts(root: string, args: readonly string[]): Promise<string[] | undefined> {
  const { ok, output } = await git(root, args);
  return ok ? output.toString().normalize("NFC").split("\0") : undefined;
}
