import { parentPort, workerData } from "node:worker_threads";
import { loadConfig } from "../../sources/config/load.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { createRemark, type Job } from "./remark.js";
import type { WorkerReply } from "./remark-engine.js";

// Plugins are functions and cannot be sent to a thread, so each thread loads the config for itself.
const root: string = workerData;
const { config, lateFiles } = await loadConfig(root, { cache: "read-only" });
if (!config) fail({ code: "config-failed", message: "The config cannot be loaded in a worker thread." });
const convert = await createRemark(config.markdown, root);

parentPort?.on("message", async (jobs: Job[]) => {
  const converted = await Promise.all(jobs.map(convert));
  parentPort?.postMessage({ converted, lateFiles: lateFiles() } satisfies WorkerReply);
});
