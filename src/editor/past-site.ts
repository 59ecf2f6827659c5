// Loads the site as it was at a commit, to find out what the names in an old revision meant.

import { posix } from "node:path";
import type { LoadedSite } from "../changes/context.js";
import { SiteIndex } from "../changes/site-index.js";
import { CONTENT_FOLDER, fileOf, isSourceName, nameOf } from "../sources/content/file-names.js";
import { groupBy } from "../support/collections.js";
import { decode } from "../support/files/decode.js";
import { runGit } from "../support/git/run.js";
import { type EditorContext, refuse } from "./context.js";

export interface PastSite {
  readonly site: LoadedSite;
  readonly index: SiteIndex;
  /** Maps the name of each file that has moved since to its present name. */
  readonly renames: ReadonlyMap<string, string>;
}

async function outputOf(root: string, args: readonly string[], input?: string): Promise<Buffer> {
  const { ok, output, errorMessage } = await runGit(root, args, { input });
  return ok ? output : refuse("git cannot read that revision.", errorMessage);
}

async function gitFields(root: string, args: readonly string[]): Promise<string[]> {
  const output = await outputOf(root, [...args, "--", CONTENT_FOLDER]);
  return output.toString().normalize("NFC").split("\0").filter(Boolean);
}

/** The id of each content file's blob at a commit, by the file's name. */
async function blobsAt(root: string, commit: string): Promise<Map<string, string>> {
  const lines = await gitFields(root, ["ls-tree", "-r", "-z", commit]);
  return new Map(
    lines.flatMap((line) => {
      const [, id, file] = /^\d+ blob (\w+)\t(.+)$/s.exec(line) ?? [];
      return id && file ? [[nameOf(file), id]] : [];
    }),
  );
}

/** The names of a commit's files that differ now, each with its new name if git sees a rename. */
async function changedSince(root: string, commit: string): Promise<Map<string, string | undefined>> {
  const fields = await gitFields(root, [
    "diff",
    "--name-status",
    "-z",
    "--find-renames",
    "--relative",
    commit,
  ]);
  const changed = new Map<string, string | undefined>();
  for (let at = 0; at < fields.length; ) {
    const [status = "", file = ""] = [fields[at++], fields[at++]];
    const renamed = status.startsWith("R") ? nameOf(fields[at++] ?? "") : undefined;
    if (status !== "A") changed.set(nameOf(file), renamed);
  }
  return changed;
}

/** Reads many blobs with one git process. Each comes as a line `<id> blob <size>`, its bytes and a newline. */
async function readBlobs({ root, site }: EditorContext, ids: readonly string[]): Promise<string[]> {
  const output = await outputOf(root, ["cat-file", "--batch"], ids.map((id) => `${id}\n`).join(""));
  let at = 0;
  return ids.map(() => {
    const start = output.indexOf("\n", at) + 1;
    const end = start + Number(output.toString("latin1", at, start).split(" ")[2]);
    if (Number.isNaN(end)) refuse("git lacks a file of that revision.", "Fetch the whole history.");
    at = end + 1;
    return decode(output.subarray(start, end), site.config.language).text;
  });
}

/** Pairs the lost and the added files that share a key with no other file. git misses moves that are not committed. */
function pairUp(
  lost: readonly string[],
  added: readonly string[],
  keyOf: (name: string) => string | undefined,
): [string, string][] {
  const candidates = groupBy(added, keyOf);
  return [...groupBy(lost, keyOf)].flatMap(([key, [name, rival]]): [string, string][] => {
    const [match, other] = candidates.get(key) ?? [];
    return key !== undefined && name && match && !rival && !other ? [[name, match]] : [];
  });
}

/** The site with a commit's content, and today's config and data. */
export async function loadPastSite(context: EditorContext, commit: string): Promise<PastSite> {
  const present = context.index.files();
  const [blobs, changed] = await Promise.all([
    blobsAt(context.root, commit),
    changedSince(context.root, commit),
  ]);
  const added = [...present.values()]
    .filter(({ name, entry }) => !blobs.has(name) && (entry?.source.file ?? fileOf(name)) === fileOf(name))
    .map(({ name }) => name);
  const lost = [...changed.keys()].filter((name) => !present.has(name));
  const renames = new Map([
    ...pairUp(lost, added, (name) => posix.basename(name)),
    ...[...changed].filter((pair): pair is [string, string] => added.includes(pair[1] ?? "")),
  ]);

  const sources = [...changed.keys()].filter((name) => isSourceName(name) && blobs.has(name));
  const texts = await readBlobs(
    context,
    sources.map((name) => blobs.get(name) as string),
  );
  const movedBack = new Map([...renames].flatMap(([then, now]) => (isSourceName(then) ? [] : [[now, then]])));
  const site = await context.load({
    unsaved: {
      texts: new Map(sources.map((name, index) => [name, texts[index] ?? ""])),
      renames: movedBack,
      deletions: new Set(added.filter((name) => !movedBack.has(name))),
    },
  });
  const index = SiteIndex.of(site.snapshot.plan);

  // Term files are so short that git takes any two of them for a rename.
  for (const name of lost) if (index.files().get(name)?.entry?.kind === "term") renames.delete(name);
  const titleOf = (name: string): string | undefined => {
    const { entry } = index.files().get(name) ?? present.get(name) ?? {};
    return entry && `${entry.kind} ${entry.translation?.language} ${entry.title}`;
  };
  return { site, index, renames: new Map([...renames, ...pairUp(lost, added, titleOf)]) };
}
