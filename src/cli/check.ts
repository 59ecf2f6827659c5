import { check } from "../site/check.js";
import type { BuildOptions } from "../site/options.js";
import { count } from "../support/diagnostics/suggest.js";
import { say, showProgress } from "./terminal.js";

export async function run(directory: string, options: BuildOptions): Promise<void> {
  const { pages } = await check(directory, { ...options, onProgress: showProgress });
  say(`Checked ${count(pages, "page")} and found no problems.`);
}
