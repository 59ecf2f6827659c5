import { parentPort, workerData } from "node:worker_threads";
import { loadConfig } from "../config/load.js";
import { fail } from "../diagnostics/diagnostic.js";
import { createRemark, type Job } from "./remark.js";

// Plugins are functions and cannot be sent to a thread, so each thread loads the config for itself.
const root: string = workerData;
const { config } = await loadConfig(root, { cache: "read-only" });
if (!config) fail({ code: "config-failed", message: "The config cannot be loaded in a worker thread." });
const convert = createRemark(config.markdown.plugins, root);

parentPort?.on("message", async (jobs: Job[]) =>
  parentPort?.postMessage(await Promise.all(jobs.map(convert))),
);
