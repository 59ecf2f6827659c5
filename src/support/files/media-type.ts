import { requireNow } from "../package.js";

export function mediaTypeOf(name: string): string {
  const types: typeof import("mime-types") = requireNow("mime-types");
  // mime-types maps .mp4 to a type that browsers do not play.
  if (/\.mp4$/i.test(name)) return "video/mp4";
  if (/\.map$/.test(name)) return "application/json";
  return types.lookup(name) || "application/octet-stream";
}
