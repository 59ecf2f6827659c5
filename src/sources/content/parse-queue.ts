import { once } from "node:events";
import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { chunk } from "../../support/collections.js";
import { packagePath } from "../../support/package.js";
import { type FileNames, type ParsedFile, parseFile } from "./parse-file.js";

const BATCH_SIZE = 50;
/** Fewer files than this are read before a thread has started. */
const WORTH_A_THREAD = 1000;

export interface ParseJob {
  readonly batches: readonly (readonly FileNames[])[];
  /** The number of the next batch that nobody has taken. */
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

/** The collector copies each short string twice as it ages, but never a long one. So a batch's texts travel as one. */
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

/** Reads and parses files. For many, a second thread starts on them at once, and this one joins in when it can. */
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
    if (files.length < WORTH_A_THREAD || availableParallelism() < 2) return;
    const script = packagePath("dist/parse-worker.js");
    const worker = new Worker(script, { workerData: this.#job, transferList: [port2], execArgv: [] });
    // What a failed thread leaves undone is read by the caller, which then meets the failure itself.
    this.#ended = once(worker, "exit").catch(() => {});
  }

  /** Hands over the files, in no fixed order. */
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
