// A shortcut for the commonest change, an edit to a post's body. Such an edit has no consequences for other posts, so
// the site is resolved once and not three times, and nothing is compared.

import { type ChangeContext, indexOf, type LoadedSite } from "./context.js";
import type { Change } from "./plan.js";

/** If a change edits nothing but posts' bodies, returns the site as the change leaves it. */
export async function loadIfBodyEdit(
  context: ChangeContext,
  change: Change,
): Promise<LoadedSite | undefined> {
  const { texts, renames, deletions, dataFiles, merges, deletedTerms, notices } = change;
  if ([renames, deletions, dataFiles, merges, deletedTerms].some((part) => part?.size) || notices?.length)
    return undefined;
  const keepsFrontMatter = [...texts].every(([name, text]) => {
    const { entry } = indexOf(context.current).files().get(name) ?? {};
    return entry?.kind === "post" && text.startsWith(entry.source.text.slice(0, entry.source.bodyStart));
  });
  if (!keepsFrontMatter) return undefined;

  const after = await context.load({ unsaved: change });
  // A body can gain front matter, and its first heading is the title of a post that states none.
  const keepsPosts = [...texts.keys()].every((name) => {
    const [old, now] = [context.current, after].map((site) => indexOf(site).files().get(name)?.entry);
    return old?.source.bodyStart === now?.source.bodyStart && old?.title === now?.title;
  });
  // A file that was moved by hand may be matched with its record by its body alone.
  const [lostBefore, lostAfter] = [context.current, after].map(
    ({ snapshot }) => snapshot.plan.ledger.vanished.length,
  );
  return keepsPosts && lostBefore === lostAfter ? after : undefined;
}
