// What to try when no spelling of a name gives the planned term.

import { posix } from "node:path";
import { TermNode } from "../../resolve/model/term.js";
import { isRow } from "../../sources/content/entry.js";
import { fileStem } from "../../sources/content/file-names.js";
import { unique } from "../../support/collections.js";
import { withLanguageMark } from "../naming.js";
import type { SiteIndex } from "../site-index.js";
import { giveDistinctSlug, namesakesOf, statesSlug } from "./clashes.js";
import type { Namings } from "./namings.js";
import type { PlannedTerm } from "./planned-term.js";
import type { TermPlan } from "./term-plan.js";

/** A free name for a term's first file: beside its translation if it has one, which links the two. */
function firstFileFor({ main, wordings, taxonomy }: PlannedTerm, plan: TermPlan): string {
  const site = plan.edited.plan.site.inLanguage(main.language);
  const translation = [...wordings.values()].find(({ entry }) => entry && !isRow(entry))?.entry?.translation;
  const files = new Set([...plan.edited.files().keys(), ...plan.terms.map((term) => term.main.file)]);
  const beside = translation && withLanguageMark(site, translation.plainName.replace(/\.html$/, ".md"));
  if (beside && !files.has(beside)) return beside;
  // A file with the same name in another language would count as a translation.
  const folders = new Set(plan.edited.entries.map(({ folder }) => folder));
  for (let number = 1; ; number++) {
    const folder = posix.join(
      "terms",
      fileStem(taxonomy.name),
      fileStem(main.slug) + (number > 1 ? `-${number}` : ""),
    );
    const name = withLanguageMark(site, `${folder}.md`);
    if (!folders.has(folder) && !files.has(name)) return name;
  }
}

const canGetFile = (term: PlannedTerm): boolean => term.main.file === undefined && !term.losesFile;

/** Gives each term a file, which fixes its name, slug and parent whatever posts write. Returns false if there is none. */
function addFiles(terms: readonly PlannedTerm[], plan: TermPlan, namings: Namings): boolean {
  for (const term of terms) {
    term.main.file = firstFileFor(term, plan);
    namings.addParentOf(term, term.main);
  }
  return terms.length > 0;
}

/** Makes the smallest further repair that may keep these terms apart from their namesakes. False if none is left. */
export function repair(faulty: readonly PlannedTerm[], plan: TermPlan, namings: Namings): boolean {
  const withAncestors = (terms: readonly PlannedTerm[]): PlannedTerm[] =>
    unique(terms.flatMap((term) => term.lineIn(term.main.language)));
  const involved = withAncestors(withAncestors(faulty).flatMap((term) => [term, ...namesakesOf(term, plan)]));
  const fileless = involved.filter(canGetFile);
  // The build gives a term file to any path that ends in its name, unless the file's parent has a file too.
  const parents = fileless.filter((term) =>
    involved.some(({ parent, main }) => parent === term && main.file),
  );
  const withNamesakes = fileless.filter((term) => namesakesOf(term, plan).length > 0);
  const newcomers = withNamesakes.filter(({ isChanged }) => isChanged);
  if ([parents, newcomers, withNamesakes, fileless].some((terms) => addFiles(terms, plan, namings)))
    return true;

  const newcomer = involved.find(
    (term) =>
      !term.before &&
      !statesSlug(term.main) &&
      namesakesOf(term, plan).some(({ main }) => main.slug === term.main.slug),
  );
  if (newcomer) giveDistinctSlug(newcomer, newcomer.main, plan);
  return newcomer !== undefined;
}

/** The terms with a translation whose file no longer leads to them. */
export function cutOffTerms(plan: TermPlan, after: SiteIndex): PlannedTerm[] {
  return plan.terms.filter((term) => {
    const main = term.wordings.size > 1 ? term.findIn(after) : undefined;
    return [...term.wordings.values()].some(({ file = "" }) => {
      const node = after.items().get(file);
      return main && node instanceof TermNode && node !== main && node.original !== main;
    });
  });
}

/** Links a term and its translations by their files, and no longer by a matching name. False if they already are. */
export function linkTranslations(term: PlannedTerm, plan: TermPlan, namings: Namings): boolean {
  if (canGetFile(term)) return addFiles([term], plan, namings);
  if (term.translationKey !== undefined) return false;
  const keys = [...term.wordings.values()].map(({ entry }) => entry?.translation?.key ?? "");
  const stated = keys.find((key) => key.startsWith("/"))?.slice(1);
  term.translationKey = stated ?? term.main.file?.replace(/\.\w+$/, "") ?? term.main.slug;
  return true;
}
