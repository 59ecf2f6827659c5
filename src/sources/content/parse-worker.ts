import { workerData } from "node:worker_threads";
import { parseFile } from "./parse-file.js";
import { type ParseJob, pack, takeBatch } from "./parse-queue.js";

const job: ParseJob = workerData;
for (let batch = takeBatch(job); batch; batch = takeBatch(job))
  job.port.postMessage(pack(batch.map((names) => parseFile(names))));
