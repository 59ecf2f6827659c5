import { existsSync } from "node:fs";
import path from "node:path";
import { PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { CONTENT_FOLDER, fileOf, isSourceName, nameOf } from "../sources/content/file-names.js";
import { decode, readText } from "../support/files/decode.js";
import { isLeftover } from "../support/files/list.js";
import { type Uncommitted, uncommitted } from "../support/git/changes.js";
import { type FileCommit, readLog } from "../support/git/log.js";
import { git } from "../support/git/run.js";
import { type Desk, nameIn, refuse } from "./desk.js";
import { textOf } from "./facts.js";
import type { Answer, Given } from "./protocol.js";

async function commitsOf({ root, folder }: Desk, file: string): Promise<readonly FileCommit[] | undefined> {
  const name = nameIn(file);
  folder.pathOf(name);
  const log = await readLog(root, fileOf(name), true);
  return log && (log.get(fileOf(name)) ?? []).toSorted((a, b) => b.time - a.time);
}

async function textAt({ root, site }: Desk, commit: string, file: string): Promise<string> {
  return decode((await git(root, ["cat-file", "blob", `${commit}:./${file}`])).output, site.config.language)
    .text;
}

async function run({ root }: Desk, words: readonly string[], input?: string): Promise<object> {
  const { ok, errorMessage } = await git(root, words, input);
  return ok ? {} : refuse(`git ${words[0]} failed.`, errorMessage);
}

/** Only content, and the record of its URLs. */
async function changesOf({ root }: Desk): Promise<Uncommitted[] | undefined> {
  const all = await uncommitted(root, [CONTENT_FOLDER, PERMALINKS_FILE]);
  return all?.filter(({ file }) => !file.split("/").some(isLeftover));
}

async function assertChanged(desk: Desk, files: readonly string[]): Promise<void> {
  const changed = new Set((await changesOf(desk))?.map(({ file }) => file));
  const other = files.find((file) => !changed.has(file));
  if (other !== undefined) refuse(`${other} is no content with uncommitted changes.`);
}

export async function history(desk: Desk, { file }: Given<"history">): Promise<Answer<"history">> {
  return (
    (await commitsOf(desk, file))?.map(({ id, time, author, message }) => ({ id, time, author, message })) ??
    null
  );
}

export async function revision(desk: Desk, { file, id }: Given<"revision">): Promise<Answer<"revision">> {
  const commit =
    (await commitsOf(desk, file))?.find((each) => each.id === id) ?? refuse(`${file} has no such revision.`);
  return textOf(file, await textAt(desk, commit.id, commit.name));
}

export async function changes(desk: Desk): Promise<Answer<"changes">> {
  const files = desk.index.files();
  return (
    (await changesOf(desk))?.map((change) => ({
      ...change,
      title: files.get(nameOf(change.file))?.entry?.title,
    })) ?? null
  );
}

export async function difference(desk: Desk, { file }: Given<"difference">): Promise<Answer<"difference">> {
  await assertChanged(desk, [file]);
  if (file !== PERMALINKS_FILE && !isSourceName(file)) return { before: "", after: "" };
  const after =
    file === PERMALINKS_FILE ? readText(path.join(desk.root, file)) : desk.folder.textOf(nameIn(file));
  return { before: await textAt(desk, "HEAD", file), after: after ?? "" };
}

/** Commits just these files, whatever else is staged. The message goes in on standard input. */
export async function commit(desk: Desk, { files, message }: Given<"commit">): Promise<object> {
  if (files.length === 0) refuse("No file is chosen.", "Tick the changes that belong together.");
  if (message.trim() === "") refuse("The commit has no message.", "Say in a line what has changed.");
  await assertChanged(desk, files);
  // Git knows the others already, and refuses to add one whose deletion is staged.
  const present = files.filter((file) => existsSync(path.join(desk.root, file)));
  if (present.length > 0)
    await run(desk, ["add", "--pathspec-from-file=-", "--pathspec-file-nul"], present.join("\0"));
  return run(desk, ["commit", "--only", "--cleanup=whitespace", "--file=-", "--", ...files], message);
}

/** A branch that has never been pushed goes to `origin`, under its own name. */
export async function push(desk: Desk): Promise<object> {
  const { ok: hasUpstream } = await git(desk.root, ["rev-parse", "--verify", "@{upstream}"]);
  return run(desk, hasUpstream ? ["push"] : ["push", "--set-upstream", "origin", "HEAD"]);
}
