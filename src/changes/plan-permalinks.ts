// Decides whether a change must write `permalinks.json`.

import { existsSync } from "node:fs";
import path from "node:path";
import { formatRecords, PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import type { Plan } from "../resolve/routes/plan.js";
import { isPage } from "../resolve/routes/route.js";
import { SiteError } from "../support/diagnostics/diagnostic.js";
import type { ChangeContext, SiteState } from "./context.js";
import { recordsOf } from "./url-records.js";

function withdrawalsIn({ published }: SiteState): number {
  return published.problems.all.filter(({ isWithdrawal }) => isWithdrawal).length;
}

/** Whether a page that an earlier change withdrew is now neither withdrawn nor back, as when a trashed post loses a tag. */
function endsWithdrawal(earlier: Plan, plan: Plan): boolean {
  const unrecorded = earlier.ledger.withdrawn().filter(({ record }) => !record.gone);
  if (unrecorded.length === 0) return false;
  const stillWithdrawn = new Set(plan.ledger.withdrawn().map(({ record }) => record.guid));
  return unrecorded.some(({ record: { guid, url } }) => {
    const route = plan.routes.get(url);
    return !stillWithdrawn.has(guid) && !(route && isPage(route));
  });
}

/** The new text of `permalinks.json`, or undefined if the change can leave the file alone. */
export function planPermalinks(
  context: ChangeContext,
  before: SiteState,
  after: SiteState,
  { movesPages, removesLinks }: { movesPages: boolean; removesLinks: boolean },
): string | undefined {
  const [earlier, plan] = [before.published.snapshot.plan, after.published.snapshot.plan];
  // A URL that the change ends on purpose is recorded as gone, or else the next `--frozen` build would fail.
  const endsUrls =
    (plan.ledger.vanished.length > earlier.ledger.vanished.length || endsWithdrawal(earlier, plan)) &&
    existsSync(path.join(context.root, PERMALINKS_FILE));
  // A menu item or a link to an unpublished post passes only if the file records that the post was once published.
  const needsRecord =
    earlier.ledger.isBehind && (removesLinks || withdrawalsIn(after) > withdrawalsIn(before));
  if (!movesPages && !endsUrls && !needsRecord) return undefined;
  // Never overwrite an unreadable file: the new one would lack all the former URLs.
  const unreadable = context.current.problems.errors.filter(({ file }) => file === PERMALINKS_FILE);
  if (unreadable.length > 0) throw new SiteError(unreadable);
  return formatRecords(recordsOf(plan, earlier));
}
