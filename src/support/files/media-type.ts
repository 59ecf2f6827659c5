import { requireNow } from "../package.js";

export function mediaTypeOf(name: string): string {
  const types: typeof import("mime-types") = requireNow("mime-types");
  // The registry's first choice for .mp4 is not one that browsers play.
  if (/\.mp4$/i.test(name)) return "video/mp4";
  if (/\.map$/.test(name)) return "application/json";
  return types.lookup(name) || "application/octet-stream";
}
