import { initialKeys } from "../../src/changes/naming.js";
import type { SiteIndex } from "../../src/changes/site-index.js";
import { type Parts, splice } from "../../src/changes/splice/splice.js";
import { collectionNameOf } from "../../src/plugins/builtins/sveltia/collection-files.js";
import type { Collection } from "../../src/plugins/builtins/sveltia/protocol.js";
import { PostNode } from "../../src/resolve/model/post.js";
import { TermNode } from "../../src/resolve/model/term.js";
import { type Data, readAt, writeAt } from "../../src/schema/values/data.js";
import { fileOf } from "../../src/sources/content/file-names.js";
import { toList } from "../../src/support/collections.js";
import { fail } from "../../src/support/diagnostics/diagnostic.js";
import { count } from "../../src/support/diagnostics/suggest.js";
import { LIMITS } from "../../src/support/limits.js";
import { normalizeText, type Repository, type ResolvedSite, type Texts } from "./repository.js";
import { type SideEffects, sideEffectsOf } from "./side-effects.js";

/** A file that is about to be written. */
export interface PendingFile {
  /** The file's name, relative to `content/`. */
  readonly name: string;
  /** The file's text before the save. Empty for a new file. */
  readonly before: string;
  readonly parts: Parts;
  /** Whether the author has emptied the form's Parent. */
  readonly clearsParent?: boolean;
}

const FILE_PATH = /[^\s()"'<>[\],]+\.\w{2,5}\b/g;
const ANOTHER_TITLE = "Choose another title. You can change it back once it is saved.";

/** The file's new text, with the byte order mark and line endings of its old text. */
export function serializeFile({ name, before, parts }: PendingFile): string {
  const plain = normalizeText(before);
  const text = splice(fileOf(name), plain, parts);
  if (text === plain && before !== "") return before;
  const bom = before.startsWith("\uFEFF") ? "\uFEFF" : "";
  return bom + (before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
}

/**
 * Corrects a renamed image's path. Sveltia writes the new path relative to the collection's folder, but links
 * are relative to the post, so this restores the old link's folder.
 */
export function withRelativePaths(before: string, after: string): string {
  const [former, current] = [before, after].map((text) => new Set(text.match(FILE_PATH)));
  const renamed = [...(former ?? [])].find((path) => !current?.has(path));
  if (renamed === undefined || renamed.startsWith("/")) return after;
  const folder = renamed.slice(0, renamed.lastIndexOf("/") + 1);
  return after.replace(FILE_PATH, (path) =>
    former?.has(path) ? path : folder + path.slice(path.lastIndexOf("/") + 1),
  );
}

/** Adds the keys that a new file needs and its form lacks: a term's taxonomy, or a post's date and id. */
export function withInitialKeys(data: Data, { name }: Collection, { plan: { site } }: SiteIndex): Data {
  const type = site.config.postTypes[name];
  if (!type) return { taxonomy: name, ...data };
  const missing = Object.entries(initialKeys(site, type)).filter(([key]) => data[key] === undefined);
  return { ...data, ...Object.fromEntries(missing) };
}

/**
 * If a save changes a published URL, adds the old URL to the file's `aliases`. `permalinks.json` cannot
 * record it: only a build writes that file, and a build in CI commits nothing.
 */
function withFormerUrl(file: PendingFile, before: SiteIndex, after: SiteIndex): PendingFile {
  const [former, current] = [before, after].map((index) => index.items().get(file.name));
  const wasLive = !(former instanceof PostNode) || former.status === "publish";
  const hasOwnTags = former?.definition.structure.tags.some(
    (tag) => before.plan.site.config.rewriteTags[tag],
  );
  if (!former?.path || !current?.path || former.path === current.path || !wasLive || hasOwnTags) return file;
  const { data, body } = file.parts;
  const aliases = toList(readAt(data, ["aliases"])).filter(
    (alias) => alias !== current.path && alias !== former.path,
  );
  return { ...file, parts: { data: writeAt(data, ["aliases"], [...aliases, former.path]), body } };
}

/**
 * Refuses a new file whose name is taken. Sveltia names a new file after its title, and looks for clashes
 * only within one collection.
 */
export function assertFree(name: string, taken: ReadonlySet<string>): void {
  if (![...taken].some((other) => other.toLowerCase() === name.toLowerCase())) return;
  fail({ code: "edit", message: `There is already a file named ${fileOf(name)}.`, hint: ANOTHER_TITLE });
}

/**
 * Refuses a term's edit if posts would lose the term. Posts refer to a term by name or slug, so after a
 * rename they would silently create a new term under the old name.
 */
function assertKeepsPosts({ name }: PendingFile, before: SiteIndex, after: SiteIndex): void {
  const [had = 0, has = 0] = [before, after].map((index) => {
    const term = index.items().get(name);
    return term instanceof TermNode ? term.ownPosts.length : 0;
  });
  if (has >= had) return;
  const hint =
    "Keep the name or the slug that they use, or rename it in `typecase dev`, which changes the posts too.";
  fail({ code: "edit", message: `${count(had - has, "post")} would no longer have this term.`, hint });
}

/** Refuses to clear a parent that comes from the file's folder. No key can do that, and Sveltia cannot move files. */
function assertLosesParent({ name, clearsParent }: PendingFile, after: SiteIndex): void {
  const post = after.items().get(name);
  if (!clearsParent || !(post instanceof PostNode) || !post.parent) return;
  fail({
    code: "edit",
    message: `This lies in the folder of "${post.parent.title}", so it cannot be without a parent.`,
    hint: "Choose a parent, or ask the site's developer to move the file.",
  });
}

/**
 * Returns the texts to write, the site resolved with them, and what else they do. Throws a `SiteError` if the save would
 * introduce a problem. The first of `files` is the original, and `related` holds the other new files in the
 * same commit.
 */
export function validateSave(
  files: readonly PendingFile[],
  collection: Collection,
  repository: Repository,
  related: Texts,
): SideEffects & { texts: Texts; resolved: ResolvedSite } {
  const serializeAll = (all: readonly PendingFile[]) =>
    new Map(all.map((file) => [file.name, serializeFile(file)]));
  const { current } = repository;
  if (files.some(({ parts }) => new Blob([parts.body]).size > LIMITS.fileBytes))
    fail({ code: "limit", message: "The text is too large.", hint: "The limit is 16 MB. Split it." });
  const withEdits = repository.resolveWith(new Map([...related, ...serializeAll(files)]));
  for (const file of files) {
    assertKeepsPosts(file, current.index, withEdits.index);
    assertLosesParent(file, withEdits.index);
  }
  const final = files.map((file) => withFormerUrl(file, current.index, withEdits.index));
  const texts = serializeAll(final);
  const after = final.every((file, index) => file === files[index])
    ? withEdits
    : repository.resolveWith(new Map([...related, ...texts]));
  for (const { name, before } of files.slice(0, 1)) {
    const entry = after.index.files().get(name)?.entry;
    const isMisplaced =
      entry &&
      (entry.kind === "archive" ||
        collectionNameOf(entry) !== collection.name ||
        entry.translation?.original);
    if (before === "" && (isMisplaced || /(^|\/)_?index\./.test(name)))
      fail({
        code: "edit",
        message: `The name ${fileOf(name)} has a meaning of its own.`,
        hint: ANOTHER_TITLE,
      });
  }
  return { texts, resolved: after, ...sideEffectsOf(new Map([...related, ...texts]), after, repository) };
}
