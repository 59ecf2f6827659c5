import type { Templates } from "../render/templates/templates.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { Problems } from "../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../support/diagnostics/suggest.js";

/** Warns of each post whose `template` key names a template that the site does not have. */
export function warnOfMissingTemplates(site: SiteModel, templates: Templates, problems: Problems): void {
  for (const { entry } of site.editions.flatMap(({ posts }) => posts)) {
    const original = entry.translation?.original;
    // A translation that inherits the key is covered by the warning for its original.
    if (original?.kind === "post" && original.template === entry.template) continue;
    if (entry.template === undefined || templates.isOwn(entry.template)) continue;
    problems.warn({
      code: "missing-template",
      ...entry.source.placeOfKey("template"),
      message: `There is no template "${entry.template}", so the next in line is used.`,
      hint: didYouMean(closest(entry.template, templates.ownNames)) ?? `Add templates/${entry.template}.eta.`,
    });
  }
}
