// The reasons to refuse a change. Each function throws a `SiteError`, before anything is written.

import type { UrlRecord } from "../resolve/permalinks/file.js";
import { fileOf } from "../sources/content/file-names.js";
import { type Diagnostic, fail, SiteError } from "../support/diagnostics/diagnostic.js";
import type { Consequence } from "./consequences.js";
import type { ContentFolder } from "./content-folder.js";
import type { ChangeContext, LoadedSite, SiteState } from "./context.js";
import { newDeadLinks } from "./dead-links.js";
import { newLoadErrors, newRenderErrors } from "./new-errors.js";
import { describeConsequences } from "./notices.js";
import type { Change } from "./plan.js";
import type { Relinked } from "./relink.js";
import type { SiteIndex } from "./site-index.js";

/** `published` may be left out for a change that cannot affect what is published. */
export async function refuseNewErrors(
  before: Pick<SiteState, "withDrafts"> & Partial<SiteState>,
  after: typeof before,
  change: Change,
): Promise<void> {
  const steps: (() => Diagnostic[] | Promise<Diagnostic[]>)[] = [
    () => newLoadErrors(before.withDrafts, after.withDrafts, change),
    () =>
      before.published && after.published ? newLoadErrors(before.published, after.published, change) : [],
    () => newRenderErrors(before.withDrafts, after.withDrafts, change),
  ];
  // The first step that finds errors is enough. Later steps would only repeat them, or report their effects.
  for (const step of steps) {
    const errors = await step();
    if (errors.length > 0) throw new SiteError(errors);
  }
}

export async function refuseDeadLinks(
  context: ChangeContext,
  planned: Change,
  { change, after, suspects }: Relinked,
  records: readonly UrlRecord[],
): Promise<void> {
  const moved = new Set(planned.renames?.values());
  const edited = new Set([...planned.texts.keys()].filter((name) => !moved.has(name)));
  const deadIn = (site: LoadedSite): Promise<Diagnostic[]> =>
    newDeadLinks({ before: context.current, after: site }, change, { suspects, edited });
  if ((await deadIn(after)).length === 0) return;
  // `after` lacks the redirects that this change adds, and those may keep the links alive.
  const errors = await deadIn(await context.load({ unsaved: change, records }));
  if (errors.length > 0) throw new SiteError(errors);
}

export function refuseUnpreserved(consequences: readonly Consequence[]): void {
  if (consequences.length === 0) return;
  const message = `This would change more than it should, so nothing was written. ${describeConsequences(consequences).join(" ")}`;
  fail({
    code: "side-effect",
    message,
    hint: "Write those values out in the files' front matter, and try again.",
  });
}

/** Throws if another program has changed one of the change's files since the site was loaded. */
export function assertUnedited(
  { texts, renames, deletions }: Change,
  index: SiteIndex,
  folder: ContentFolder,
): void {
  for (const name of [...texts.keys(), ...(renames?.keys() ?? []), ...(deletions ?? [])]) {
    const known = index.files().get(name)?.entry?.source.text;
    if (known === undefined || folder.readText(name) === known) continue;
    const message = "This file has just been changed by something else.";
    fail({ code: "edit", file: fileOf(name), message, hint: "Try again." });
  }
}
