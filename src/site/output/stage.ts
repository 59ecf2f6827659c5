import { closeSync, copyFileSync, mkdirSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Output } from "../../render/renderer.js";
import { messageOf, systemCode } from "../../support/diagnostics/diagnostic.js";
import { parentFolder } from "../../support/files/paths.js";
import { OutputFolder } from "./folder.js";

export interface StageFolders {
  readonly out: string;
  readonly stage: string;
}

export type Batch = [name: string, output: Output, isForced: boolean][];

export interface BatchResult {
  readonly staged: number;
  /** The names in the output folder that are in the way: files where a folder is needed, and folders where a file is. */
  readonly obstacles: readonly string[];
  readonly error?: string;
}

const CHUNK = 1024 * 1024;
const [newChunk, oldChunk] = [Buffer.allocUnsafe(CHUNK), Buffer.allocUnsafe(CHUNK)];

/** Reads one chunk of a file into `buffer`, and returns the filled part. */
function readChunk(file: string, buffer: Buffer, position: number): Buffer {
  const handle = openSync(file, "r");
  try {
    return buffer.subarray(0, readSync(handle, buffer, 0, CHUNK, position));
  } finally {
    closeSync(handle);
  }
}

function toBytes(text: string): Buffer {
  return text.length * 3 <= CHUNK ? newChunk.subarray(0, newChunk.write(text)) : Buffer.from(text);
}

function isSame(file: string, size: number, output: Output): boolean {
  const wanted = typeof output === "string" ? toBytes(output) : output;
  if (size !== ("file" in wanted ? statSync(wanted.file).size : wanted.length)) return false;
  for (let position = 0; position < size; position += CHUNK) {
    const part =
      "file" in wanted
        ? readChunk(wanted.file, newChunk, position)
        : wanted.subarray(position, position + CHUNK);
    if (!readChunk(file, oldChunk, position).equals(part)) return false;
  }
  return true;
}

export function isCopy(output: Output): output is { readonly file: string } {
  return typeof output === "object" && "file" in output;
}

export function failedBatch(error: unknown): BatchResult {
  return { staged: 0, obstacles: [], error: messageOf(error) };
}

/**
 * Compares outputs with the output folder, and writes those that differ to a staging folder. Two threads may each run a
 * `Stage` on the same folders.
 */
export class Stage {
  readonly #out: OutputFolder;
  readonly #root: string;
  readonly #madeFolders = new Set([""]);

  constructor({ out, stage }: StageFolders) {
    this.#out = new OutputFolder(out);
    this.#root = stage + path.sep;
  }

  add(batch: Batch): BatchResult {
    const obstacles: string[] = [];
    let staged = 0;
    try {
      for (const [name, output, isForced] of batch) {
        const present = this.#out.stat(name);
        if (!isForced && present?.isFile() && isSame(this.#out.pathOf(name), present.size, output)) continue;
        const obstacle = present?.isDirectory() ? name : this.#out.fileAbove(name);
        if (obstacle) obstacles.push(obstacle);
        this.#write(name, output);
        staged++;
      }
    } catch (error) {
      return failedBatch(error);
    }
    return { staged, obstacles };
  }

  #write(name: string, output: Output): void {
    this.#makeFolder(parentFolder(name));
    if (isCopy(output)) copyFileSync(output.file, this.#root + name);
    else writeFileSync(this.#root + name, output);
  }

  /**
   * Creates a folder inside the staging folder, but never the staging folder itself: if that was removed, staged files
   * are lost and the build must fail.
   */
  #makeFolder(name: string): void {
    if (this.#madeFolders.has(name)) return;
    this.#makeFolder(parentFolder(name));
    try {
      mkdirSync(this.#root + name);
    } catch (error) {
      // The other thread may have created the folder, or a case-insensitive disk may have it under another spelling.
      if (systemCode(error) !== "EEXIST") throw error;
    }
    this.#madeFolders.add(name);
  }
}
