import type { UserConfig } from "../../interface/options.js";
import { isSame } from "../../schema/values/data.js";
import { isRecord } from "../../support/collections.js";

/**
 * The part of `wanted` (the config for the new export) that `present` (the site's config) lacks. `imported`
 * is the config that the first import wrote.
 */
function missingSettings(wanted: unknown, imported: unknown, present: unknown, hasState: boolean): unknown {
  // Normalise the short form of a field: `"date"` means `{ type: "date" }`.
  const [next, first, current] = [wanted, imported, present].map((each) =>
    typeof each === "string" && isRecord(wanted) ? { type: each } : each,
  );
  if (isRecord(next) && isRecord(current)) {
    const parts = Object.entries(next).map(([key, each]) => [
      key,
      missingSettings(each, isRecord(first) ? first[key] : undefined, current[key], hasState),
    ]);
    const needed = parts.filter(([, each]) => each !== undefined);
    return needed.length > 0 ? Object.fromEntries(needed) : undefined;
  }
  // Do not ask again for a setting that the owner has changed or removed since the first import.
  const isOwners = hasState ? first !== undefined && isSame(next, first) : current !== undefined;
  const isNothing = isRecord(next) && Object.keys(next).length === 0;
  return isSame(next, current) || isOwners || (isNothing && first !== undefined) ? undefined : wanted;
}

/**
 * The settings that the owner must add to the config for a newer export. `imported` is the config that the
 * first import wrote, and `present` is the config now.
 */
export function configAdditions(
  wanted: UserConfig,
  imported: UserConfig | undefined,
  present: UserConfig,
): UserConfig | undefined {
  // Never suggest these: `url` is the owner's choice, and the other two are guesses that new posts can
  // change.
  const { url, timezone, postsPerPage, ...rest }: UserConfig = JSON.parse(JSON.stringify(wanted));
  const given = Object.entries(rest).filter(([, value]) => !isRecord(value) || Object.keys(value).length > 0);
  const needed = missingSettings(Object.fromEntries(given), imported, present, imported !== undefined) as
    | UserConfig
    | undefined;
  // When languages are first added, also state `language` and `permalink`. The earlier import took those from
  // whichever language had the most posts.
  return needed?.languages && !present.languages
    ? { language: rest.language, permalink: rest.permalink, ...needed }
    : needed;
}
