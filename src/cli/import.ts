import { listOf } from "../support/diagnostics/suggest.js";
import { Destination } from "../wordpress/destination.js";
import { type ImportOptions, importSite } from "../wordpress/import.js";
import { formatReport, REPORT_FILE } from "../wordpress/report.js";
import { withDeferredSignals } from "./changing.js";
import { projectFiles } from "./init.js";
import { report, say, shortPath, showProgress } from "./terminal.js";

export async function run(files: string[], options: ImportOptions & { verbose?: boolean }): Promise<void> {
  const result = await withDeferredSignals(() =>
    importSite(files, {
      ...options,
      onProgress: showProgress,
      onRecovered: (notices) => report(notices, { verbose: true }),
    }),
  );
  const destination = new Destination(options.into);
  for (const [name, text] of options.update ? [] : projectFiles(() => undefined))
    if (text) destination.write(name, text);

  report(result.diagnostics, options);
  say(
    formatReport(result, 3)
      .replace(/^## (.*)\n/gm, "$1:")
      .trimEnd(),
  );
  const folder = shortPath(destination.root);
  if (destination.kept.length > 0)
    say(`To add what a site needs to your own ${listOf(destination.kept)}, run: typecase init ${folder}`);
  say(`The whole report is in ${REPORT_FILE}. Next: typecase dev ${folder}`);
  if (result.diagnostics.some(({ severity }) => severity === "error")) process.exitCode = 1;
}
