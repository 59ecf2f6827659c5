// Works out what `permalinks.json` must say after a change.

import type { Item } from "../resolve/model/item.js";
import { TermNode } from "../resolve/model/term.js";
import type { UrlRecord } from "../resolve/permalinks/file.js";
import { urlsOf } from "../resolve/permalinks/file.js";
import { recordIdOf, sourceKeyOf } from "../resolve/permalinks/match.js";
import type { Plan } from "../resolve/routes/plan.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import { groupBy } from "../support/collections.js";
import { counterpartsIn } from "./consequences.js";
import type { Change } from "./plan.js";
import type { SiteIndex } from "./site-index.js";
import type { Successors } from "./successors.js";
import { heirsIn } from "./terms/heirs.js";

/**
 * A site's records. `typecase lock` would mark every lost URL as gone. Here, those that were lost `earlier` stay lost,
 * so that a change never hides a deleted file from `--frozen`.
 */
export function recordsOf({ ledger }: Plan, earlier: Plan): UrlRecord[] {
  const lost = new Set(earlier.ledger.vanished.map(({ guid }) => guid));
  return ledger.entries().map((record) => (lost.has(record.guid) ? { ...record, gone: undefined } : record));
}

type Records = Map<string, UrlRecord>;

/** Ends a record, and makes its URLs redirect to the page of the record with this guid. */
function handOver(records: Records, record: UrlRecord, guid: string): void {
  const heir = records.get(guid) as UrlRecord;
  records.delete(record.guid);
  records.set(guid, { ...heir, former: [...(heir.former ?? []), ...urlsOf(record)] });
}

/** The records of the archives that a term has a part in, such as `/north/studies/`. Their ids hold the term's guid. */
function archivesOf(records: Records, guid: string): UrlRecord[] {
  return [...records.values()].filter(({ kind, id }) => kind === "archive" && id?.includes(`=${guid}`));
}

/** Gives the archives of a merged term to the term that stays. */
function mergeArchives(records: Records, mergedGuid: string, keptGuid: string): void {
  for (const record of archivesOf(records, mergedGuid)) {
    const id = record.id?.replaceAll(mergedGuid, keptGuid);
    const existing = archivesOf(records, keptGuid).find((each) => each.id === id);
    if (existing) handOver(records, record, existing.guid);
    else records.set(record.guid, { ...record, id });
  }
}

/** Two terms with one name and no file have the same id, so only the new URL can tell their records apart. */
function withPathOf(item: Item, record: UrlRecord): UrlRecord {
  if (!(item instanceof TermNode) || record.source !== undefined || item.path === undefined) return record;
  // A draft's slug is not the one that gets published.
  const hasDraft = [...item.ancestors, item].some(({ entry }) => entry && entry.status !== "publish");
  return hasDraft ? record : { ...record, url: item.path, former: urlsOf(record) };
}

/**
 * The records of the published site before a change, each pointed at what its post or term becomes. Loading the changed
 * site with these gives every moved page its redirect and its guid, with no need to guess which page was which.
 */
export function recordsToCarryOver(
  published: SiteIndex,
  successors: Successors,
  change: Change,
): UrlRecord[] {
  const { plan } = published;
  const records = new Map(recordsOf(plan, plan).map((record) => [record.guid, record]));
  // The records of unpublished posts match no item, but must follow their files too.
  for (const [guid, record] of change.renames?.size ? records : []) {
    const renamed = change.renames?.get(nameOf(record.source ?? ""));
    if (renamed) records.set(guid, { ...record, source: fileOf(renamed) });
  }

  const withDrafts = counterpartsIn(successors.before);
  const recordOf = (item: Item): UrlRecord | undefined => records.get(plan.ledger.guidOf(item) ?? "");
  const live = [...published.posts, ...published.terms].filter((item) => item.path !== undefined);
  const guids = new Map<Item, string>();
  for (const [successor, items] of groupBy(live, (item) => successors.of(withDrafts(item)))) {
    if (!successor) continue;
    // Several items have one successor after a merge. The record of the term that stays takes the others' URLs.
    const stays = (item: Item): number => Number(item.path === successor.path);
    const [kept, ...merged] = items
      .toSorted((a, b) => stays(b) - stays(a))
      .flatMap((item) => recordOf(item) ?? []);
    if (!kept) continue;
    for (const { guid } of merged) records.delete(guid);
    const former = [...(kept.former ?? []), ...merged.flatMap(urlsOf)];
    const record = { ...kept, former, source: sourceKeyOf(successor), id: recordIdOf(successor) };
    records.set(kept.guid, withPathOf(successor, record));
    for (const { guid } of merged) mergeArchives(records, guid, kept.guid);
    guids.set(successor, kept.guid);
  }

  const asPublished = counterpartsIn(published);
  for (const [term, heir] of heirsIn(successors, change)) {
    const lost = asPublished(term) && recordOf(asPublished(term) as Item);
    const target =
      heir instanceof TermNode
        ? records.get(guids.get(heir) ?? "")
        : [...records.values()].find(({ url, gone }) => url === heir.path && !gone);
    if (!lost || !target || lost === target) continue;
    for (const record of [lost, ...archivesOf(records, lost.guid)]) handOver(records, record, target.guid);
  }
  return [...records.values()];
}
