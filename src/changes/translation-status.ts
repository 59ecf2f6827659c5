// Keeps translations' statuses in step with their originals'. A translation that states `status: publish` would stay on
// the site when its original leaves, without the fields that it inherits.

import { type Status, statesStatus, statusOfData, withoutStatus, withStatus } from "../schema/keys/status.js";
import type { Data } from "../schema/values/data.js";
import { type Entry, statusContextOf } from "../sources/content/entry.js";
import { fileOf } from "../sources/content/file-names.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import { type Change, subjectsOf } from "./plan.js";
import type { SiteIndex } from "./site-index.js";
import { type Parts, partsOf, splice } from "./splice/splice.js";

const isLive = (status: Status): boolean => status === "publish" || status === "future";

/** True if an original leaves the site. Trashing a draft counts, because its translation may be published first. */
function isWithdrawal(before: Status, after: Status): boolean {
  return after !== before && !isLive(after) && (isLive(before) || after === "trash" || after === "private");
}

/**
 * Adds to a change the edits that make translations follow their original: when the original is withdrawn, and when a
 * translation is published together with its original or after it. Publishing the original again brings them all back.
 */
export function withTranslationStatuses(index: SiteIndex, change: Change): Change {
  const texts = new Map(change.texts);
  const textOf = ({ name, source }: Entry): string => change.texts.get(name) ?? source.text;
  const partsAfter = (entry: Entry): Parts | undefined =>
    new Problems().attempt(() => partsOf(fileOf(entry.name), textOf(entry)));

  function dataToFollow(translation: Entry, data: Data, original: Entry, originalData: Data): Data {
    const { name } = translation;
    const context = {
      ...statusContextOf(translation),
      original: statusOfData(originalData, statusContextOf(original)),
    };
    const status = statusOfData(data, context);
    if (!statesStatus(data, context) || !isLive(status)) return data;
    if (isWithdrawal(original.status, context.original)) return withoutStatus(data, context);
    const isPublishedNow = change.texts.has(name) && status === "publish" && !isLive(translation.status);
    return isPublishedNow && context.original === "publish" ? withStatus(data, status, context) : data;
  }

  for (const entry of index.entries) {
    const original = entry.translation?.original;
    if (!original || !(change.texts.has(entry.name) || change.texts.has(original.name))) continue;
    const [parts, originalParts] = [partsAfter(entry), partsAfter(original)];
    if (!parts || !originalParts) continue;
    const data = dataToFollow(entry, parts.data, original, originalParts.data);
    if (data !== parts.data)
      texts.set(entry.name, splice(fileOf(entry.name), textOf(entry), { data, body: parts.body }));
  }
  return { ...change, subjects: subjectsOf(change), texts };
}
