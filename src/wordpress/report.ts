import { groupBy, unique } from "../collections.js";
import { count, listOf } from "../diagnostics/suggest.js";
import type { NewType } from "./draft.js";
import type { Notes } from "./notes.js";

interface TypeSummary {
  readonly line: string;
  readonly isEmpty: boolean;
  readonly isPublic: boolean;
}

export interface Outcome {
  readonly types: readonly TypeSummary[];
  readonly notes: Notes;
  /** How many published posts had a path, and those of the paths that the new site lacks. */
  readonly urls: number;
  readonly lost: readonly string[];
  readonly media: { readonly named: number; readonly missing: number };
}

export function summarizeType({ name, posts, structure, privateBecause }: NewType): TypeSummary {
  const statuses = [...groupBy(posts, ({ status }) => status)].map(
    ([status, some]) => `${some.length} ${status}`,
  );
  const counts = `${name}: ${count(posts.length, "item")} (${statuses.join(", ")})`;
  const line = privateBecause ? `${counts}, private since ${privateBecause}` : `${counts}, at ${structure}`;
  return { line, isEmpty: posts.length === 0, isPublic: !privateBecause };
}

/** The report as Markdown, with at most `most` examples of each remark. */
export function formatReport({ types, notes, urls, lost, media }: Outcome, most: number): string {
  const remarks = (byReason: ReadonlyMap<string, readonly string[]>): string[] =>
    [...byReason].map(([reason, all]) => `${reason} (${all.length}): ${listOf(unique(all), "and", most)}`);
  const typeLines = (isPublic: boolean): string[] =>
    types.filter((type) => !type.isEmpty && type.isPublic === isPublic).map(({ line }) => line);
  const mediaLine = `${media.named - media.missing} of ${count(media.named, "file")} that the export names are in place.`;
  const mediaHint = " Run the import again with --uploads <dir> or --download to get the rest.";
  const sections: [string, readonly string[]][] = [
    ["These types will be published", typeLines(true)],
    ["These types get no pages", typeLines(false)],
    ["Assumed", notes.assumed],
    ["Changed, or worth a look", remarks(notes.changed)],
    ["Skipped", remarks(notes.skipped)],
    ["Media", media.named > 0 ? [mediaLine + (media.missing > 0 ? mediaHint : "")] : []],
    ["URLs that were not kept", lost.length > 0 ? [listOf(lost, "and", most)] : []],
  ];
  const body = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => `## ${heading}\n\n${lines.map((line) => `- ${line}\n`).join("")}\n`);
  return `${body.join("")}${urls - lost.length} of ${urls} URLs kept.\n`;
}
