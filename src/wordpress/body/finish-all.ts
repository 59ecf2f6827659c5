import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../support/package.js";
import type { BodyDraft, Finish } from "./finish.js";

const WORTH_A_THREAD = 1000;
const BATCH_SIZE = 50;
const MOST_PENDING = 8;

interface Job {
  readonly draft: BodyDraft;
}

async function* inThread<T extends Job>(jobs: AsyncIterable<T>): AsyncGenerator<[job: T, body: string]> {
  const worker = new Worker(packagePath("dist/finish-worker.js"), { execArgv: [] });
  const replies = on(worker, "message");
  const pending: T[][] = [];
  let batch: T[] = [];
  function send(): void {
    // As JSON, a tree crosses several times as fast.
    worker.postMessage(JSON.stringify(batch.map(({ draft }) => draft)));
    pending.push(batch);
    batch = [];
  }
  async function receive(): Promise<[T, string][]> {
    const [bodies]: [string[]] = (await replies.next()).value;
    return (pending.shift() ?? []).map((job, index) => [job, bodies[index] as string]);
  }

  try {
    for await (const job of jobs) {
      if (batch.push(job) === BATCH_SIZE) send();
      if (pending.length > MOST_PENDING) yield* await receive();
    }
    send();
    while (pending.length > 0) yield* await receive();
  } finally {
    await worker.terminate();
  }
}

/** Each of about `count` jobs in its turn, with its body as Markdown. */
export async function* withBodies<T extends Job>(
  jobs: AsyncIterable<T>,
  count: number,
  finish: Finish,
): AsyncGenerator<[job: T, body: string]> {
  if (count >= WORTH_A_THREAD) yield* inThread(jobs);
  else for await (const job of jobs) yield [job, finish(job.draft)];
}
