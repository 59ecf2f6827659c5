// Keeps terms apart that would get the same slug, which the build takes for one term or one URL.

import { readAt } from "../../schema/values/data.js";
import { termSlugOf } from "../../sources/content/slugify.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { partsOf } from "../splice/splice.js";
import type { PlannedTerm, Wording } from "./planned-term.js";
import { isSameName, type TermPlan } from "./term-plan.js";

/** The other terms of the taxonomy that have this term's name or slug in some language. */
export function namesakesOf(term: PlannedTerm, plan: TermPlan): PlannedTerm[] {
  const isAlike = (other: PlannedTerm): boolean =>
    [...term.wordings.keys(), ...other.wordings.keys()].some((language) => {
      const [own, theirs] = [term.in(language), other.in(language)];
      return own.slug === theirs.slug || isSameName(own.name, theirs.name);
    });
  return plan.terms.filter(
    (other) =>
      other !== term && !other.isDormant && other.taxonomy.name === term.taxonomy.name && isAlike(other),
  );
}

export function statesSlug({ entry }: Wording): boolean {
  return Boolean(entry && readAt(partsOf(entry.source.file, entry.source.text).data, ["slug"]));
}

/** Adds the parent's slug as WordPress does (`harbour-library`), or else a number. */
export function giveDistinctSlug(term: PlannedTerm, wording: Wording, plan: TermPlan): void {
  const { language, slug } = wording;
  const taken = new Set(plan.terms.map((other) => other.in(language).slug));
  const parentSlug = term.before?.parent?.slug ?? term.parent?.in(language).slug;
  wording.slug = parentSlug ? `${slug}-${parentSlug}` : slug;
  for (let number = 2; taken.has(wording.slug); number++) wording.slug = `${slug}-${number}`;
}

function refuseClash(rival: PlannedTerm, { entry, language }: Wording, key: "title" | "slug"): never {
  const path = rival.lineIn(language).map((term) => term.in(language).name);
  const reason = key === "slug" ? `has the slug “${rival.in(language).slug}”` : "exists";
  return fail({
    code: "term-exists",
    ...entry?.source.placeOfKey(key),
    message: `“${path.join(" > ")}” ${reason} already.`,
    hint: `Choose another ${key}. To make one term of two, use “Merge into”.`,
  });
}

/** A file such as `harbour-2.md` has its number only because the name was taken, so its slug should not get it. */
function dropFileNumber(term: PlannedTerm, wording: Wording, plan: TermPlan): void {
  const isOwn = wording.language === plan.before.plan.site.config.language;
  const wanted = term.before?.slug ?? termSlugOf(wording.name);
  if (isOwn && wording.slug.replace(/-\d+$/, "") === wanted && !statesSlug(wording)) wording.slug = wanted;
}

function settle(term: PlannedTerm, wording: Wording, plan: TermPlan): void {
  const { language, file } = wording;
  const isEdited = file !== undefined && plan.change.texts.has(file);
  const isNewFile = isEdited && !plan.before.files().has(file);
  // A duplicate starts as a draft, and may have its source's title until it is edited.
  if (isNewFile && !term.isDescribedIn(language)) return;
  if (isNewFile) dropFileNumber(term, wording, plan);
  const namesakes = namesakesOf(term, plan);
  const isSibling = (other: PlannedTerm): boolean => other.parentIn(language) === term.parentIn(language);
  const twin = namesakes.find(
    (other) => isSibling(other) && isSameName(other.in(language).name, wording.name),
  );
  const isRetitled =
    wording.name !== (plan.before.files().get(file ?? "")?.entry?.title ?? term.before?.name);
  if (twin && isEdited && isRetitled && !statesSlug(wording)) refuseClash(twin, wording, "title");

  const rival = namesakes.find(
    (other) => other.in(language).slug === wording.slug && (isSibling(other) || !term.taxonomy.nestedUrls),
  );
  if (!rival) return;
  if (isEdited && (statesSlug(wording) || rival === twin)) refuseClash(rival, wording, "slug");
  giveDistinctSlug(term, wording, plan);
}

/** Gives a new or moved term another slug if its own is taken. If the author chose that slug, refuses the change. */
export function settleClashes(plan: TermPlan): void {
  for (const term of plan.terms.filter(({ isChanged, isDormant }) => isChanged && !isDormant))
    for (const wording of term.wordings.values()) settle(term, wording, plan);
}
