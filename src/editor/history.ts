import path from "node:path";
import { fileOf } from "../sources/content/file-names.js";
import { decode } from "../support/files/decode.js";
import { type FileCommit, readLog } from "../support/git/log.js";
import { type GitResult, git } from "../support/git/run.js";
import { type EditorContext, toContentName } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";

export async function commitsOf(
  { root, folder }: EditorContext,
  file: string,
): Promise<readonly FileCommit[] | undefined> {
  const name = toContentName(file);
  // git knows the file by its spelling on disk, which may be decomposed (NFD).
  const log = await readLog(root, path.relative(root, folder.absolutePathOf(name)), true);
  return log && (log.get(fileOf(name)) ?? []).toSorted((a, b) => b.time - a.time);
}

export async function readAtCommit(
  { root, site }: EditorContext,
  commit: string,
  file: string,
): Promise<string> {
  const read = (name: string): Promise<GitResult> => git(root, ["cat-file", "blob", `${commit}:./${name}`]);
  const composed = await read(file);
  const { output } = composed.ok ? composed : await read(file.normalize("NFD"));
  return decode(output, site.config.language).text;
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
