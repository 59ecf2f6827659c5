// The one path that every change to authors' files takes: plan, compare, decide, apply and report.

import type { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import { unique } from "../support/collections.js";
import { loadIfBodyEdit } from "./body-edit.js";
import { type Consequence, consequencesOf, counterpartsIn } from "./consequences.js";
import { type ChangeContext, contentFolderOf, indexOf, type LoadedSite } from "./context.js";
import { describeConsequences, describeLoneTranslations, describeLostLinks } from "./notices.js";
import type { Change } from "./plan.js";
import { planPermalinks } from "./plan-permalinks.js";
import { assertUnedited, refuseDeadLinks, refuseNewErrors, refuseUnpreserved } from "./refusals.js";
import { relink } from "./relink.js";
import { type ChangeResult, NO_CONSEQUENCES, resultOf } from "./result.js";
import { Successors } from "./successors.js";
import { recordsToCarryOver } from "./url-records.js";
import { judge } from "./verdicts.js";

/** The published posts that link or refer to a page that leaves the site, and that stay on the site themselves. */
function postsThatLoseLinks(consequences: readonly Consequence[], published: LoadedSite): Item[] {
  const leaving = consequences.filter(({ kind }) => kind === "leaves");
  if (leaving.length === 0) return [];
  const counterpartOf = counterpartsIn(indexOf(published));
  const posts = new Set(
    leaving.map(({ before }) => counterpartOf(before)).filter((post) => post instanceof PostNode),
  );
  const linking = [...posts].flatMap((post) => [
    ...post.referencedBy,
    ...published.snapshot.renderer.bodies.linkedFrom(post),
  ]);
  return unique(linking).filter((post) => !posts.has(post));
}

/** The translations that join the site although their original is not on it. */
function loneTranslations(consequences: readonly Consequence[], published: LoadedSite): Item[] {
  return consequences.flatMap(({ kind, after }) => {
    const name = kind === "joins" ? after?.entry?.translation?.original?.name : undefined;
    const original = name === undefined ? undefined : indexOf(published).items().get(name);
    return after && original instanceof PostNode && !original.isVisible ? after : [];
  });
}

/**
 * Makes a planned change, together with the updates to links, references and `permalinks.json` that it needs. If the
 * site would get a new error, or the author does not confirm a side effect, this throws and writes nothing.
 */
export async function makeChange(context: ChangeContext, planned: Change): Promise<ChangeResult> {
  const folder = contentFolderOf(context);
  // `absolutePathOf` throws for a name outside `content/`.
  for (const name of [...planned.texts.keys(), ...[...(planned.renames ?? [])].flat()])
    folder.absolutePathOf(name);

  const withNewBodies = await loadIfBodyEdit(context, planned);
  if (withNewBodies) {
    await refuseNewErrors({ withDrafts: context.current }, { withDrafts: withNewBodies }, planned);
    assertUnedited(planned, indexOf(context.current), folder);
    context.onWritten(folder.apply(planned));
    return NO_CONSEQUENCES;
  }

  const relinked = await relink(context, planned);
  const { change, after: changedSite, hasMovedUrls } = relinked;
  const successors = new Successors(indexOf(context.current), indexOf(changedSite), change);
  const before = { withDrafts: context.current, published: await context.load({ isPublishedOnly: true }) };
  const records = recordsToCarryOver(indexOf(before.published), successors, change);
  const after = {
    withDrafts: changedSite,
    published: await context.load({ unsaved: change, isPublishedOnly: true, records }),
  };
  await refuseNewErrors(before, after, change);

  const published = { before: indexOf(before.published), after: indexOf(after.published) };
  const consequences = consequencesOf(successors, published);
  const judged = judge(consequences, change);
  refuseUnpreserved(judged.refuse);
  const movesPages =
    hasMovedUrls ||
    consequences.some(({ kind }) => kind === "moves") ||
    Boolean(change.renames?.size || change.merges?.size || change.deletedTerms?.size);
  // The links to a page that is unpublished are lost on purpose, which the notices below say.
  if (change.renames?.size || (hasMovedUrls && !consequences.some(({ kind }) => kind === "leaves")))
    await refuseDeadLinks(context, planned, relinked, records);
  const linking = postsThatLoseLinks(consequences, before.published);
  const permalinks = planPermalinks(context, before, after, { movesPages, removesLinks: linking.length > 0 });
  const notices = [
    ...(change.notices ?? []),
    ...describeConsequences(judged.confirm),
    ...describeLostLinks(linking),
    ...describeLoneTranslations(loneTranslations(consequences, after.published)),
  ];
  if (notices.length > 0) await context.confirm(notices);

  assertUnedited(change, successors.before, folder);
  context.onWritten(folder.apply(change, permalinks));
  return resultOf(planned, change, { before, after }, consequences);
}
