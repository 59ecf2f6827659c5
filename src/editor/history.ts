import { fileOf } from "../sources/content/file-names.js";
import { decode } from "../support/files/decode.js";
import type { FileCommit } from "../support/git/log.js";
import { git, refuseAfter } from "../support/git/run.js";
import { type EditorContext, toContentName } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";

export async function commitsOf(
  context: EditorContext,
  file: string,
): Promise<readonly FileCommit[] | undefined> {
  const name = toContentName(file);
  const found = await context.history.read();
  return found && (found.log.get(fileOf(name)) ?? []).toSorted((a, b) => b.time - a.time);
}

export async function readAtCommit({ site }: EditorContext, { top, id, name }: FileCommit): Promise<string> {
  const result = await git(top, ["cat-file", "blob", `${id}:${name}`]);
  if (!result.ok) refuseAfter(result, "git cannot read this revision.");
  return decode(result.output, site.config.language).text;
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
