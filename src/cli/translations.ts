import { resolveProject } from "../site/outcome.js";
import { Project } from "../site/project.js";
import { reportTranslations } from "../site/translation-report.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { say, table } from "./terminal.js";

export async function run(directory: string, options: { json?: boolean }): Promise<void> {
  const project = new Project(directory, { cache: "read-only" });
  const { site } = (await resolveProject(project)).plan;
  if (site.editions.length < 2) {
    const hint = "Declare more in the config: languages: { en: {}, de: {} }.";
    fail({
      code: "language",
      ...site.config.locate("languages"),
      message: "The site has one language.",
      hint,
    });
  }
  const { gaps, totals, hasHistory } = await reportTranslations(site, project.root);
  if (options.json) return say(JSON.stringify(gaps, null, 2));
  for (const [language, total] of totals) {
    if (total === 0) continue;
    const own = gaps.filter((gap) => gap.language === language);
    say(
      `${language}: ${total - own.filter(({ state }) => state !== "outdated").length} of ${total} translated`,
    );
    const rows = own.map(({ state, original, translation }) => [
      `  ${state}`,
      state === "outdated" ? `${translation} is older than ${original}` : (translation ?? original),
    ]);
    if (rows.length > 0) say(table(rows));
  }
  if (!hasHistory)
    say("In a git repository, this also lists translations that are older than their original.");
}
