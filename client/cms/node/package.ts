// Replaces `src/support/package.ts` in the browser, because that module reads the disk.

import * as micromark from "micromark";
import * as toml from "smol-toml";
import * as yaml from "yaml";

export const VERSION = "";
const LIBRARIES: Readonly<Record<string, unknown>> = { micromark, "smol-toml": toml, yaml };

export function requireNow(name: string): unknown {
  if (!LIBRARIES[name]) throw new Error(`The hosted editor is bundled without ${name}.`);
  return LIBRARIES[name];
}
