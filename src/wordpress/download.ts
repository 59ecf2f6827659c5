import { createWriteStream, rmSync, statSync } from "node:fs";
import { isIP } from "node:net";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../support/diagnostics/diagnostic.js";
import { CACHE_FOLDER, digest } from "../support/files/cache.js";
import { renameWithRetries } from "../support/files/rename.js";
import type { Destination } from "./destination.js";
import { Media, type MediaFile } from "./media.js";
import type { Notes } from "./notes.js";

const CONCURRENCY = 6;
const ATTEMPTS = 4;
const MAX_REDIRECTS = 5;
const LARGEST_FILE = 4 * 1024 ** 3;

export interface DownloadOptions {
  /** The old site's address. */
  readonly site: URL;
  /** In milliseconds: how long to wait for a server's next bytes, and the delay before the first retry. */
  readonly timeout?: number;
  readonly retryDelay?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** A failure that a retry would not fix, such as HTTP 404. */
class PermanentError extends Error {}

/**
 * Whether a URL may be downloaded. The export is untrusted and must not make us contact the local network, so
 * any host but the old site's needs a public name and the default port.
 */
export function mayFetch(url: URL, site: URL): boolean {
  const name = url.hostname.replace(/^\[|\]$|\.$/g, "");
  const isPublicName =
    !isIP(name) && name.includes(".") && !/\.(localhost|local|internal|lan|home\.arpa)$/.test(name);
  return /^https?:$/.test(url.protocol) && (url.host === site.host || (isPublicName && url.port === ""));
}

async function request(address: string, from: number, signal: AbortSignal, site: URL): Promise<Response> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (!mayFetch(url, site)) throw new PermanentError(`${url.host} is not a public host`);
    const headers = { "accept-encoding": "identity", ...(from > 0 && { range: `bytes=${from}-` }) };
    const response = await fetch(url, { headers, signal, redirect: "manual" });
    const location = response.headers.get("location");
    if (!location || response.status < 300 || response.status >= 400) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new PermanentError("too many redirects");
}

/** Downloads a file to the path `part`, resuming if part of it is already there. */
async function fetchRest(
  address: string,
  part: string,
  { site, timeout = 30_000 }: DownloadOptions,
): Promise<void> {
  const have = statSync(part, { throwIfNoEntry: false })?.size ?? 0;
  const controller = new AbortController();
  const silence = setTimeout(() => controller.abort(new Error("timed out")), timeout);
  try {
    const { status, headers, body } = await request(address, have, controller.signal, site);
    const resumes = status === 206 && headers.get("content-range")?.startsWith(`bytes ${have}-`);
    if (status !== 200 && !resumes) {
      if (status === 416 || status === 206) rmSync(part, { force: true });
      const isTemporary = status >= 500 || [206, 408, 416, 429].includes(status);
      throw isTemporary ? new Error(`HTTP ${status}`) : new PermanentError(`HTTP ${status}`);
    }
    if (headers.get("content-type")?.startsWith("text/html"))
      throw new PermanentError("the server sent a page, not the file");
    let size = resumes ? have : 0;
    async function* watched(): AsyncGenerator<Uint8Array> {
      for await (const bytes of body ?? []) {
        silence.refresh();
        size += bytes.length;
        if (size > LARGEST_FILE) throw new PermanentError("larger than 4 GB");
        yield bytes;
      }
    }
    await pipeline(watched, createWriteStream(part, { flags: resumes ? "a" : "w" }));
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}

async function downloadOne(
  file: MediaFile,
  destination: Destination,
  options: DownloadOptions,
): Promise<string | undefined> {
  // Download into the cache, so that the next run can resume and the site never holds a partial file.
  const part = destination.prepare(`${CACHE_FOLDER}/downloads/${digest(file.url)}`);
  for (let attempt = 1; ; attempt++) {
    try {
      await fetchRest(file.url, part, options);
      destination.create(Media.fileName(file), (target) => renameWithRetries(part, target));
      return undefined;
    } catch (error) {
      if (error instanceof PermanentError || attempt === ATTEMPTS)
        return messageOf((error as Error).cause ?? error);
      await sleep((options.retryDelay ?? 500) * 2 ** (attempt - 1));
    }
  }
}

/**
 * Downloads files, several at a time. A failure goes into the report, and does not stop the other downloads.
 */
export async function download(
  files: readonly MediaFile[],
  destination: Destination,
  options: DownloadOptions,
  notes: Notes,
): Promise<void> {
  const queue = files.values();
  let done = 0;
  async function work(): Promise<void> {
    for (const file of queue) {
      const failure = await downloadOne(file, destination, options);
      if (failure) notes.skip(`Media that could not be downloaded (${failure})`, file.path);
      options.onProgress?.(++done, files.length);
    }
  }
  await Promise.all(Array.from({ length: CONCURRENCY }, work));
}
