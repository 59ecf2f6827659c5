import { availableParallelism } from "node:os";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { Progress } from "../markdown/engine.js";
import type { Output } from "../render/renderer.js";
import type { Route } from "../routes/route.js";
import type { Snapshot } from "./project.js";

export interface Sink {
  take(route: Route, output: Output): void;
  /** Awaited now and then, so that a slow sink can hold rendering back. */
  catchUp?(): Promise<void>;
  readonly onProgress?: Progress;
}

const ROUTES_BETWEEN_PAUSES = 256;

/** Renders every route, also those of the files and images that pages turn out to use. */
export async function renderAll({ plan, renderer }: Snapshot, sink: Sink, problems: Problems): Promise<void> {
  const running = new Set<Promise<void>>();
  const mostRunning = availableParallelism();
  const recover = (error: unknown): void => problems.recover(error);
  await renderer.indexForSearch().catch(recover);

  let done = 0;
  for (const route of plan.routes.values()) {
    const output = problems.attempt(() => renderer.render(route));
    if (output instanceof Promise) {
      const task: Promise<void> = output
        .then((bytes) => sink.take(route, bytes), recover)
        .finally(() => running.delete(task));
      running.add(task);
      if (running.size >= mostRunning) await Promise.race(running);
    } else if (output !== undefined) {
      sink.take(route, output);
    }
    if (++done % ROUTES_BETWEEN_PAUSES === 0 || output instanceof Promise) {
      sink.onProgress?.(done, plan.routes.size);
      await yieldToEvents();
      await sink.catchUp?.();
    }
  }
  await Promise.all(running);
  renderer.checkFragments();
}
