import { spawn } from "node:child_process";

export interface GitResult {
  /** False also where git is not installed. */
  readonly ok: boolean;
  readonly output: Buffer;
  /** What git said about a failure. */
  readonly errorMessage: string;
}

const LONGEST_WAIT = 120_000;

/** Runs the user's own git, with no shell. File names are never patterns, and it asks no questions. */
export function git(root: string, words: readonly string[], input = ""): Promise<GitResult> {
  const env = { ...process.env, GIT_TERMINAL_PROMPT: "0", GIT_OPTIONAL_LOCKS: "0", GIT_FLUSH: "0" };
  const child = spawn("git", ["--literal-pathspecs", ...words], { cwd: root, env, timeout: LONGEST_WAIT });
  const [output, complaints]: [Buffer[], Buffer[]] = [[], []];
  child.stdout.on("data", (part: Buffer) => output.push(part));
  child.stderr.on("data", (part: Buffer) => complaints.push(part));
  // Most commands end without reading it.
  child.stdin.on("error", () => {}).end(input);
  return new Promise((resolve) => {
    child.on("error", ({ message }) =>
      resolve({ ok: false, output: Buffer.alloc(0), errorMessage: message }),
    );
    child.on("close", (status) => {
      const said = Buffer.concat(complaints.length > 0 || status === 0 ? complaints : output);
      resolve({ ok: status === 0, output: Buffer.concat(output), errorMessage: said.toString().trim() });
    });
  });
}

/** The parts of what a command prints with `-z`. Undefined where it fails. */
export async function gitParts(root: string, words: readonly string[]): Promise<string[] | undefined> {
  const { ok, output } = await git(root, words);
  return ok ? output.toString().normalize("NFC").split("\0") : undefined;
}
