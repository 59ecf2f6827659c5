import { existsSync } from "node:fs";
import path from "node:path";
import { PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { CONTENT_FOLDER, fileOf, isSourceName, nameOf } from "../sources/content/file-names.js";
import { decode, readText } from "../support/files/decode.js";
import { isLeftover } from "../support/files/list.js";
import { type Uncommitted, uncommitted } from "../support/git/changes.js";
import { type FileCommit, readLog } from "../support/git/log.js";
import { git } from "../support/git/run.js";
import { type EditorContext, refuse, toContentName } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";

export async function commitsOf(
  { root, folder }: EditorContext,
  file: string,
): Promise<readonly FileCommit[] | undefined> {
  const name = toContentName(file);
  folder.absolutePathOf(name);
  const log = await readLog(root, fileOf(name), true);
  return log && (log.get(fileOf(name)) ?? []).toSorted((a, b) => b.time - a.time);
}

export async function readAtCommit(
  { root, site }: EditorContext,
  commit: string,
  file: string,
): Promise<string> {
  return decode((await git(root, ["cat-file", "blob", `${commit}:./${file}`])).output, site.config.language)
    .text;
}

async function runGit({ root }: EditorContext, args: readonly string[], input?: string): Promise<object> {
  const { ok, errorMessage } = await git(root, args, input);
  return ok ? {} : refuse(`git ${args[0]} failed.`, errorMessage);
}

/** The uncommitted changes to `content/` and `permalinks.json`. Undefined if the site is not in git. */
async function uncommittedContent({ root }: EditorContext): Promise<Uncommitted[] | undefined> {
  const all = await uncommitted(root, [CONTENT_FOLDER, PERMALINKS_FILE]);
  return all?.filter(({ file }) => !file.split("/").some(isLeftover));
}

async function assertChanged(context: EditorContext, files: readonly string[]): Promise<void> {
  const changed = new Set((await uncommittedContent(context))?.map(({ file }) => file));
  const other = files.find((file) => !changed.has(file));
  if (other !== undefined) refuse(`${other} is no content with uncommitted changes.`);
}

export async function history(
  context: EditorContext,
  { file }: CallInput<"history">,
): Promise<CallResult<"history">> {
  return (
    (await commitsOf(context, file))?.map(({ id, time, author, message }) => ({
      id,
      time,
      author,
      message,
    })) ?? null
  );
}

export async function changes(context: EditorContext): Promise<CallResult<"changes">> {
  const files = context.index.files();
  return (
    (await uncommittedContent(context))?.map((change) => ({
      ...change,
      title: files.get(nameOf(change.file))?.entry?.title,
    })) ?? null
  );
}

export async function difference(
  context: EditorContext,
  { file }: CallInput<"difference">,
): Promise<CallResult<"difference">> {
  await assertChanged(context, [file]);
  if (file !== PERMALINKS_FILE && !isSourceName(file)) return { before: "", after: "" };
  const after =
    file === PERMALINKS_FILE
      ? readText(path.join(context.root, file))
      : context.folder.readText(toContentName(file));
  return { before: await readAtCommit(context, "HEAD", file), after: after ?? "" };
}

/** Commits only the given files, even if others are staged. The message is passed on standard input. */
export async function commit(
  context: EditorContext,
  { files, message }: CallInput<"commit">,
): Promise<object> {
  if (files.length === 0) refuse("No file is chosen.", "Tick the changes that belong together.");
  if (message.trim() === "") refuse("The commit has no message.", "Say in a line what has changed.");
  await assertChanged(context, files);
  // Add only files that exist: git already tracks deleted ones, and `git add` fails on a staged deletion.
  const existing = files.filter((file) => existsSync(path.join(context.root, file)));
  if (existing.length > 0)
    await runGit(context, ["add", "--pathspec-from-file=-", "--pathspec-file-nul"], existing.join("\0"));
  return runGit(context, ["commit", "--only", "--cleanup=whitespace", "--file=-", "--", ...files], message);
}

/** Pushes the current branch. A branch with no upstream goes to `origin`, under its own name. */
export async function push(context: EditorContext): Promise<object> {
  const { ok: hasUpstream } = await git(context.root, ["rev-parse", "--verify", "@{upstream}"]);
  return runGit(context, hasUpstream ? ["push"] : ["push", "--set-upstream", "origin", "HEAD"]);
}
