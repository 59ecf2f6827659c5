import { createReadStream, statSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import parseRange from "range-parser";
import type { Output } from "../render/renderer.js";

export interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: Output;
  readonly location?: string;
  /** Sends the reply with a sandbox policy, so that scripts in it (in an uploaded SVG, say) cannot run. */
  readonly isInert?: boolean;
}

export function jsonReply(value: unknown, status = 200): Reply {
  return { status, type: "application/json", body: JSON.stringify(value) };
}

export function plainReply(status: number, text: string): Reply {
  return { status, type: "text/plain", body: `${text}\n` };
}

/**
 * The byte range that a `Range` header asks for. Undefined for several ranges or a malformed header, and then the
 * whole body is sent.
 */
function rangeOf(header: string | undefined, size: number): parseRange.Range | "unsatisfiable" | undefined {
  if (!header?.startsWith("bytes=")) return undefined;
  // A suffix range longer than the file (`bytes=-500` for 100 bytes) means the whole file. The parser rejects it,
  // so clamp it first.
  const fitted = header.replace(/(?<=[=,]\s*-)\d+/g, (last) => String(Math.min(Number(last), size)));
  const ranges = parseRange(size, fitted, { combine: true });
  if (ranges === -1) return "unsatisfiable";
  return typeof ranges === "object" && ranges.length === 1 ? ranges[0] : undefined;
}

export async function send(
  response: ServerResponse,
  { status = 200, type, body, location, isInert }: Reply,
): Promise<void> {
  const content = typeof body === "string" ? Buffer.from(body) : body;
  const size = "file" in content ? statSync(content.file).size : content.length;
  const isText = /^text\/|xml$|json$/.test(type);
  response.setHeader("Content-Type", isText ? `${type}; charset=utf-8` : type);
  // `no-store` also stops the browser from caching a 301 redirect.
  response.setHeader("Cache-Control", "no-store");
  response.setHeader("Accept-Ranges", "bytes");
  response.setHeader("X-Content-Type-Options", "nosniff");
  if (isInert) response.setHeader("Content-Security-Policy", "sandbox");
  if (location !== undefined) response.setHeader("Location", location);

  const range = status === 200 ? rangeOf(response.req.headers.range, size) : undefined;
  if (range === "unsatisfiable") {
    response.writeHead(416, { "Content-Range": `bytes */${size}` }).end();
    return;
  }
  const { start, end } = range ?? { start: 0, end: size - 1 };
  if (range) response.setHeader("Content-Range", `bytes ${start}-${end}/${size}`);
  response.writeHead(range ? 206 : status, { "Content-Length": end - start + 1 });
  if (response.req.method === "HEAD" || size === 0) response.end();
  else if ("file" in content) await pipeline(createReadStream(content.file, { start, end }), response);
  else response.end(content.subarray(start, end + 1));
}
