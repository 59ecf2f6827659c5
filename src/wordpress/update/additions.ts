import { isSame } from "../../changes/data.js";
import type { UserConfig } from "../../interface/options.js";
import { isRecord } from "../../support/collections.js";

function lacking(wanted: unknown, imported: unknown, present: unknown, hasState: boolean): unknown {
  // A field may be written as its type alone.
  const [a, b, c] = [wanted, imported, present].map((each) =>
    typeof each === "string" && isRecord(wanted) ? { type: each } : each,
  );
  if (isRecord(a) && isRecord(c)) {
    const parts = Object.entries(a).map(([key, each]) => [
      key,
      lacking(each, isRecord(b) ? b[key] : undefined, c[key], hasState),
    ]);
    const needed = parts.filter(([, each]) => each !== undefined);
    return needed.length > 0 ? Object.fromEntries(needed) : undefined;
  }
  // What the owner has changed or removed is not asked for again.
  const isOwners = hasState ? b !== undefined && isSame(a, b) : c !== undefined;
  const isNothing = isRecord(a) && Object.keys(a).length === 0;
  return isSame(a, c) || isOwners || (isNothing && b !== undefined) ? undefined : wanted;
}

/** What a config needs for a later export. `imported` is the config as the first import wrote it. */
export function configAdditions(
  wanted: UserConfig,
  imported: UserConfig | undefined,
  present: UserConfig,
): UserConfig | undefined {
  // Where the site is published is the owner's to say, and the rest are guesses that more posts may tip.
  const { url, timezone, postsPerPage, ...rest }: UserConfig = JSON.parse(JSON.stringify(wanted));
  const given = Object.entries(rest).filter(([, value]) => !isRecord(value) || Object.keys(value).length > 0);
  const needed = lacking(Object.fromEntries(given), imported, present, imported !== undefined) as
    | UserConfig
    | undefined;
  // Without languages, these two were taken from whichever language had most posts.
  return needed?.languages && !present.languages
    ? { language: rest.language, permalink: rest.permalink, ...needed }
    : needed;
}
