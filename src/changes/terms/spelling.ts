import { isSourceName } from "../../sources/content/file-names.js";
import { unique } from "../../support/collections.js";
import { namesakesOf } from "./clashes.js";
import type { PlannedTerm } from "./planned-term.js";
import { isSameName, type TermPlan } from "./term-plan.js";

/** Whether one step of a path is the term's name or slug, in a form that the build accepts without a warning. */
function isStepFor(step: string, term: PlannedTerm, language: string): boolean {
  return [language, term.main.language].some((each) => {
    const { name, slug, file } = term.in(each);
    if (term.isDescribedIn(each)) return isSameName(step, name) || isSameName(step, slug);
    // A build without drafts does not know the slug in a draft's file.
    return isSameName(step, name) || (file === undefined && !term.losesFile && step === slug);
  });
}

/** True if a build without drafts is about to lack a file on the line, so that only whole paths can state the tree. */
function needsWholePath(line: readonly PlannedTerm[], language: string): boolean {
  return line.some(
    (term) =>
      term.losesFile || (term.isChanged && term.main.file !== undefined && !term.isDescribedIn(language)),
  );
}

/** Whether a text still describes a term: each of its steps matches the term's planned line, from the end. */
export function spells(written: string, term: PlannedTerm, language: string): boolean {
  if (isSourceName(written) && term.isDescribedIn(language)) return true;
  const line = term.lineIn(language);
  const fits = (steps: readonly string[]): boolean =>
    (needsWholePath(line, language) ? steps.length === line.length : steps.length <= line.length) &&
    line.slice(-steps.length).every((each, index) => isStepFor(steps[index] ?? "", each, language));
  return [[written], written.split(/\s*>\s*/), written.split(/\s*[>/]\s*/)].some(fits);
}

/** The ways to name a term in a file of this language, best first. A path or a slug in `former` stays one if it can. */
export function spellingsOf(term: PlannedTerm, language: string, former: string, plan: TermPlan): string[] {
  const line = term.lineIn(language);
  const { name, slug } = term.in(language);
  const stepFor = (each: PlannedTerm, inLanguage: string): string => {
    const hasTwin = namesakesOf(each, plan).some(
      (other) =>
        other.parent === each.parent && isSameName(other.in(inLanguage).name, each.in(inLanguage).name),
    );
    return each.in(inLanguage)[hasTwin && each.isDescribedIn(inLanguage) ? "slug" : "name"];
  };
  const paths = [language, term.main.language].map((each) =>
    line.map((step) => stepFor(step, each)).join(" > "),
  );
  if (!term.isDescribedIn(language) || needsWholePath(line, language)) return unique(paths);
  const isAlone = namesakesOf(term, plan).length === 0;
  const wasSlug = former === term.before?.slug && former !== term.before.name;
  const shortest = isAlone && !former.includes(">") ? [wasSlug ? slug : name] : [];
  return unique([...shortest, ...paths, slug]);
}
