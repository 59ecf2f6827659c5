import { STATUSES } from "../../src/plugins/builtins/sveltia/controls.js";
import type { Config } from "../../src/sources/config/config.js";
import { type Entry, statusAt } from "../../src/sources/content/entry.js";

function statusLabelOf(entry: Entry): string | undefined {
  const status = entry.hasPassword ? "private" : statusAt(entry, Date.now());
  if (status === "publish") return undefined;
  return status === "future" ? "Scheduled" : STATUSES.find(({ value }) => value === status)?.label;
}

/** A translation with no original is shown in the default language's pane, so the list names its real language. */
function languageLabelOf({ translation }: Entry, config: Config): string | undefined {
  if (!translation || translation.original || translation.language === config.language) return undefined;
  return `In ${new Intl.DisplayNames("en", { type: "language" }).of(translation.language)}`;
}

/** What a list shows after a title, such as "— Draft". As in WordPress, a published post has no note. */
export function listNoteOf(entry: Entry, config: Config): string {
  const labels = [statusLabelOf(entry), languageLabelOf(entry, config)].filter(Boolean);
  return labels.length > 0 ? `— ${labels.join(", ")}` : "";
}
