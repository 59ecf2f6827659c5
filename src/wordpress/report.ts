import type { UserConfig } from "../interface/options.js";
import { groupBy, unique } from "../support/collections.js";
import { count, listOf } from "../support/diagnostics/suggest.js";
import { literal } from "./config-file.js";
import type { NewType } from "./new-content.js";
import { type Notes, TASKS, type Task } from "./notes.js";

export const REPORT_FILE = "import-report.md";

interface TypeSummary {
  readonly line: string;
  readonly isEmpty: boolean;
  readonly isPublic: boolean;
}

/** What an import did, as the report needs it. */
export interface Outcome {
  readonly types: readonly TypeSummary[];
  readonly notes: Notes;
  /**
   * `urls` counts the published posts that had a path in WordPress. `lost` lists those paths that were not
   * kept.
   */
  readonly urls: number;
  readonly lost: readonly string[];
  readonly media: {
    readonly named: number;
    readonly missing: number;
    readonly external: readonly { host: string; count: number }[];
  };
  /** Whether the live site was crawled (`--site`). */
  readonly wasVisited: boolean;
  /** How many paths the live site's sitemap has, and which of them the new site lacks. */
  readonly sitemap: { readonly urls: number; readonly lost: readonly string[] } | undefined;
  readonly update:
    | { readonly added: number; readonly updated: number; readonly additions: UserConfig | undefined }
    | undefined;
}

export function summarizeType({ name, posts, structure, privateBecause }: NewType): TypeSummary {
  const statuses = [...groupBy(posts, ({ status }) => status)].map(
    ([status, some]) => `${some.length} ${status}`,
  );
  const counts = `${name}: ${count(posts.length, "item")} (${statuses.join(", ")})`;
  const line = privateBecause ? `${counts}, private since ${privateBecause}` : `${counts}, at ${structure}`;
  return { line, isEmpty: posts.length === 0, isPublic: !privateBecause };
}

/** The lines of the report's "To do" section. */
function tasksOf({ notes, lost, sitemap, media, update }: Outcome, most: number): string[] {
  const listed = (sentence: string, all: readonly string[] = []): string[] =>
    all.length > 0 ? [`${sentence} (${unique(all).length}): ${listOf(unique(all), "and", most)}`] : [];
  const additions = update?.additions && literal(update.additions).replace(/^/gm, "  ");
  const again = "Run the import again with --update";
  return [
    ...(additions
      ? [`Add this to the config, which is never overwritten:\n\n  \`\`\`ts\n${additions}\n  \`\`\`\n`]
      : []),
    ...Object.entries(TASKS).flatMap(([task, sentence]) => listed(sentence, notes.tasks.get(task as Task))),
    ...listed("URLs that were not kept. Give each a redirect in static/_redirects", lost),
    ...listed(
      "In the live site's sitemap, and not in the new site. Add an alias where one should lead somewhere",
      sitemap?.lost,
    ),
    ...(media.missing > 0
      ? [
          `The new site lacks ${count(media.missing, "file")} of the media. ${again}, and --uploads <dir> or --download.`,
        ]
      : []),
    ...media.external.map(
      ({ host, count: files }) =>
        `Still on ${host}, and gone if that account is closed: ${count(files, "file")}. ${again} --download, which fetches those of the media library. Copy any others by hand.`,
    ),
  ];
}

/** The report as Markdown, with at most `most` examples in each line. */
export function formatReport(outcome: Outcome, most: number): string {
  const { types, notes, urls, lost, media, sitemap, update, wasVisited } = outcome;
  const reasonLines = (byReason: ReadonlyMap<string, readonly string[]>): string[] =>
    [...byReason].map(([reason, all]) => `${reason} (${all.length}): ${listOf(unique(all), "and", most)}`);
  const typeLines = (isPublic: boolean): string[] =>
    types.filter((type) => !type.isEmpty && type.isPublic === isPublic).map(({ line }) => line);
  const mediaLine = `${media.named - media.missing} of ${count(media.named, "file")} that the export names are in place.`;
  const siteHint = wasVisited
    ? []
    : ["With --site <url>, the live site is asked about archives, page size and hidden text."];
  const sections: [string, readonly string[]][] = [
    ["To do", tasksOf(outcome, most)],
    ["Updated", update ? [`${count(update.added, "file")} added, and ${update.updated} updated.`] : []],
    ["These types will be published", typeLines(true)],
    ["These types get no pages", typeLines(false)],
    ["Assumed", [...notes.assumed, ...siteHint]],
    ["Changed, or worth a look", reasonLines(notes.changed)],
    ["Skipped", reasonLines(notes.skipped)],
    ["Media", media.named > 0 ? [mediaLine] : []],
  ];
  const body = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => `## ${heading}\n\n${lines.map((line) => `- ${line}\n`).join("")}\n`);
  const compared = sitemap
    ? `${sitemap.urls - sitemap.lost.length} of ${sitemap.urls} URLs in the live site's sitemap kept.\n`
    : "";
  const noSitemap = wasVisited && !sitemap ? "The live site has no sitemap to compare with.\n" : "";
  return `${body.join("")}${urls - lost.length} of ${urls} URLs kept.\n${compared}${noSitemap}`;
}
