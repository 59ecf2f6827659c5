import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** This module runs from the bundle in `dist/`, or from `src/support/` when a test imports the source. */
const PACKAGE_ROOT = new URL(import.meta.url.endsWith(".ts") ? "../../" : "../", import.meta.url);

/** The absolute path of something that ships in this package. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(relative, PACKAGE_ROOT));
}

export const VERSION: string = JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;

/** Loads a dependency lazily but synchronously, for code that cannot await `import()`. */
export const requireNow = createRequire(import.meta.url);
