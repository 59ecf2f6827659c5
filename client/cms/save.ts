import { type Data, readAt, writeAt } from "../../src/changes/data.js";
import { initialKeys } from "../../src/changes/naming.js";
import type { SiteIndex } from "../../src/changes/site-index.js";
import { type Parts, splice } from "../../src/changes/splice/splice.js";
import { collectionNameOf } from "../../src/plugins/builtins/sveltia/collection-files.js";
import type { Collection } from "../../src/plugins/builtins/sveltia/protocol.js";
import { PostNode } from "../../src/resolve/model/post.js";
import { TermNode } from "../../src/resolve/model/term.js";
import { fileOf } from "../../src/sources/content/file-names.js";
import { toList } from "../../src/support/collections.js";
import { type Diagnostic, fail, SiteError } from "../../src/support/diagnostics/diagnostic.js";
import { count } from "../../src/support/diagnostics/suggest.js";
import { normalizeText, type Repository, type ResolvedSite, type Texts } from "./repository.js";

/** A file that is about to be written. */
export interface PendingFile {
  /** Within `content/`. */
  readonly name: string;
  /** Empty for a new file. */
  readonly before: string;
  readonly parts: Parts;
}

const FILE_PATH = /[^\s()"'<>[\],]+\.\w{2,5}\b/g;
const ANOTHER_TITLE = "Choose another title. You can change it back once it is saved.";

/** Its text, with the byte order mark and the line endings that it had. */
export function serializeFile({ name, before, parts }: PendingFile): string {
  const plain = normalizeText(before);
  const text = splice(fileOf(name), plain, parts);
  if (text === plain && before !== "") return before;
  const mark = before.startsWith("\uFEFF") ? "\uFEFF" : "";
  return mark + (before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
}

/** When an image is renamed, Sveltia writes its new path from the collection's folder, and not from the post. */
export function withRelativePaths(before: string, after: string): string {
  const [former, present] = [before, after].map((text) => new Set(text.match(FILE_PATH)));
  const renamed = [...(former ?? [])].find((path) => !present?.has(path));
  if (renamed === undefined || renamed.startsWith("/")) return after;
  const folder = renamed.slice(0, renamed.lastIndexOf("/") + 1);
  return after.replace(FILE_PATH, (path) =>
    former?.has(path) ? path : folder + path.slice(path.lastIndexOf("/") + 1),
  );
}

/** What a new file needs beyond its form. */
export function withInitialKeys(data: Data, { name }: Collection, { plan: { site } }: SiteIndex): Data {
  const type = site.config.postTypes[name];
  if (!type) return { taxonomy: name, ...data };
  const missing = Object.entries(initialKeys(site, type)).filter(([key]) => data[key] === undefined);
  return { ...data, ...Object.fromEntries(missing) };
}

/** Only a build writes `permalinks.json`, and one in CI commits nothing, so a post keeps its former URL itself. */
function withFormerUrl(saving: PendingFile, before: SiteIndex, after: SiteIndex): PendingFile {
  const [former, present] = [before, after].map((index) => index.items().get(saving.name));
  const wasLive = !(former instanceof PostNode) || former.status === "publish";
  const hasOwnTags = former?.definition.structure.tags.some(
    (tag) => before.plan.site.config.rewriteTags[tag],
  );
  if (!former?.path || !present?.path || former.path === present.path || !wasLive || hasOwnTags)
    return saving;
  const { data, body } = saving.parts;
  const aliases = toList(readAt(data, ["aliases"])).filter(
    (alias) => alias !== present.path && alias !== former.path,
  );
  return { ...saving, parts: { data: writeAt(data, ["aliases"], [...aliases, former.path]), body } };
}

/** Warnings count too, as they do for `typecase check`. */
function newProblems(before: ResolvedSite, after: ResolvedSite): Diagnostic[] {
  const keyOf = ({ file, message }: Diagnostic): string => `${file} ${message}`;
  const known = new Set(before.problems.map(keyOf));
  return after.problems.filter((problem) => !known.has(keyOf(problem)));
}

/** Sveltia knows only the names in one collection, and names a new file for its title. */
export function assertFree(name: string, taken: ReadonlySet<string>): void {
  if (![...taken].some((other) => other.toLowerCase() === name.toLowerCase())) return;
  fail({ code: "edit", message: `There is already a file named ${fileOf(name)}.`, hint: ANOTHER_TITLE });
}

/** Posts name a term by its name or its slug, and would silently make a new term of the old one. */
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

/**
 * The texts to write, and the site with them. Throws a `SiteError` where that would get a new problem. The first of `savings`
 * is the original, and `related` are other new files of the same commit.
 */
export function validateSave(
  savings: readonly PendingFile[],
  collection: Collection,
  repository: Repository,
  related: Texts,
): { texts: Texts; resolved: ResolvedSite } {
  const textsOf = (all: readonly PendingFile[]) =>
    new Map(all.map((saving) => [saving.name, serializeFile(saving)]));
  const { current } = repository;
  const tried = repository.with(new Map([...related, ...textsOf(savings)]));
  for (const saving of savings) assertKeepsPosts(saving, current.index, tried.index);
  const final = savings.map((saving) => withFormerUrl(saving, current.index, tried.index));
  const texts = textsOf(final);
  const after = final.every((saving, index) => saving === savings[index])
    ? tried
    : repository.with(new Map([...related, ...texts]));
  for (const { name, before } of savings.slice(0, 1)) {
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
  const problems = newProblems(current, after);
  if (problems.length > 0) throw new SiteError(problems);
  return { texts, resolved: after };
}
