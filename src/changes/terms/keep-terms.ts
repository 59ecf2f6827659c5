// Completes a change so that every post, field and child term keeps the term that it had.
//
// What a name means depends on all the other names in the site: `Harbour` is `Town > Harbour` only until some file
// says `Library > Harbour`. So we rewrite the names that are plainly out of date, load the site, and compare it with
// the plan. A name that is still wrong gets its next spelling, and when those run out, terms get files.

import { TermNode } from "../../resolve/model/term.js";
import { unique } from "../../support/collections.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { type ChangeContext, indexOf, type LoadedSite } from "../context.js";
import { type Change, subjectsOf } from "../plan.js";
import { settleClashes } from "./clashes.js";
import { withLinksToHeirs } from "./heirs.js";
import type { Naming } from "./naming.js";
import { Namings } from "./namings.js";
import type { PlannedTerm } from "./planned-term.js";
import { cutOffTerms, linkTranslations, repair } from "./repairs.js";
import { textsFor } from "./rewrite.js";
import { TermPlan } from "./term-plan.js";
import { withTermVerdicts } from "./term-verdicts.js";

function refuseNaming({ source: { written, fixedIn, meant, child }, target }: Naming): never {
  const term = `“${meant?.before?.name ?? (target ?? child?.term)?.main.name ?? written}”`;
  const refuse = (message: string, hint: string): never =>
    fail({ code: "term-in-use", message: `${message} Nothing was changed.`, hint });
  const askForConfig =
    "The editor cannot change the site's config. Change it there first, or ask whoever looks after it.";
  switch (fixedIn?.kind) {
    case "row": {
      const { title, source } = fixedIn.entry;
      const message = `“${title}” comes from ${source.file} and says “${written}”, which would no longer mean ${term}.`;
      return refuse(message, `Change it in ${source.file} first.`);
    }
    case "menu":
      return refuse(
        `The menu “${fixedIn.name}” links to ${term} as “${written}”, and would lose it.`,
        askForConfig,
      );
    case "default term":
      return refuse(
        `${term} is the default of “${fixedIn.name}”, for posts that have no other.`,
        askForConfig,
      );
    case "default value":
      return refuse(`${term} is the default value of a field of “${fixedIn.name}”.`, askForConfig);
    case undefined:
      return target?.losesFile
        ? refuse(
            `${term} would be lost, with what lies under it.`,
            "To remove it, use “Delete” or “Merge into”.",
          )
        : refuse(`${term} could no longer be told from another term.`, "Choose another title or slug.");
  }
}

/** The author's change with the rewritten files, and with what `Successors` needs to follow each term. */
function completed(plan: TermPlan, texts: ReadonlyMap<string, string>): Change {
  const { change } = plan;
  const known = plan.terms.flatMap((term) => (term.before ? [{ term, before: term.before }] : []));
  const firstFiles = known.flatMap(({ term: { main }, before }) =>
    main.file !== undefined && !before.entry && main.language === before.site.config.language
      ? [[before, main.file] as const]
      : [],
  );
  return {
    ...change,
    subjects: subjectsOf(change),
    texts: new Map([...change.texts, ...texts]),
    newTermFiles: new Map([...(change.newTermFiles ?? []), ...firstFiles]),
    termKeys: new Map(known.map(({ term, before }) => [before, term.key])),
  };
}

/** The parents that only drafts name. A build without drafts would not find them for their children's files. */
async function parentsOnlyInDrafts(
  context: ChangeContext,
  plan: TermPlan,
  change: Change,
): Promise<PlannedTerm[]> {
  const atRisk = plan.terms.filter(
    (term) => term.main.entry?.parent !== undefined && term.parent && term.parent.main.file === undefined,
  );
  if (atRisk.length === 0) return [];
  const published = indexOf(await context.load({ unsaved: change, isPublishedOnly: true }));
  return atRisk.flatMap((term) => {
    const node = published.items().get(term.main.file ?? "");
    return node instanceof TermNode && !node.parent ? (term.parent ?? []) : [];
  });
}

/** Moves each wrong naming on to its next spelling, or else repairs its term. Throws if nothing is left to try. */
function tryAgain(wrong: readonly Naming[], plan: TermPlan, namings: Namings): void {
  // Parents come first, because no path can be right while a term on it lies in the wrong place.
  const parents = wrong.filter(({ source }) => source.child);
  for (const namingsToTry of [parents, wrong])
    if (namingsToTry.filter((naming) => naming.tryNextSpelling()).length > 0) return;
  const terms = wrong.flatMap(({ source, target }) => [target ?? [], source.child?.term ?? []].flat());
  if (!repair(unique(terms), plan, namings))
    refuseNaming(
      wrong.find(({ source, target }) => source.fixedIn || target?.losesFile) ?? (wrong[0] as Naming),
    );
  for (const naming of namings.all) naming.attempts = 0;
}

/** Returns the change with the rewrites that keep its terms whole, and the site as that change leaves it. */
export async function keepTerms(
  context: ChangeContext,
  planned: Change,
): Promise<{ change: Change; site: LoadedSite }> {
  const edited = await context.load({ unsaved: planned });
  // A file that cannot be read is refused with its own error. Until then, it must not count as a term that is gone.
  if ([...planned.texts.keys()].some((name) => !indexOf(edited).files().get(name)?.entry))
    return { change: planned, site: edited };

  const plan = new TermPlan(indexOf(context.current), indexOf(edited), planned);
  const namings = new Namings(plan);
  plan.applyRemovals();
  settleClashes(plan);
  const outdated = namings.all.find(({ spelling }) => spelling === undefined);
  if (outdated) refuseNaming(outdated);

  // Each round uses up a spelling or a repair, so the loop ends.
  for (;;) {
    const texts = textsFor(plan, namings);
    const change = completed(plan, texts);
    const site = texts.size > 0 ? await context.load({ unsaved: change }) : edited;
    const cutOff = cutOffTerms(plan, indexOf(site));
    if (cutOff.filter((term) => linkTranslations(term, plan, namings)).length > 0) continue;
    const wrong = namings.all.filter((naming) => !naming.holdsIn(site));
    if (wrong.length > 0) {
      tryAgain(wrong, plan, namings);
      continue;
    }
    if (repair(await parentsOnlyInDrafts(context, plan, change), plan, namings)) continue;
    return withLinksToHeirs(context, withTermVerdicts(change, plan), site);
  }
}
