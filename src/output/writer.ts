import { mkdirSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { lazy } from "../collections.js";
import { fail, messageOf } from "../diagnostics/diagnostic.js";
import type { Output } from "../render/renderer.js";
import { Claim } from "./claim.js";
import { assertRemovable, commit, readManifest } from "./commit.js";
import type { Batch, BatchResult, StageSetup } from "./stage-worker.js";

const BATCH_SIZE = 32;
/** Rendering waits once the disk is this many batches behind, so that memory stays level. */
const MOST_PENDING = 256;

export function failToWrite(reason: string): never {
  const hint = "Check the disk's free space and the folder's permissions, then build again.";
  return fail({ code: "write-failed", message: `The output cannot be written: ${reason}`, hint });
}

/** Stages a build's files beside the last build's, and changes those only in `commit`. */
export class OutputWriter {
  readonly #claim: Claim;
  readonly #stage: string;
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
    this.#claim = new Claim(out);
    this.#stage = path.join(this.#claim.folder, "files");
  }

  /** Waits until no other build is writing to the folder. */
  async open(onWait: () => void): Promise<void> {
    await this.#claim.take(onWait);
    mkdirSync(this.#stage);
    const workerData: StageSetup = { out: this.out, stage: this.#stage };
    this.#worker = new Worker(new URL("./stage-worker.js", import.meta.url), { workerData, execArgv: [] });
    this.#worker.on("message", (result: BatchResult) => this.#receive(result));
    this.#worker.on("error", (error) => this.#receive({ staged: 0, obstacles: [], error: messageOf(error) }));
  }

  write(name: string, output: Output): void {
    // On a disk that ignores case, the old spelling would pass for the new one, and then be removed as stale.
    const isRespelled =
      this.#before().size > 0 &&
      !this.#before().has(name) &&
      this.#beforeInLowerCase().has(name.toLowerCase());
    this.#names.add(name);
    this.#batch.push([name, output, isRespelled]);
    if (this.#batch.length >= BATCH_SIZE) this.#send();
  }

  /** Resolves once the disk is no more than `most` batches behind. */
  async catchUp(most = MOST_PENDING): Promise<void> {
    while (this.#pending > most && this.#error === undefined) {
      await new Promise<void>((resolve) => {
        this.#onResult = resolve;
      });
    }
    if (this.#error !== undefined) failToWrite(this.#error);
  }

  /** `lastStep` runs when nothing else can fail the build, just before the folder changes. */
  async commit(lastStep: () => void): Promise<{ written: number; removed: number }> {
    this.#send();
    await this.catchUp(0);
    assertRemovable(this.out, this.#obstacles, this.#before());
    lastStep();
    const { out } = this;
    const removed = commit({
      out,
      scratch: this.#claim.folder,
      stage: this.#stage,
      before: this.#before(),
      after: this.#names,
    });
    return { written: this.#staged, removed };
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#claim.release();
  }

  #send(): void {
    this.#worker?.postMessage(this.#batch);
    this.#batch = [];
    this.#pending++;
  }

  #receive({ staged, obstacles, error }: BatchResult): void {
    this.#pending--;
    this.#staged += staged;
    this.#error ??= error;
    for (const obstacle of obstacles) this.#obstacles.add(obstacle);
    this.#onResult();
  }
}
