import { availableParallelism } from "node:os";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { Progress } from "../markdown/engine.js";
import type { Output } from "../render/renderer.js";
import { isPage, type Route } from "../routes/route.js";
import type { BuildOptions } from "./options.js";
import type { Project, Snapshot } from "./project.js";
import { reportLostUrls } from "./record.js";

export type Sink = (route: Route, output: Output) => void;

const ROUTES_BETWEEN_PAUSES = 256;

/** Renders every route, also those of the files and images that pages turn out to use. */
async function renderAll(
  { plan, renderer }: Snapshot,
  sink: Sink,
  problems: Problems,
  onProgress: Progress,
): Promise<void> {
  const running = new Set<Promise<void>>();
  const mostRunning = availableParallelism();
  const recover = (error: unknown): void => problems.recover(error);
  await renderer.indexForSearch().catch(recover);

  let done = 0;
  for (const route of plan.routes.values()) {
    const output = problems.attempt(() => renderer.render(route));
    if (output instanceof Promise) {
      const task: Promise<void> = output
        .then((bytes) => sink(route, bytes), recover)
        .finally(() => running.delete(task));
      running.add(task);
      if (running.size >= mostRunning) await Promise.race(running);
    } else if (output !== undefined) {
      sink(route, output);
    }
    if (++done % ROUTES_BETWEEN_PAUSES === 0 || output instanceof Promise) {
      onProgress(done, plan.routes.size);
      await yieldToEvents();
    }
  }
  await Promise.all(running);
  renderer.checkFragments();
}

/** Loads and renders a whole site into `sink`, with every check that a build makes. */
export async function renderProject(
  project: Project,
  options: BuildOptions,
  sinkFor: (snapshot: Snapshot) => Sink,
  problems: Problems,
): Promise<Snapshot | undefined> {
  const { onProgress } = options;
  onProgress?.({ step: "reading" });
  const snapshot = await project.load(problems);
  if (!snapshot) return undefined;
  const { config } = snapshot.plan.site;
  if (!config.origin && !problems.hasErrors) {
    const message = "The site has no url, so it gets no feeds, sitemap or canonical links.";
    const hint = 'Add url: "https://example.com/" to site.config.ts, or pass --url.';
    problems.warn({ code: "no-url", file: config.locate().file, message, hint });
  }
  const sink = sinkFor(snapshot);
  await snapshot.prepare((done, total) => onProgress?.({ step: "markdown", done, total }));
  await renderAll(snapshot, sink, problems, (done, total) =>
    onProgress?.({ step: "rendering", done, total }),
  );
  reportLostUrls(snapshot.plan, options.frozen ?? false, problems);
  return snapshot;
}

export function countPages({ plan }: Snapshot): number {
  return [...plan.routes.values()].filter(isPage).length;
}
