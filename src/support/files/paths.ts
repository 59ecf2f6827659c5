import { realpathSync } from "node:fs";
import path from "node:path";

export function isInside(folder: string, candidate: string): boolean {
  const relative = path.relative(folder, candidate);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** The path from `root`, with forward slashes, as diagnostics name files. */
export function relativeName(root: string, file: string): string {
  return path.relative(root, file).split(path.sep).join("/");
}

/** Resolves symbolic links as far as the path exists. */
export function realPath(file: string): string {
  const absolute = path.resolve(file);
  try {
    return realpathSync(absolute);
  } catch {
    const parent = path.dirname(absolute);
    return parent === absolute ? absolute : path.join(realPath(parent), path.basename(absolute));
  }
}

/** `a/b` for the name `a/b/c`, and `""` for `a`. */
export function parentFolder(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf("/")));
}
