import { mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import type { Output } from "../../render/renderer.js";
import { lazy } from "../../support/collections.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { packagePath } from "../../support/package.js";
import { assertRemovable, commit, readManifest } from "./commit.js";
import { OutputLock } from "./output-lock.js";
import { type Batch, type BatchResult, failedBatch, isCopy, Stage, type StageFolders } from "./stage.js";

const BATCH_SIZE = 32;
/**
 * When the worker is this many batches behind, the main thread writes too. Both then finish together, and memory stays
 * bounded.
 */
const MOST_PENDING = 32;
/** The main thread writes this many files in less time than a worker takes to start. */
const WORTH_A_THREAD = 500;
const LONG_COPY = 1024 * 1024;

const isLongCopy = (output: Output): boolean =>
  isCopy(output) && (statSync(output.file, { throwIfNoEntry: false })?.size ?? 0) > LONG_COPY;

export function failToWrite(reason: string): never {
  const hint = "Check the disk's free space and the folder's permissions, then build again.";
  return fail({ code: "write-failed", message: `The output cannot be written: ${reason}`, hint });
}

/** Writes a build's files to a staging folder. The previous build's files do not change until `commit`. */
export class OutputWriter {
  readonly #lock: OutputLock;
  readonly #folders: StageFolders;
  readonly #stage: Stage;
  readonly #names = new Set<string>();
  readonly #obstacles = new Set<string>();
  readonly #before = lazy(() => readManifest(this.out));
  readonly #beforeInLowerCase = lazy(() => new Set([...this.#before()].map((name) => name.toLowerCase())));
  #worker: Worker | undefined;
  #batch: Batch = [];
  #pending = 0;
  #staged = 0;
  #error: string | undefined;
  #onResult = (): void => {};

  constructor(private readonly out: string) {
    this.#lock = new OutputLock(out);
    this.#folders = { out, stage: path.join(this.#lock.folder, "files") };
    this.#stage = new Stage(this.#folders);
  }

  /** Waits until no other build is writing to the folder. */
  async open(onWait: () => void): Promise<void> {
    await this.#lock.take(onWait);
    mkdirSync(this.#folders.stage);
  }

  write(name: string, output: Output): void {
    // If a name differs from the last build's only in case, force the write. On a case-insensitive disk the old file
    // would look up to date, and then be removed as stale.
    const isRespelled =
      this.#before().size > 0 &&
      !this.#before().has(name) &&
      this.#beforeInLowerCase().has(name.toLowerCase());
    this.#names.add(name);
    this.#batch.push([name, output, isRespelled]);
    if (this.#batch.length >= BATCH_SIZE) this.#flush();
  }

  /**
   * Applies the staged files. `lastStep` runs when nothing else can fail the build, just before the output folder
   * changes.
   */
  async commit(lastStep: () => void): Promise<{ written: number; removed: number }> {
    this.#flush();
    await this.#finish();
    assertRemovable(this.out, this.#obstacles, this.#before());
    lastStep();
    const removed = commit({
      ...this.#folders,
      scratch: this.#lock.folder,
      before: this.#before(),
      after: this.#names,
    });
    return { written: this.#staged, removed };
  }

  async close(): Promise<void> {
    // An interrupted build keeps running during this cleanup, and setting an error stops it from writing more.
    this.#error ??= "the build was stopped";
    await this.#worker?.terminate();
    this.#lock.release();
  }

  #flush(): void {
    const batch = this.#batch;
    this.#batch = [];
    if (this.#error !== undefined) return;
    // A large copy always goes to the worker: it may take minutes, and the main thread must keep touching the lock.
    const isForThisThread = this.#pending >= MOST_PENDING || this.#names.size < WORTH_A_THREAD;
    if (isForThisThread && !batch.some(([, output]) => isLongCopy(output))) {
      this.#addResult(this.#stage.add(batch));
      return;
    }
    this.#worker ??= this.#startWorker();
    this.#worker.ref();
    this.#worker.postMessage(batch);
    this.#pending++;
  }

  #startWorker(): Worker {
    const script = packagePath("dist/stage-worker.js");
    return new Worker(script, { workerData: this.#folders, execArgv: [] })
      .on("error", (error) => this.#addResult(failedBatch(error)))
      .on("message", (result: BatchResult) => {
        this.#pending--;
        // An idle worker must not keep Node running, or a plugin that is stuck would go unnoticed.
        if (this.#pending === 0 && this.#error === undefined) this.#worker?.unref();
        this.#addResult(result);
      });
  }

  #addResult({ staged, obstacles, error }: BatchResult): void {
    this.#staged += staged;
    this.#error ??= error;
    for (const obstacle of obstacles) this.#obstacles.add(obstacle);
    this.#onResult();
  }

  async #finish(): Promise<void> {
    while (this.#pending > 0 && this.#error === undefined) {
      await new Promise<void>((resolve) => {
        this.#onResult = resolve;
      });
    }
    if (this.#error !== undefined) failToWrite(this.#error);
  }
}
