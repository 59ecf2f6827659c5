import path from "node:path";
import { formatRecords, PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import type { LoadOptions, Project } from "../site/project.js";
import type { Snapshot } from "../site/snapshot.js";
import { isDraftStatus } from "../sources/content/entry.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { type Diagnostic, fail, Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../support/files/atomic.js";
import { readText } from "../support/files/decode.js";
import { ContentFolder } from "./content-folder.js";
import { type Change, Relinker } from "./relink.js";
import { SiteIndex } from "./site-index.js";

/** A site, drafts included, with what is wrong with it. */
export interface LoadedSite {
  readonly snapshot: Snapshot;
  readonly problems: Problems;
}

/** Where changes are made: in the preview, or by a command. */
export interface ChangeContext {
  readonly root: string;
  /** The site as its files are. */
  readonly current: LoadedSite;
  load(options: LoadOptions): Promise<LoadedSite>;
  /** Is told of the paths that have been written. */
  onWritten(paths: readonly string[]): void;
}

export function contentFolderOf({ root, current }: ChangeContext): ContentFolder {
  return new ContentFolder(root, current.snapshot.plan.site.config.language);
}

/** The errors that would newly keep the site from being built. A draft may be unfinished. */
function newErrors(before: LoadedSite, after: LoadedSite, renames: Unsaved["renames"]): Diagnostic[] {
  function blocking({ snapshot, problems }: LoadedSite): Diagnostic[] {
    const files = SiteIndex.of(snapshot.plan).files();
    return problems.errors.filter(
      ({ file = "" }) => !isDraftStatus(files.get(nameOf(file))?.entry?.status ?? ""),
    );
  }
  const known = new Set(
    blocking(before).map(
      ({ file = "", message }) => `${renames?.get(nameOf(file)) ?? nameOf(file)} ${message}`,
    ),
  );
  return blocking(after).filter(({ file = "", message }) => !known.has(`${nameOf(file)} ${message}`));
}

/** Records the published URLs as they are now, so that each gets a redirect. Unlike `lock`, it lets no lost URL go. */
async function recordUrls(context: ChangeContext, { renames, newTermFiles }: Change): Promise<string[]> {
  const { ledger } = (await context.load({ isPublishedOnly: true })).snapshot.plan;
  const lost = new Set(ledger.vanished.map(({ guid }) => guid));
  const records = ledger.entries().map((record) => {
    const [, newFile] = [...(newTermFiles ?? [])].find(([{ path: url }]) => url === record.url) ?? [];
    const renamed = newFile ?? renames?.get(nameOf(record.source ?? ""));
    return {
      ...record,
      source: renamed ? fileOf(renamed) : record.source,
      gone: lost.has(record.guid) ? undefined : record.gone,
    };
  });
  const file = path.join(context.root, PERMALINKS_FILE);
  const text = formatRecords(records);
  if (text === readText(file)) return [];
  writeAtomically(file, text);
  return [file];
}

function assertUnedited(names: Iterable<string>, index: SiteIndex, folder: ContentFolder): void {
  for (const name of names) {
    const known = index.files().get(name)?.entry?.source.text;
    if (known !== undefined && folder.readText(name) !== known)
      fail({
        code: "edit",
        file: fileOf(name),
        message: "This file has just been changed by something else.",
        hint: "Try again.",
      });
  }
}

/**
 * Makes a change, and those to other files that keep them pointing where they did. Gives the names of those others. Throws a
 * `SiteError`, and writes nothing, where the site would get new errors.
 */
export async function makeChange(context: ChangeContext, change: Change): Promise<string[]> {
  const { current } = context;
  const { renames } = change;
  const before = SiteIndex.of(current.snapshot.plan);
  const folder = contentFolderOf(context);
  let after = await context.load({ unsaved: change });
  const relinker = new Relinker(before, SiteIndex.of(after.snapshot.plan), change);
  const relinked = relinker.texts();
  const whole = { renames, texts: new Map([...change.texts, ...relinked]) };
  if (relinked.size > 0) after = await context.load({ unsaved: whole });

  const errors = newErrors(current, after, renames);
  const mustRecord = relinker.hasMovedUrls || relinked.size > 0 || Boolean(renames?.size);
  // A file that cannot be read must not be replaced by one that has forgotten all former URLs.
  const damage = mustRecord ? current.problems.errors.filter(({ file }) => file === PERMALINKS_FILE) : [];
  if (errors.length + damage.length > 0) throw new SiteError([...errors, ...damage]);
  // A name that leads elsewhere is refused before anything is written.
  for (const name of [...whole.texts.keys(), ...[...(renames ?? [])].flat()]) folder.absolutePathOf(name);
  if (mustRecord) context.onWritten(await recordUrls(context, change));
  assertUnedited(whole.texts.keys(), before, folder);
  context.onWritten(folder.apply(whole));
  return [...relinked.keys()].filter((name) => !change.texts.has(name));
}

/** Throws a `SiteError` where the config cannot be loaded. */
export async function loadSite(project: Project, options: LoadOptions): Promise<LoadedSite> {
  const problems = new Problems();
  const snapshot = await project.load(problems, options);
  if (!snapshot) throw new SiteError(project.explain(problems.errors));
  return { snapshot, problems };
}
