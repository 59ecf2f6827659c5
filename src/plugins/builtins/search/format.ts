// Pagefind's files. Their format is no promise of Pagefind's, so its version is pinned, and a test holds a joined index
// equal to its own.
import { hash } from "node:crypto";
import { promisify } from "node:util";
import { gunzipSync, gzip } from "node:zlib";
import { Reader, type Value } from "./cbor.js";
import type { IndexFiles } from "./pagefind.js";

export const ENTRY = "pagefind-entry.json";

export interface Entry {
  readonly languages: Record<string, { hash: string; wasm: string | null; page_count: number }>;
}

export type Page = [fragment: string, words: number, group: string];
export type Range = [from: string, to: string, chunk: string];
export type Filters = [name: string, file: string][];
export type Meta = [
  version: string,
  pages: Page[],
  ranges: Range[],
  filters: Filters,
  sorts: [],
  fields: string[],
];
export type Filter = [name: string, values: [value: string, pages: number[]][]];
export type Kind = "fragment" | "index" | "filter";

/** Each file is gzipped, and starts with this. */
const SIGNATURE = Buffer.from("pagefind_dcd");

export const pathOf = (kind: Kind, name: string): string => `${kind}/${name}.pf_${kind}`;
export const metaPathOf = (name: string): string => `pagefind.${name}.pf_meta`;

/** As in the names of Pagefind's files, with no zero before a byte's one digit. */
export function hashOf(bytes: Buffer): string {
  return [...hash("sha1", bytes, "buffer")].map((byte) => byte.toString(16)).join("");
}

/** Pagefind's scripts and styles are the same for any posts. */
export const isScript = (path: string): boolean => /\.(js|css)$/.test(path);

export function fileIn(files: IndexFiles, path: string): Buffer {
  const bytes = files.get(path);
  if (!bytes) throw new Error(`Pagefind's index has no ${path}.`);
  return bytes;
}

export const pack = (bytes: Buffer): Promise<Buffer> => promisify(gzip)(Buffer.concat([SIGNATURE, bytes]));
export const unpack = (packed: Buffer): Buffer => gunzipSync(packed).subarray(SIGNATURE.length);
export const decode = <T extends Value>(packed: Buffer): T => new Reader(unpack(packed)).value() as T;
