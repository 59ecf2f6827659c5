import type { ServeOptions } from "../preview/options.js";
import { serve } from "../serve.js";
import { BEHIND_NOTE } from "../site/permalinks-file.js";
import { messageOf } from "../support/diagnostics/diagnostic.js";
import { report, say } from "./terminal.js";

export async function run(directory: string, options: ServeOptions & { verbose?: boolean }): Promise<void> {
  // Exit from a handler, which runs between tasks. The editor's writes are synchronous, so a signal cannot
  // interrupt one.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(0));
  // Keep the server running if a site's config or template leaves a rejected promise or a timer that throws.
  process.on("uncaughtException", (error) => {
    report([{ code: "unexpected", severity: "error", message: `Uncaught: ${messageOf(error)}` }], options);
  });

  let hadErrors = false;
  let wasBehind = false;
  const server = await serve(directory, {
    ...options,
    onProblems: (diagnostics) => report(diagnostics, options),
    onUpdate({ hasErrors, permalinksAreBehind }) {
      if (hadErrors && !hasErrors) say("Mended.");
      hadErrors = hasErrors;
      if (hasErrors) return;
      if (permalinksAreBehind && !wasBehind) say(BEHIND_NOTE);
      wasBehind = permalinksAreBehind;
    },
  });
  const editor = server.editorUrl ? `Editor at ${server.editorUrl}\n` : "";
  say(`Previewing at ${server.url}\nOverview at ${server.overviewUrl}\n${editor}Press Ctrl-C to stop.`);
}
