import path from "node:path";
import { formatRecords, PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { isDraftStatus } from "../schema/keys/status.js";
import type { LoadOptions, Project } from "../site/project.js";
import type { Snapshot } from "../site/snapshot.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { type Diagnostic, fail, Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../support/files/atomic.js";
import { readText } from "../support/files/decode.js";
import { ContentFolder } from "./content-folder.js";
import { type Change, Relinker } from "./relink.js";
import { SiteIndex } from "./site-index.js";

/** A loaded site, drafts included, and the problems found while loading it. */
export interface LoadedSite {
  readonly snapshot: Snapshot;
  readonly problems: Problems;
}

/** What `makeChange` needs from its caller, which is the editor or a command such as `typecase move`. */
export interface ChangeContext {
  readonly root: string;
  /** The site as it is on disk, before the change. */
  readonly current: LoadedSite;
  load(options: LoadOptions): Promise<LoadedSite>;
  /** Called with the absolute paths that were written, so that the caller can invalidate its caches. */
  onWritten(paths: readonly string[]): void;
}

export function contentFolderOf({ root, current }: ChangeContext): ContentFolder {
  return new ContentFolder(root, current.snapshot.plan.site.config.language);
}

/** The errors that a change introduces. Errors in drafts are ignored, because a draft may be unfinished. */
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

/**
 * Writes the published URLs to `permalinks.json` before they change, so that each old URL gets a redirect.
 * Unlike `typecase lock`, this never marks a lost URL as gone. Returns the paths written.
 */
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

/** Throws if another program has changed one of these files since the site was loaded. */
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
 * Writes a change to disk, and updates the links and references that it would break in other files. Returns
 * the names of those other files. If the site would get new errors, throws a `SiteError` and writes nothing.
 */
export async function makeChange(context: ChangeContext, change: Change): Promise<string[]> {
  const { current } = context;
  const { renames } = change;
  const before = SiteIndex.of(current.snapshot.plan);
  const folder = contentFolderOf(context);
  let after = await context.load({ unsaved: change });
  const relinker = new Relinker(before, SiteIndex.of(after.snapshot.plan), change);
  const relinked = relinker.texts();
  const fullChange = { renames, texts: new Map([...change.texts, ...relinked]) };
  if (relinked.size > 0) after = await context.load({ unsaved: fullChange });

  const errors = newErrors(current, after, renames);
  const mustRecord = relinker.hasMovedUrls || relinked.size > 0 || Boolean(renames?.size);
  // Refuse to overwrite an unreadable `permalinks.json`: the new file would lack all the former URLs.
  const permalinkErrors = mustRecord
    ? current.problems.errors.filter(({ file }) => file === PERMALINKS_FILE)
    : [];
  if (errors.length + permalinkErrors.length > 0) throw new SiteError([...errors, ...permalinkErrors]);
  // `absolutePathOf` throws for a name outside `content/`, so check every name before the first write.
  for (const name of [...fullChange.texts.keys(), ...[...(renames ?? [])].flat()])
    folder.absolutePathOf(name);
  if (mustRecord) context.onWritten(await recordUrls(context, change));
  assertUnedited(fullChange.texts.keys(), before, folder);
  context.onWritten(folder.apply(fullChange));
  return [...relinked.keys()].filter((name) => !change.texts.has(name));
}

/** Loads a project's site. Throws a `SiteError` if the config cannot be loaded. */
export async function loadSite(project: Project, options: LoadOptions): Promise<LoadedSite> {
  const problems = new Problems();
  const snapshot = await project.load(problems, options);
  if (!snapshot) throw new SiteError(project.explain(problems.errors));
  return { snapshot, problems };
}
