import { PostNode } from "../resolve/model/post.js";
import { fileOf } from "../sources/content/file-names.js";
import { type Consequence, emptiedLists } from "./consequences.js";
import { indexOf, type SiteState } from "./context.js";
import { describeEmptiedLists, quoteTitle } from "./notices.js";
import { type Change, subjectsOf } from "./plan.js";
import { ownFileOf } from "./verdicts.js";

/** What a change did, worked out from the site and not from the request. */
export interface ChangeResult {
  readonly consequences: readonly Consequence[];
  /** The files that were meant to change, and whose post or term really is different now. */
  readonly changed: readonly string[];
  /** The other files whose links and references were updated, as paths from the site's root. */
  readonly relinked: readonly string[];
  /** Sentences for the author on what is worth knowing but needed no confirmation, such as an archive that is now empty. */
  readonly notes: readonly string[];
}

export const NO_CONSEQUENCES: ChangeResult = { consequences: [], changed: [], relinked: [], notes: [] };

const MAX_HELD_BACK_NOTES = 3;

/** Tells the author of a post that they have published but that stays off the site. */
function describeHeldBack(after: SiteState, subjects: ReadonlySet<string>): string[] {
  const [withDrafts, published] = [indexOf(after.withDrafts).items(), indexOf(after.published).items()];
  return [...subjects]
    .flatMap((name) => {
      const post = published.get(name);
      if (!(post instanceof PostNode) || post.status !== "publish" || post.isVisible) return [];
      const blocker = (withDrafts.get(name) as PostNode).ancestors.find(({ status }) => status !== "publish");
      return blocker
        ? `${quoteTitle(post)} stays off the site until ${quoteTitle(blocker)} is published.`
        : [];
    })
    .slice(0, MAX_HELD_BACK_NOTES);
}

/** What an entry states that the site may not show: a term file's status, or the terms of a private or trashed post. */
function statementOf({ withDrafts }: SiteState, name: string): string {
  const index = indexOf(withDrafts);
  const { entry } = index.files().get(name) ?? {};
  const item = index.items().get(name);
  const terms = entry?.kind === "post" && item instanceof PostNode && !item.isVisible ? entry.terms : [];
  return JSON.stringify([entry?.status, terms.flatMap(({ names }) => names)]);
}

/** Reports on a change that was made. `change` is the `planned` one with the updates to other files. */
export function resultOf(
  planned: Change,
  change: Change,
  { before, after }: { before: SiteState; after: SiteState },
  consequences: readonly Consequence[],
): ChangeResult {
  const subjects = subjectsOf(change);
  const affected = new Set(consequences.map((each) => ownFileOf(each.after ?? each.before)));
  const emptied = emptiedLists({ before: indexOf(before.published), after: indexOf(after.published) });
  return {
    consequences,
    changed: [...subjects].filter(
      (name) => affected.has(name) || statementOf(before, name) !== statementOf(after, name),
    ),
    relinked: [
      ...[...change.texts.keys()].filter((name) => !planned.texts.has(name)).map(fileOf),
      ...(change.dataFiles?.keys() ?? []),
    ],
    notes: [...describeHeldBack(after, subjects), ...describeEmptiedLists(emptied)],
  };
}
