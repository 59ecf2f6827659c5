import { realpathSync } from "node:fs";
import path from "node:path";

/** True if `candidate` is `folder` itself or lies below it. Symbolic links are not resolved. */
export function isInside(folder: string, candidate: string): boolean {
  const relative = path.relative(folder, candidate);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** Gives a file's path relative to `root`, with forward slashes. Diagnostics name files in this form. */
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

/** The folder part of a name with forward slashes: `a/b` for `a/b/c`, and `""` for `a`. */
export function parentFolder(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf("/")));
}
