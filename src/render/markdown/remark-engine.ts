import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Markup } from "../../schema/values/source.js";
import { chunk, lazy } from "../../support/collections.js";
import { Cache, cacheKey, ShardedCache } from "../../support/files/cache.js";
import { packagePath } from "../../support/package.js";
import type { Converted, Engine, EngineOptions, Progress } from "./engine.js";
import { LateFiles } from "./late-files.js";
import type { Job } from "./remark.js";

/** One worker thread is used per this many characters, since starting one costs about as much as converting them. */
const CHARACTERS_PER_THREAD = 500_000;
const JOBS_PER_MESSAGE = 20;
const MAX_THREADS = 8;

export interface WorkerReply {
  readonly converted: Converted[];
  readonly lateFiles: readonly string[];
}

type Pending = Job & { readonly key: string };

/** Serialises the plugins' source code and options, for the cache key. */
function describePlugins(plugins: unknown): string {
  const seen = new Set<unknown>();
  return JSON.stringify(plugins, (_, value: unknown) => {
    if (typeof value === "function" || typeof value === "bigint" || value instanceof RegExp)
      return String(value);
    if (typeof value !== "object" || value === null) return value;
    if (seen.has(value)) return "seen";
    seen.add(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });
}

/**
 * The remark engine. remark is slow and its plugins may be asynchronous, so `prepare` converts every text in advance
 * into a cache, and `convert` only reads the result.
 */
export class RemarkEngine implements Engine {
  readonly #cache: ShardedCache<Converted>;
  readonly #keys = new WeakMap<Markup, string>();
  readonly #setup: string;
  readonly #late: LateFiles | undefined;
  #failures = new Map<string, Converted>();
  readonly #convert = lazy(async () => {
    const { createRemark } = await import("./remark.js");
    return createRemark(this.options.config.markdown, this.options.root);
  });

  constructor(private readonly options: EngineOptions) {
    const { plugins } = options.config.markdown;
    const cache = new Cache(options.root, "markdown", options.cache);
    this.#cache = new ShardedCache(cache);
    this.#late = plugins.length > 0 ? new LateFiles(options.root, cache) : undefined;
    this.#setup = this.#late
      ? cacheKey(options.program.fingerprint(), describePlugins(plugins), this.#late.salt)
      : "";
  }

  get lateFiles(): string[] {
    return this.#late?.files ?? [];
  }

  async prepare(
    markups: readonly Markup[],
    markdownOf: (markup: Markup) => string,
    onProgress?: Progress,
  ): Promise<void> {
    const live = new Set<string>();
    const pending: Pending[] = [];
    for (const markup of markups) {
      const path = markup.source.file;
      const key = this.#keys.get(markup) ?? cacheKey(this.#setup, path, markdownOf(markup));
      this.#keys.set(markup, key);
      if (!live.has(key) && !this.#cache.get(key)) pending.push({ key, path, text: markdownOf(markup) });
      live.add(key);
    }
    const results = await this.#convertAll(pending, onProgress);
    this.#late?.add(this.options.program.lateFiles());
    // A failure may be temporary, so it is reported but not cached.
    const failed = [...results].filter(([, { messages }]) => messages?.some(({ isFatal }) => isFatal));
    this.#failures = new Map(failed);
    for (const [key, result] of results) if (!this.#failures.has(key)) this.#cache.set(key, result);
    this.#cache.save(live);
  }

  keyOf(text: string, markup: Markup): string {
    return this.#keys.get(markup) ?? cacheKey(this.#setup, markup.source.file, text);
  }

  convert(text: string, markup: Markup): Converted {
    const key = this.keyOf(text, markup);
    const converted = this.#cache.get(key) ?? this.#failures.get(key);
    if (!converted) throw new Error(`${markup.source.file} was not prepared.`);
    return converted;
  }

  async #convertAll(
    pending: readonly Pending[],
    onProgress: Progress | undefined,
  ): Promise<Map<string, Converted>> {
    const results = new Map<string, Converted>();
    const batches = chunk(pending, JOBS_PER_MESSAGE);
    async function drain(convertBatch: (jobs: readonly Job[]) => Promise<Converted[]>): Promise<void> {
      for (let batch = batches.pop(); batch; batch = batches.pop()) {
        const converted = await convertBatch(batch);
        for (const [index, { key }] of batch.entries()) results.set(key, converted[index] as Converted);
        onProgress?.(results.size, pending.length);
      }
    }

    const characters = pending.reduce((sum, { text }) => sum + text.length, 0);
    const threads = Math.min(
      availableParallelism(),
      MAX_THREADS,
      Math.floor(characters / CHARACTERS_PER_THREAD),
    );
    if (threads < 2) {
      await drain(async (jobs) => Promise.all(jobs.map(await this.#convert())));
      return results;
    }
    const script = packagePath("dist/remark-worker.js");
    const workers = Array.from(
      { length: threads },
      () => new Worker(script, { workerData: this.options.root, execArgv: [] }),
    );
    const ask = (worker: Worker) => async (jobs: readonly Job[]) => {
      worker.postMessage(jobs);
      const [{ converted, lateFiles }] = (await once(worker, "message")) as [WorkerReply];
      this.#late?.add(lateFiles);
      return converted;
    };
    try {
      await Promise.all(workers.map((worker) => drain(ask(worker))));
    } finally {
      await Promise.all(workers.map((worker) => worker.terminate()));
    }
    return results;
  }
}
