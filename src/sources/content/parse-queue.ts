import { once } from "node:events";
import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { chunk } from "../../support/collections.js";
import { packagePath } from "../../support/package.js";
import { type FileNames, type ParsedFile, parseFile } from "./parse-file.js";

const BATCH_SIZE = 50;
/** With fewer files than this, the main thread is done before a worker thread has started. */
const MIN_FILES_FOR_WORKER = 1000;

export interface ParseJob {
  readonly batches: readonly (readonly FileNames[])[];
  /** The index of the next batch to parse. Both threads share this memory, and increment it atomically. */
  readonly counter: Int32Array;
  readonly port: MessagePort;
}

export function takeBatch({ batches, counter }: ParseJob): readonly FileNames[] | undefined {
  return batches[Atomics.add(counter, 0, 1)];
}

interface Packed {
  readonly files: readonly ParsedFile[];
  readonly texts: string;
  readonly lengths: readonly number[];
}

/**
 * Joins a batch's texts into one string for the trip between threads. V8's garbage collector copies each short string
 * twice as it ages, but never moves a long one.
 */
export function pack(files: readonly ParsedFile[]): Packed {
  const texts = files.map(({ document }) => document?.text ?? "");
  for (const { document } of files) if (document) document.text = "";
  return { files, texts: texts.join(""), lengths: texts.map(({ length }) => length) };
}

function unpack({ files, texts, lengths }: Packed): readonly ParsedFile[] {
  let end = 0;
  for (const [index, { document }] of files.entries()) {
    const start = end;
    end += lengths[index] ?? 0;
    if (document) document.text = texts.slice(start, end);
  }
  return files;
}

/** Reads and parses files. With many files a worker thread starts at once, and the main thread joins in at `drain`. */
export class ParseQueue {
  readonly #job: ParseJob;
  readonly #results: MessagePort;
  readonly #ended: Promise<unknown> | undefined;

  constructor(files: readonly FileNames[]) {
    const { port1, port2 } = new MessageChannel();
    this.#results = port1;
    this.#job = {
      batches: chunk(files, BATCH_SIZE),
      counter: new Int32Array(new SharedArrayBuffer(4)),
      port: port2,
    };
    if (files.length < MIN_FILES_FOR_WORKER || availableParallelism() < 2) return;
    const script = packagePath("dist/parse-worker.js");
    const worker = new Worker(script, { workerData: this.#job, transferList: [port2], execArgv: [] });
    // A worker's failure is ignored here. The caller reads the missing files itself, and then gets the same error.
    this.#ended = once(worker, "exit").catch(() => {});
  }

  /** Calls `use` with each parsed file, in no fixed order. */
  async drain(use: (file: ParsedFile) => void): Promise<void> {
    const received = (): readonly ParsedFile[] | undefined => {
      const packed = receiveMessageOnPort(this.#results)?.message;
      return packed && unpack(packed);
    };
    const next = (): readonly ParsedFile[] | undefined =>
      received() ?? takeBatch(this.#job)?.map((names) => parseFile(names));
    for (let batch = next(); batch; batch = next()) for (const file of batch) use(file);
    await this.#ended;
    for (let batch = received(); batch; batch = received()) for (const file of batch) use(file);
    this.#results.close();
  }
}
