import { check } from "../site/check.js";
import type { BuildOptions } from "../site/options.js";
import { count } from "../support/diagnostics/suggest.js";
import { report, say, showProgress } from "./terminal.js";

export async function run(directory: string, options: BuildOptions): Promise<void> {
  const { pages, warnings } = await check(directory, { ...options, onProgress: showProgress });
  // Only the warnings that follow from a withdrawn post get this far.
  report(warnings, {});
  say(`Checked ${count(pages, "page")} and found no ${warnings.length > 0 ? "other " : ""}problems.`);
}
