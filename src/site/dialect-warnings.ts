import type { Dialect } from "../render/markdown/dialects.js";
import type { MarkupPipeline } from "../render/markdown/pipeline.js";
import type { Templates } from "../render/templates/templates.js";
import type { SiteModel } from "../resolve/model/site.js";
import { compareText } from "../support/collections.js";
import type { Problems } from "../support/diagnostics/diagnostic.js";

/**
 * Warns of Markdown syntax that the site uses but has not enabled, such as wiki links. Each kind is reported once, at
 * the first file.
 */
export function warnOfDialects(
  site: SiteModel,
  pipeline: MarkupPipeline,
  templates: Templates,
  problems: Problems,
): void {
  const suspects = site.editions
    .flatMap((edition) => edition.authoredItems())
    .flatMap(({ entry }) =>
      entry?.status === "publish" && pipeline.suspectedDialects(entry.body).length > 0 ? entry.body : [],
    )
    .sort((a, b) => compareText(a.source.file, b.source.file));
  const hasMathScript = suspects.length > 0 && templates.mentions(/mathjax|katex/i);
  const reported = new Set<Dialect["option"]>();
  for (const body of suspects) {
    for (const dialect of pipeline.suspectedDialects(body)) {
      const { name, option } = dialect;
      const offset = reported.has(option) ? undefined : pipeline.offsetOfShown(body, dialect, hasMathScript);
      if (offset === undefined) continue;
      reported.add(option);
      problems.warn({
        code: "other-dialect",
        ...body.source.placeAt(body.source.bodyStart + offset),
        message: `${name} are not read, and show as text. This is the first file that has them.`,
        hint: `Set markdown: { ${option}: true } in the config. To show the marks themselves, put them in \`backticks\`.`,
      });
    }
  }
}
