import path from "node:path";
import type { Preview } from "../preview/preview.js";
import { PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { mergePermalinks } from "../resolve/permalinks/merge.js";
import { CONTENT_FOLDER, isSourceName, nameOf } from "../sources/content/file-names.js";
import { decode, readText } from "../support/files/decode.js";
import { isLeftover } from "../support/files/list.js";
import { committedBytes, type Uncommitted, uncommitted, withMovesJoined } from "../support/git/changes.js";
import { Repository } from "../support/git/repository.js";
import { type EditorContext, refuse, toContentName } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";

/** The previewed site's repository. The preview and other commands wait while git changes the files. */
export function repositoryOf(preview: Preview): Repository {
  return new Repository(preview.project.root, {
    generated: { file: PERMALINKS_FILE, merge: mergePermalinks },
    changeFiles: (files, change) =>
      preview.runChange(() => change().finally(() => preview.markChanged(files))),
  });
}

/** The uncommitted changes to `content/` and `permalinks.json`. Undefined if the site is not in git. */
async function uncommittedContent({ root }: EditorContext): Promise<Uncommitted[] | undefined> {
  const all = await uncommitted(root, [CONTENT_FOLDER, PERMALINKS_FILE]);
  const content = all?.filter(({ file }) => !file.split("/").some(isLeftover));
  return content && withMovesJoined(root, content);
}

/** The changes to some files. Either name of a moved file stands for the whole move. */
async function changesTo(context: EditorContext, files: readonly string[]): Promise<Uncommitted[]> {
  const byFile = new Map<string, Uncommitted>();
  for (const change of (await uncommittedContent(context)) ?? [])
    byFile.set(change.file, change).set(change.from ?? change.file, change);
  const chosen = files.map(
    (file) => byFile.get(file.normalize("NFC")) ?? refuse(`${file} is no content with uncommitted changes.`),
  );
  return [...new Set(chosen)];
}

export async function changes(context: EditorContext): Promise<CallResult<"changes">> {
  const files = context.index.files();
  return (
    (await uncommittedContent(context))?.map(({ file, state, from }) => ({
      file,
      state,
      from,
      title: files.get(nameOf(file))?.entry?.title,
    })) ?? null
  );
}

export async function difference(
  context: EditorContext,
  input: CallInput<"difference">,
): Promise<CallResult<"difference">> {
  const { root, folder, site } = context;
  const [change] = await changesTo(context, [input.file]);
  const isPermalinks = change?.file === PERMALINKS_FILE;
  if (!change || !(isPermalinks || isSourceName(change.file))) return { before: "", after: "" };
  const after = isPermalinks
    ? readText(path.join(root, change.file))
    : folder.readText(toContentName(change.file));
  return {
    before: decode(await committedBytes(root, change), site.config.language).text,
    after: after ?? "",
  };
}

export async function commit(
  context: EditorContext,
  { files, message }: CallInput<"commit">,
): Promise<object> {
  await context.repository.commit({ changes: await changesTo(context, files), message });
  return {};
}

export function branch({ repository }: EditorContext): Promise<CallResult<"branch">> {
  return repository.compare();
}

export async function fetchCommits({ repository }: EditorContext): Promise<object> {
  await repository.fetch();
  return {};
}

export async function pull({ repository }: EditorContext): Promise<CallResult<"pull">> {
  return { received: await repository.pull() };
}

export function push({ repository }: EditorContext): Promise<CallResult<"push">> {
  return repository.push();
}
