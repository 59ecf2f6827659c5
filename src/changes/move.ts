import { posix } from "node:path";
import { isInDrafts, withStatus } from "../schema/keys/status.js";
import { type Data, keyIn, writeAt } from "../schema/values/data.js";
import type { Entry } from "../sources/content/entry.js";
import { fileOf, isSourceName, parseFileName, TypeFolders } from "../sources/content/file-names.js";
import { LanguageMarks } from "../sources/content/languages/marks.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../support/diagnostics/suggest.js";
import { parentFolder } from "../support/files/paths.js";
import type { ContentFolder } from "./content-folder.js";
import { ownFolderOf } from "./hrefs.js";
import { copyLanguageMark } from "./naming.js";
import type { SiteIndex } from "./site-index.js";
import { partsOf, splice } from "./splice/splice.js";

const refuse = (message: string, hint: string): never => fail({ code: "move", message, hint });

/** The renames that move a post together with its translations and everything in its own folder. */
function renamesOfPost({ name, translation }: Entry, to: string, index: SiteIndex): Map<string, string> {
  const marks = new LanguageMarks(index.plan.site.config);
  const [oldPlain, newPlain] = [translation?.plainName ?? name, marks.ofPath(to).plainName];
  const [oldFolder, newFolder] = [ownFolderOf(oldPlain), ownFolderOf(newPlain)];
  const renames = new Map([[name, to]]);
  for (const other of index.files().keys()) {
    const { plainName } = marks.ofPath(other);
    const isInside = oldFolder !== "" && newFolder !== "" && plainName.startsWith(`${oldFolder}/`);
    const moved =
      plainName === oldPlain ? newPlain : isInside && newFolder + plainName.slice(oldFolder.length);
    if (other !== name && moved && moved !== plainName)
      renames.set(other, copyLanguageMark(other, moved, marks));
  }
  return renames;
}

/** Maps old file names to new ones. `from` is a file or a folder, and so is `to`. */
function renamesOf(from: string, to: string, index: SiteIndex, folder: ContentFolder): Map<string, string> {
  const names = [...index.files().keys()];
  const file = index.files().get(from);
  const isInto =
    to === "" || to.endsWith("/") || (file !== undefined && names.some((name) => name.startsWith(`${to}/`)));
  const isBundle = file?.entry && parseFileName(file.entry.translation?.plainName ?? from).isIndex;
  const target = isInto ? posix.join(to, ...from.split("/").slice(isBundle ? -2 : -1)) : to;
  if (file && isSourceName(from) !== isSourceName(target))
    refuse(
      `${fileOf(target)} would be another kind of file.`,
      `End it with ${posix.extname(from)}, or with / for a folder.`,
    );
  if (file) return file.entry ? renamesOfPost(file.entry, target, index) : new Map([[from, target]]);
  const inside = names.filter((name) => name.startsWith(`${from}/`));
  if (inside.length === 0 || !folder.has(from))
    refuse(
      `There is no ${fileOf(from)}.`,
      didYouMean(closest(from, names)) ?? "Name a file or a folder within content/.",
    );
  return new Map(inside.map((name) => [name, target + name.slice(from.length)]));
}

/**
 * A file's path can imply its status (`_drafts/`), its type (`posts/`) and its date (`2020-01-02-a.md`). Adds
 * to the front matter whichever of these the new path no longer implies.
 */
function withImpliedKeys(data: Data, entry: Entry, to: string, index: SiteIndex): Data {
  const leavesDrafts = entry.status === "draft" && isInDrafts(entry.name) && !isInDrafts(to);
  let kept = leavesDrafts ? withStatus(data, "draft", { name: to }) : data;
  if (entry.kind !== "post" || entry.translation?.original) return kept;
  const { config } = index.plan.site;
  const [former, now] = [entry.name, to].map((name) =>
    parseFileName(new LanguageMarks(config).ofPath(name).plainName),
  );
  const losesType =
    entry.type.name !== "page" && !new TypeFolders(config).nearest(parentFolder(now?.folder ?? ""));
  if (losesType && !keyIn(data, "type")) kept = writeAt(kept, ["type"], entry.type.name);
  return former?.date && !now?.date && !keyIn(data, "date") ? writeAt(kept, ["date"], former.date) : kept;
}

/** Plans the move of a file or a folder, without writing anything. Both names are relative to `content/`. */
export function planMove(
  from: string,
  to: string,
  index: SiteIndex,
  folder: ContentFolder,
): Required<Omit<Unsaved, "deletions">> {
  const renames = renamesOf(from, to, index, folder);
  const texts = new Map<string, string>();
  for (const [oldName, newName] of renames) {
    if (folder.has(newName)) refuse(`${fileOf(newName)} exists already.`, "Choose another name.");
    const entry = index.files().get(oldName)?.entry;
    if (!entry) continue;
    const { file, text } = entry.source;
    const { data, body } = partsOf(file, text);
    const kept = withImpliedKeys(data, entry, newName, index);
    if (kept !== data) texts.set(newName, splice(file, text, { data: kept, body }));
  }
  return { renames, texts };
}
