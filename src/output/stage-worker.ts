// Compares each output with what is on disk, and puts those that differ in the stage. It runs in a thread of its
// own, so that the disk is busy while pages are rendered.

import { closeSync, copyFileSync, mkdirSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../diagnostics/diagnostic.js";
import { parentFolder } from "../files/paths.js";
import type { Output } from "../render/renderer.js";
import { OutputFolder } from "./folder.js";

export interface StageSetup {
  readonly out: string;
  readonly stage: string;
}

export type Batch = [name: string, output: Output, isForced: boolean][];

export interface BatchResult {
  readonly staged: number;
  /** Files where a folder is needed, and folders where a file is. */
  readonly obstacles: readonly string[];
  readonly error?: string;
}

const { out, stage }: StageSetup = workerData;
const folder = new OutputFolder(out);
const madeFolders = new Set([""]);
const CHUNK = 1024 * 1024;
const [ours, theirs] = [Buffer.allocUnsafe(CHUNK), Buffer.allocUnsafe(CHUNK)];

/** Reads a part of a file into `buffer`. */
function readChunk(file: string, buffer: Buffer, position: number): Buffer {
  const handle = openSync(file, "r");
  try {
    return buffer.subarray(0, readSync(handle, buffer, 0, CHUNK, position));
  } finally {
    closeSync(handle);
  }
}

function isSame(file: string, size: number, wanted: Exclude<Output, string>): boolean {
  if (size !== ("file" in wanted ? statSync(wanted.file).size : wanted.length)) return false;
  for (let position = 0; position < size; position += CHUNK) {
    const part =
      "file" in wanted ? readChunk(wanted.file, ours, position) : wanted.subarray(position, position + CHUNK);
    if (!readChunk(file, theirs, position).equals(part)) return false;
  }
  return true;
}

function toBytes(text: string): Buffer {
  return text.length * 3 <= CHUNK ? ours.subarray(0, ours.write(text)) : Buffer.from(text);
}

function makeFolder(name: string): void {
  if (madeFolders.has(name)) return;
  makeFolder(parentFolder(name));
  // On a disk that ignores case, it may be there in another spelling.
  mkdirSync(stage + path.sep + name, { recursive: true });
  madeFolders.add(name);
}

function stageBatch(batch: Batch): BatchResult {
  const obstacles: string[] = [];
  let staged = 0;
  for (const [name, output, isForced] of batch) {
    const wanted = typeof output === "string" ? toBytes(output) : output;
    const present = folder.stat(name);
    if (!isForced && present?.isFile() && isSame(folder.pathOf(name), present.size, wanted)) continue;
    const obstacle = present?.isDirectory() ? name : folder.fileAbove(name);
    if (obstacle) obstacles.push(obstacle);
    makeFolder(parentFolder(name));
    const file = stage + path.sep + name;
    if ("file" in wanted) copyFileSync(wanted.file, file);
    else writeFileSync(file, wanted);
    staged++;
  }
  return { staged, obstacles };
}

parentPort?.on("message", (batch: Batch) => {
  try {
    parentPort?.postMessage(stageBatch(batch));
  } catch (error) {
    parentPort?.postMessage({ staged: 0, obstacles: [], error: messageOf(error) } satisfies BatchResult);
  }
});
