// Keeps the parents that came from folders. It compares the site with one in which the files have moved.

import { PostNode } from "../../resolve/model/post.js";
import { isRow } from "../../sources/content/entry.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { quoteTitle } from "../notices.js";
import type { Successors } from "../successors.js";
import type { ImpliedKeys } from "./implied-keys.js";

/** True if both are the same post or translations of one another, or if both are missing. */
export function isSamePost(expected: unknown, found: PostNode | undefined): boolean {
  return expected === found || Boolean(found?.site.translations.ofPost(found).includes(expected as PostNode));
}

/** A translation with no `parent` key has its original's parent, if the original has one. */
function followsOriginal({ entry, site }: PostNode, successors: Successors): boolean {
  const original =
    entry.translation?.inheritsParent && site.finder.named(entry.translation.original?.name ?? "");
  const now = original && successors.of(original);
  return Boolean(original && (original.parent || (now instanceof PostNode && now.parent)));
}

/** The parent's name in the site before the move. Relinking then updates it, like any other reference. */
function referenceToParent({ site, definition, entry }: PostNode, parent: PostNode): string {
  const [found, other] = site.finder.find({
    reference: parent.slug,
    types: definition.parentTypes,
    from: entry.name,
  });
  return found === parent && !other ? parent.slug : parent.entry.name;
}

function refuseNewParent(post: PostNode, parent: PostNode): never {
  return fail({
    code: "side-effect",
    file: post.source,
    message: `This move would make ${quoteTitle(post)} a child of ${quoteTitle(parent)}, so nothing was changed.`,
    hint: "Choose a name that no folder has. If you do want that, rename the file yourself.",
  });
}

/** Writes out each parent that a folder no longer implies, and notes the posts that are moved to another parent. */
export function keepParents(successors: Successors, keys: ImpliedKeys): void {
  const newNames = new Set(
    successors.before.entries
      .filter((each) => keys.isMoved(each))
      .map(({ name }) => successors.renamed(name)),
  );
  for (const post of successors.before.posts) {
    const { entry, parent } = post;
    const now = successors.of(post);
    if (!(now instanceof PostNode) || entry.parent !== undefined || isRow(entry)) continue;
    if (isSamePost(successors.of(parent), now.parent) || followsOriginal(post, successors)) continue;
    const hasNewType = now.type !== post.type;
    const isMovedUnder =
      now.parent && keys.isMoved(entry) && (hasNewType || !newNames.has(now.parent.entry.name));
    const keptType = successors.of(parent)?.definition.name ?? "";
    if (isMovedUnder || (hasNewType && !now.definition.parentTypes.includes(keptType)))
      keys.request(entry, "parent");
    else if (parent) keys.write(entry, "parent", referenceToParent(post, parent));
    else if (now.parent) refuseNewParent(post, now.parent);
  }
}
