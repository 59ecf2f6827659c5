// Plans the deletion of a term, or its merge into another. `keepTerms` adds the rewrites of the files that name it.

import { PostNode } from "../../resolve/model/post.js";
import { TermNode } from "../../resolve/model/term.js";
import { type Entry, isRow } from "../../sources/content/entry.js";
import { fileOf } from "../../sources/content/file-names.js";
import { unique } from "../../support/collections.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { count, listOf } from "../../support/diagnostics/suggest.js";
import type { Consequence } from "../consequences.js";
import type { Change, Verdict } from "../plan.js";
import type { SiteIndex } from "../site-index.js";
import { mainTermOf } from "./meaning.js";

const quote = (term: TermNode): string => `“${[...term.ancestors, term].join(" > ")}”`;
const refuse = (message: string, hint: string): never => fail({ code: "term-removal", message, hint });

/** The names of these term files and of their translations, whatever their status. */
function filesWithTranslations(entries: readonly Entry[], index: SiteIndex): Set<string> {
  const row = entries.find(isRow);
  if (row) refuse(`“${row.title}” comes from ${row.source.file}.`, "Remove it there.");
  const keys = new Set(entries.flatMap(({ translation }) => translation?.key ?? []));
  const translations = index.entries.filter(({ translation }) => translation && keys.has(translation.key));
  return new Set([...entries, ...translations].map(({ name }) => name));
}

function describeFiles(files: ReadonlySet<string>): string[] {
  if (files.size === 0) return [];
  return [`Its own text and fields are deleted with ${listOf([...files].map(fileOf))}.`];
}

/** Plans the deletion of a term file that the site does not use, such as one in the trash. */
export function planFileDeletion(entry: Entry, index: SiteIndex): Change {
  const deletions = filesWithTranslations([entry], index);
  // A translation in the trash goes alone. Its original is still in use.
  if (entry.translation?.original)
    for (const name of deletions) if (name !== entry.name) deletions.delete(name);
  const notices = [`This deletes the unpublished “${entry.title}” for good.`, ...describeFiles(deletions)];
  return { texts: new Map(), deletions, notices };
}

function describeRemoval(term: TermNode, heir: TermNode | undefined): string[] {
  const all = term.site.translations.ofTerm(term);
  const posts = unique(all.flatMap(({ ownPosts }) => ownPosts));
  const onPosts = heir ? "which gets its" : "and takes it off";
  const ending = posts.length > 0 ? `, ${onPosts} ${count(posts.length, "post")}.` : ".";
  const translations = all.filter((each) => each !== term && each.entry && !each.isBorrowed);
  const children = unique(all.flatMap(({ childTerms }) => childTerms.map(mainTermOf))).map(
    ({ name }) => `“${name}”`,
  );
  const parent = heir ?? term.parent;
  const titles = translations.map(({ name, site }) => `“${name}” (${site.config.language})`);
  return [
    heir
      ? `This merges ${quote(term)} into ${quote(heir)}${ending}`
      : `This deletes ${quote(term)}${ending} No post is deleted.`,
    titles.length > 0 && `That includes ${listOf(titles)}.`,
    children.length > 0 &&
      `${listOf(children)} ${children.length === 1 ? "moves" : "move"} ${parent ? `under ${quote(parent)}` : "to the top level"}.`,
  ].filter((sentence) => sentence !== false);
}

/** Plans to delete a term in all its languages, or with `into`, to merge it into that term. */
export function planRemoval(chosen: TermNode, into: TermNode | undefined, index: SiteIndex): Change {
  const [term, heir] = [mainTermOf(chosen), into && mainTermOf(into)];
  const all = term.site.translations.ofTerm(term);
  if (heir === term) refuse(`${quote(term)} cannot be merged into itself.`, "Choose another term.");
  if (heir?.site.translations.ofTerm(heir).some((each) => all.some((own) => each.isWithin(own))))
    refuse(
      `${quote(term)} cannot be merged into ${quote(heir)}, which lies under it.`,
      "Move that term out first, or merge the other way round.",
    );
  if (heir && !heir.site.isDefault && heir.site !== term.site)
    refuse(
      `${quote(heir)} exists only in one language (${heir.site.config.language}).`,
      "Merge the other way round.",
    );

  const deletions = filesWithTranslations(
    all.flatMap(({ entry }) => entry ?? []),
    index,
  );
  const isRemoved = (item: unknown): boolean => item instanceof TermNode && mainTermOf(item) === term;
  // `describeRemoval` tells of all these.
  function verdictFor(consequence: Consequence): Verdict | undefined {
    const { before } = consequence;
    if (isRemoved(before)) return "asked for";
    if (consequence.kind !== "differs") return undefined;
    if (consequence.aspect === "terms")
      return before instanceof PostNode && before.filedUnder.some(isRemoved) ? "asked for" : "refuse";
    return consequence.aspect === "parent" && before instanceof TermNode && isRemoved(before.parent)
      ? "asked for"
      : undefined;
  }
  return {
    texts: new Map(),
    deletions,
    ...(heir ? { merges: new Map([[term, heir]]) } : { deletedTerms: new Set([term]) }),
    notices: [...describeRemoval(term, heir), ...describeFiles(deletions)],
    verdictFor,
  };
}
