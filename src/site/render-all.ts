import { availableParallelism } from "node:os";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Progress } from "../render/markdown/engine.js";
import type { Output } from "../render/renderer.js";
import { isPage, type Route } from "../resolve/routes/route.js";
import type { Problems } from "../support/diagnostics/diagnostic.js";
import type { BuildOptions, Interruption } from "./options.js";
import type { ChangeWatch } from "./other-changes.js";
import { reportLostUrls } from "./permalinks-file.js";
import type { Project } from "./project.js";
import type { Snapshot } from "./snapshot.js";

export type Sink = (route: Route, output: Output) => void;

const ROUTES_BETWEEN_PAUSES = 256;

/** Renders every planned route, and then every file that those routes used. */
async function renderAll(
  snapshot: Snapshot,
  sink: Sink,
  problems: Problems,
  onProgress: Progress,
  interruption: Interruption | undefined,
): Promise<void> {
  const running = new Set<Promise<void>>();
  const mostRunning = Math.max(4, availableParallelism());
  const recover = (error: unknown): void => problems.recover(error);
  await snapshot.makeLateFolders().catch(recover);

  const routes = snapshot.allRoutes();
  const total = (): number => snapshot.plan.routes.size + snapshot.collector.usedFiles.size;
  let done = 0;
  function renderSome(): void {
    for (let count = 0; count < ROUTES_BETWEEN_PAUSES && running.size < mostRunning; count++) {
      // Never exhaust the iterator: a render that is still running may use more files, which a finished iterator would
      // miss.
      if (done === total()) return;
      const route = routes.next().value as Route;
      done++;
      const output = problems.attempt(() => snapshot.renderAndCollect(route));
      if (output instanceof Promise) {
        const task: Promise<void> = output
          .then((bytes) => sink(route, bytes), recover)
          .finally(() => running.delete(task));
        running.add(task);
      } else if (output !== undefined) {
        sink(route, output);
      }
    }
  }
  while (done < total() || running.size > 0) {
    await (interruption ? interruption.run(renderSome) : renderSome());
    onProgress(done, total());
    if (running.size >= mostRunning || (running.size > 0 && done === total())) await Promise.race(running);
    await yieldToEvents();
  }
  await snapshot.checkFragments();
}

/** Loads a site and renders all of it into a sink, with every check that a build makes. */
export async function renderProject(
  project: Project,
  options: BuildOptions & { readonly interruption?: Interruption; readonly otherChanges?: ChangeWatch },
  sinkFor: (snapshot: Snapshot) => Sink,
  problems: Problems,
): Promise<Snapshot | undefined> {
  const { onProgress } = options;
  onProgress?.({ step: "reading" });
  const snapshot = await project.load(problems);
  await options.otherChanges?.assertNoChange();
  if (!snapshot) return undefined;
  const { config } = snapshot.plan.site;
  if (!config.origin && !problems.hasErrors) {
    const message = "The site has no url, so it gets no feeds, sitemap or canonical links.";
    const hint = 'Add url: "https://example.com/" to site.config.ts, or pass --url.';
    problems.warn({ code: "no-url", file: config.locate().file, message, hint });
  }
  const sink = sinkFor(snapshot);
  await snapshot.checkMarkdown((done, total) => onProgress?.({ step: "markdown", done, total }));
  await renderAll(
    snapshot,
    sink,
    problems,
    (done, total) => onProgress?.({ step: "rendering", done, total }),
    options.interruption,
  );
  reportLostUrls(snapshot, options.frozen ?? false, problems);
  return snapshot;
}

export function countPages({ plan }: Snapshot): number {
  return [...plan.routes.values()].filter(isPage).length;
}
