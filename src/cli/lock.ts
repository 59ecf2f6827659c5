import { PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { lock } from "../site/lock.js";
import type { SiteOptions } from "../site/options.js";
import { report, say } from "./terminal.js";

export async function run(directory: string, options: SiteOptions & { verbose?: boolean }): Promise<void> {
  const { changed, warnings } = await lock(directory, options);
  report(warnings, options);
  say(
    changed
      ? `Recorded the present URLs in ${PERMALINKS_FILE}. Commit it.`
      : `${PERMALINKS_FILE} is up to date.`,
  );
}
