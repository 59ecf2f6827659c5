// The format of Pagefind's index files. Pagefind does not promise to keep it, so its version is pinned, and a test
// checks that a joined index equals the one that Pagefind builds.
import { hash } from "node:crypto";
import { promisify } from "node:util";
import { gunzipSync, gzip } from "node:zlib";
import { Reader, type Value } from "./cbor.js";
import type { IndexFiles } from "./pagefind.js";

export const ENTRY_FILE = "pagefind-entry.json";

export interface EntryFile {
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

/** Each index file is gzipped, and its uncompressed data starts with this signature. */
const SIGNATURE = Buffer.from("pagefind_dcd");

export const indexPathOf = (kind: Kind, name: string): string => `${kind}/${name}.pf_${kind}`;
export const metaPathOf = (name: string): string => `pagefind.${name}.pf_meta`;

/** A SHA-1 in hex as Pagefind writes it in file names, where bytes are not zero-padded: 0x0a gives `a`. */
export function pagefindHash(bytes: Buffer): string {
  return [...hash("sha1", bytes, "buffer")].map((byte) => byte.toString(16)).join("");
}

/** Whether a file is one of Pagefind's scripts or stylesheets, which do not depend on the indexed posts. */
export const isScript = (path: string): boolean => /\.(js|css)$/.test(path);

export function fileIn(files: IndexFiles, path: string): Buffer {
  const bytes = files.get(path);
  if (!bytes) throw new Error(`Pagefind's index has no ${path}.`);
  return bytes;
}

export const pack = (bytes: Buffer): Promise<Buffer> => promisify(gzip)(Buffer.concat([SIGNATURE, bytes]));
export const unpack = (packed: Buffer): Buffer => gunzipSync(packed).subarray(SIGNATURE.length);
export const decode = <T extends Value>(packed: Buffer): T => new Reader(unpack(packed)).value() as T;
