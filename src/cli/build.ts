import { buildInterruptibly } from "../site/build.js";
import type { BuildOptions } from "../site/options.js";
import { BEHIND_NOTE } from "../site/permalinks-file.js";
import { count } from "../support/diagnostics/suggest.js";
import { SignalInterruption } from "./interruption.js";
import { report, say, shortPath, showProgress } from "./terminal.js";

const WITHHELD_NAMES: Readonly<Record<string, string>> = {
  draft: "draft",
  pending: "pending post",
  future: "scheduled post",
};

export async function run(directory: string, options: BuildOptions & { verbose?: boolean }): Promise<void> {
  const result = await buildInterruptibly(
    directory,
    { ...options, onProgress: showProgress },
    new SignalInterruption(),
  );
  report(result.warnings, options);
  if (result.permalinksWereBehind && process.env.CI && process.env.CI !== "false") say(BEHIND_NOTE);

  const details = [`${count(result.written, "file")} written`];
  if (result.removed > 0) details.push(`${result.removed} removed`);
  for (const [status, name] of Object.entries(WITHHELD_NAMES)) {
    const withheld = result.withheld[status];
    if (withheld) details.push(`${count(withheld, name)} left out`);
  }
  if (result.warnings.length > 0) details.push(count(result.warnings.length, "warning"));
  const seconds = process.uptime().toFixed(1);
  say(
    `Built ${count(result.pages, "page")} into ${shortPath(result.out)} in ${seconds} s (${details.join(", ")}).`,
  );
}
