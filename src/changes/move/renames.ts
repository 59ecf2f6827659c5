import { posix } from "node:path";
import type { Config } from "../../sources/config/config.js";
import type { ArchiveEntry, Entry, PostEntry } from "../../sources/content/entry.js";
import { fileOf, isSourceName, TypeFolders } from "../../sources/content/file-names.js";
import { LanguageMarks } from "../../sources/content/languages/marks.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import type { ContentFolder } from "../content-folder.js";
import { copyLanguageMark } from "../naming.js";
import type { SiteIndex } from "../site-index.js";

export interface Renames {
  /** Maps old file names to new ones. */
  readonly renames: ReadonlyMap<string, string>;
  /** The files of a moved folder that stay, because only there do they introduce a type's archive. */
  readonly staying: readonly string[];
  /** True if the author named a file and a folder for it, and so did not choose the file's new name. */
  readonly keepsName: boolean;
}

const refuse = (message: string, hint: string): never => fail({ code: "move", message, hint });

/** The renames that move a post together with its translations and everything in its own folder. */
function renamesOfPost(
  { name, folder: oldFolder, translation }: Entry,
  to: string,
  index: SiteIndex,
): Map<string, string> {
  const { config } = index.plan.site;
  const marks = new LanguageMarks(config);
  const [oldPlain, newPlain] = [translation?.plainName ?? name, marks.ofPath(to).plainName];
  const newFolder = new TypeFolders(config).parse(newPlain).folder;
  const renames = new Map([[name, to]]);
  for (const other of index.files().keys()) {
    const { plainName } = marks.ofPath(other);
    const isInside = oldFolder !== "" && newFolder !== "" && plainName.startsWith(`${oldFolder}/`);
    const moved =
      plainName === oldPlain ? newPlain : isInside && newFolder + plainName.slice(oldFolder.length);
    if (other !== name && moved && moved !== plainName)
      renames.set(other, copyLanguageMark(other, moved, marks));
  }
  // Moving `a.de.md` to `b.md` gives that name to the original, so the translation keeps its suffix.
  const isTaken = [...renames].some(([other, target]) => other !== name && target === to);
  if (isTaken && to === newPlain) renames.set(name, copyLanguageMark(name, newPlain, marks));
  return renames;
}

/** True for the introduction to an archive, such as `books/index.md` or `posts/index.md`. */
function isArchiveIndex(entry: Entry): entry is ArchiveEntry | PostEntry {
  return entry.kind === "archive" || (entry.kind === "post" && entry.isPostsIndex);
}

function losesArchive(entry: ArchiveEntry | PostEntry, newName: string, config: Config): boolean {
  const folders = new TypeFolders(config);
  const file = folders.parse(new LanguageMarks(config).ofPath(newName).plainName);
  return folders.indexedBy(file)?.name !== (entry.kind === "archive" ? entry.type.name : "post");
}

function allRenames(
  from: string,
  to: string,
  index: SiteIndex,
  folder: ContentFolder,
): Omit<Renames, "staying"> {
  const names = [...index.files().keys()];
  const file = index.files().get(from);
  const isInto =
    to === "" || to.endsWith("/") || (file !== undefined && names.some((name) => name.startsWith(`${to}/`)));
  const isBundle =
    file?.entry && file.entry.folder === parentFolder(file.entry.translation?.plainName ?? from);
  const target = isInto ? posix.join(to, ...from.split("/").slice(isBundle ? -2 : -1)) : to;
  if (file && isSourceName(from) !== isSourceName(target))
    refuse(
      `${fileOf(target)} would be another kind of file.`,
      `End it with ${posix.extname(from)}, or with / for a folder.`,
    );
  if (file)
    return {
      renames: file.entry ? renamesOfPost(file.entry, target, index) : new Map([[from, target]]),
      keepsName: isInto,
    };
  const inside = names.filter((name) => name.startsWith(`${from}/`));
  if (inside.length === 0 || !folder.has(from))
    refuse(
      `There is no ${fileOf(from)}.`,
      didYouMean(closest(from, names)) ?? "Name a file or a folder within content/.",
    );
  return {
    renames: new Map(inside.map((name) => [name, target + name.slice(from.length)])),
    keepsName: false,
  };
}

/** Works out which files a move renames. `from` is a file or a folder within `content/`, and so is `to`. */
export function renamesOf(from: string, to: string, index: SiteIndex, folder: ContentFolder): Renames {
  const { renames, keepsName } = allRenames(from, to, index, folder);
  const { config } = index.plan.site;
  const staying = [...renames].flatMap(([name, newName]) => {
    const entry = index.files().get(name)?.entry;
    return entry && isArchiveIndex(entry) && losesArchive(entry, newName, config) ? name : [];
  });
  if (staying.includes(from) || staying.length === renames.size)
    refuse(
      `${fileOf(staying[0] ?? from)} introduces an archive, and would no longer do so.`,
      "To make it an ordinary page, rename the file yourself.",
    );
  const kept = new Map([...renames].filter(([name]) => !staying.includes(name)));
  const taken = new Set<string>();
  for (const name of kept.values()) {
    if (folder.has(name)) refuse(`${fileOf(name)} exists already.`, "Choose another name.");
    if (taken.has(name)) refuse(`Two files would both become ${fileOf(name)}.`, "Choose another name.");
    taken.add(name);
  }
  return { renames: kept, staying, keepsName };
}
