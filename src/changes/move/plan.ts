import type { Item } from "../../resolve/model/item.js";
import { PostNode } from "../../resolve/model/post.js";
import { TermNode } from "../../resolve/model/term.js";
import { isInDrafts } from "../../schema/keys/status.js";
import { fileOf } from "../../sources/content/file-names.js";
import type { Consequence } from "../consequences.js";
import { type ChangeContext, contentFolderOf } from "../context.js";
import type { Difference } from "../differences.js";
import { quoteTitle } from "../notices.js";
import type { Change, Verdict } from "../plan.js";
import { SiteIndex } from "../site-index.js";
import { Successors } from "../successors.js";
import { ownFileOf } from "../verdicts.js";
import { ImpliedKeys, type Request } from "./implied-keys.js";
import { isSamePost, keepParents } from "./parents.js";
import { renamesOf } from "./renames.js";

export interface Move {
  readonly change: Change;
  /** The keys that are written out so that they keep their values, by the new name of their file. */
  readonly written: ReadonlyMap<string, readonly string[]>;
  /** Sentences on what the destination asked for, and on what it might seem to ask for but does not get. */
  readonly outcomes: readonly string[];
}

type Aspect = Difference["aspect"];

/** What may differ in a post and its translations as a result of each request. */
const EFFECTS: Readonly<Record<Request, readonly Aspect[]>> = {
  status: ["status", "field", "terms"],
  date: ["date", "status", "field", "terms"],
  parent: ["parent", "terms"],
  type: ["type", "parent", "terms", "field"],
  language: ["translations", "parent", "terms", "field"],
  translations: ["translations", "title", "date", "parent", "terms", "field"],
};

function withTranslations(item: Item): readonly Item[] {
  if (item instanceof TermNode) return item.site.translations.ofTerm(item);
  return item instanceof PostNode ? item.site.translations.ofPost(item) : [item];
}

/** Allows what follows from the requests, and refuses any other difference. `requested` takes an item after the move. */
function verdictOf(
  consequence: Consequence,
  requested: (item: Item) => readonly Request[],
): Verdict | undefined {
  const { before, after } = consequence;
  if (consequence.kind === "moves") return undefined;
  // A term with no file comes and goes with the posts that name it.
  if (!before || !after) return ownFileOf(before ?? after) === undefined ? "asked for" : "refuse";
  const own = withTranslations(after).flatMap(requested);
  const ancestors = withTranslations(after).flatMap((each) =>
    each instanceof PostNode ? each.ancestors : [],
  );
  const hasChangedAncestor = ancestors.flatMap(withTranslations).some((each) => requested(each).length > 0);
  if (consequence.kind !== "differs") {
    if (requested(after).includes("status")) return "asked for";
    return own.length > 0 || hasChangedAncestor ? "confirm" : "refuse";
  }
  const { aspect } = consequence;
  if (own.some((request) => request === aspect)) return "asked for";
  // Children inherit terms from their ancestors.
  const follows =
    own.some((request) => EFFECTS[request].includes(aspect)) || (aspect === "terms" && hasChangedAncestor);
  return follows ? "confirm" : "refuse";
}

function describeRequest(request: Request, before: Item, after: Item): string | undefined {
  const title = quoteTitle(before);
  const post = after instanceof PostNode ? after : undefined;
  switch (request) {
    case "status":
      return after.entry?.status === before.entry?.status ? undefined : `${title} is now a draft.`;
    case "date":
      return `${title} now has the date ${post?.date?.local.slice(0, 10)}.`;
    case "parent":
      return post?.parent
        ? `${title} now has the parent ${quoteTitle(post.parent)}.`
        : `${title} now has no parent.`;
    case "type":
      return post && !post.entry.isPostsIndex
        ? `${title} now has the type "${post.type}".`
        : `${title} now introduces an archive.`;
    case "language":
      return `${title} is now in the language "${after.site.config.language}".`;
    case "translations":
      return `${title} is now linked with the file of the same name in another language.`;
  }
}

/** Front matter wins over a path. Says so where the new path would give a post another parent, or make it a draft. */
function describeOverrides(successors: Successors): string[] {
  const holders = new Map(successors.after.posts.map((post) => [post.entry.folder, post]));
  return successors.before.posts.flatMap((post) => {
    const now = successors.of(post);
    if (!(now instanceof PostNode) || now.entry.name === post.entry.name) return [];
    if (isInDrafts(now.entry.name) && !isInDrafts(post.entry.name) && now.status === "publish")
      return `${quoteTitle(post)} stays published, because its front matter says that it is no draft.`;
    const [folder = ""] = now.entry.parentFolders;
    const holder = folder === "" || folder === post.entry.parentFolders[0] ? undefined : holders.get(folder);
    if (post.entry.parent === undefined || !post.parent || !holder) return [];
    if (!now.definition.parentTypes.includes(holder.type) || isSamePost(successors.of(post.parent), holder))
      return [];
    return `${quoteTitle(post)} keeps the parent ${quoteTitle(post.parent)}, because its front matter names that one.`;
  });
}

/** Plans the move of a file or a folder, without writing anything. Both names are relative to `content/`. */
export async function planMove(context: ChangeContext, from: string, to: string): Promise<Move> {
  const index = SiteIndex.of(context.current.snapshot.plan);
  const move = renamesOf(from, to, index, contentFolderOf(context));
  const { renames, staying } = move;
  const keys = new ImpliedKeys(index, move);
  const trial = { renames, texts: keys.texts() };
  const moved = await context.load({ unsaved: trial });
  const successors = new Successors(index, SiteIndex.of(moved.snapshot.plan), trial);
  keepParents(successors, keys);

  const requests = new Map([...keys.requests].map(([{ name }, all]) => [successors.renamed(name), [...all]]));
  const requested = (item: Item): readonly Request[] => requests.get(ownFileOf(item) ?? "") ?? [];
  const outcomes = [...keys.requests].flatMap(([{ name }, all]) => {
    const before = index.items().get(name);
    const after = successors.of(before);
    return before && after
      ? [...all].flatMap((request) => describeRequest(request, before, after) ?? [])
      : [];
  });
  return {
    change: {
      renames,
      texts: keys.texts(),
      subjects: new Set(renames.values()),
      verdictFor: (consequence) => verdictOf(consequence, requested),
    },
    written: keys.writtenKeys(),
    outcomes: [
      ...outcomes,
      ...describeOverrides(successors),
      ...staying.map((name) => `${fileOf(name)} stays where it is, because it introduces an archive.`),
    ],
  };
}
