// Works out what `permalinks.json` must say after a change.

import type { Item } from "../resolve/model/item.js";
import type { UrlRecord } from "../resolve/permalinks/file.js";
import { recordIdOf, sourceKeyOf } from "../resolve/permalinks/match.js";
import type { Plan } from "../resolve/routes/plan.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import { groupBy } from "../support/collections.js";
import { counterpartsIn } from "./consequences.js";
import type { Change } from "./plan.js";
import type { SiteIndex } from "./site-index.js";
import type { Successors } from "./successors.js";

/**
 * A site's records. `typecase lock` would mark every lost URL as gone. Here, those that were lost `earlier` stay lost,
 * so that a change never hides a deleted file from `--frozen`.
 */
export function recordsOf({ ledger }: Plan, earlier: Plan): UrlRecord[] {
  const lost = new Set(earlier.ledger.vanished.map(({ guid }) => guid));
  return ledger.entries().map((record) => (lost.has(record.guid) ? { ...record, gone: undefined } : record));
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
  for (const [successor, items] of groupBy(live, (item) => successors.of(withDrafts(item)))) {
    if (!successor) continue;
    // Several items have one successor after a merge. The record of the term that stays takes the others' URLs.
    const stays = (item: Item): number => Number(item.path === successor.path);
    const [kept, ...merged] = items
      .toSorted((a, b) => stays(b) - stays(a))
      .flatMap((item) => recordOf(item) ?? []);
    if (!kept) continue;
    for (const { guid } of merged) records.delete(guid);
    const former = [...(kept.former ?? []), ...merged.flatMap(({ url, former = [] }) => [...former, url])];
    records.set(kept.guid, { ...kept, former, source: sourceKeyOf(successor), id: recordIdOf(successor) });
  }
  return [...records.values()];
}
