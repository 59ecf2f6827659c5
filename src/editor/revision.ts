import { type EditorContext, refuse } from "./context.js";
import { parseText } from "./facts.js";
import { commitsOf, readAtCommit } from "./history.js";
import type { CallInput, CallResult } from "./protocol.js";

export async function revision(
  context: EditorContext,
  { file, id }: CallInput<"revision">,
): Promise<CallResult<"revision">> {
  const commit =
    (await commitsOf(context, file))?.find((each) => each.id === id) ??
    refuse(`${file} has no such revision.`);
  return parseText(file, await readAtCommit(context, commit.id, commit.name));
}
