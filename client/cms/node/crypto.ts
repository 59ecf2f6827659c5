import { sha1 } from "@noble/hashes/legacy";
import { bytesToHex } from "@noble/hashes/utils";

/** Replaces `hash` from `node:crypto` in the browser. Used to make a slug for a name that has no letters. */
export function hash(_algorithm: "sha1", data: string | Uint8Array): string {
  return bytesToHex(sha1(data));
}

export function randomUUID(): never {
  throw new Error("The hosted editor writes no file itself.");
}
