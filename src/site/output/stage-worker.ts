import { parentPort, workerData } from "node:worker_threads";
import { type Batch, Stage } from "./stage.js";

const stage = new Stage(workerData);
parentPort?.on("message", (batch: Batch) => parentPort?.postMessage(stage.add(batch)));
