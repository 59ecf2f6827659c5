import { lstatSync, type Stats } from "node:fs";
import path from "node:path";
import { remember } from "../../support/collections.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { isInside, parentFolder, realPath } from "../../support/files/paths.js";

/** Inspects the output folder without ever following a symbolic link. */
export class OutputFolder {
  /** Caches only the kind of each folder, not its `Stats`, because most pages have a folder each. */
  readonly #folders = new Map<string, "folder" | "file" | "other">();

  constructor(readonly root: string) {}

  pathOf(name: string): string {
    return `${this.root}${path.sep}${name}`;
  }

  /** The `lstat` of a name. Undefined if it is missing, or if any parent is not a real folder. */
  stat(name: string): Stats | undefined {
    const parent = parentFolder(name);
    const isReachable = parent === "" || this.#kindOf(parent) === "folder";
    return isReachable ? lstatSync(this.pathOf(name), { throwIfNoEntry: false }) : undefined;
  }

  /** The file that is in the way of one of `name`'s parent folders, if there is one. */
  fileAbove(name: string): string | undefined {
    for (let folder = parentFolder(name); folder !== ""; folder = parentFolder(folder)) {
      if (this.#kindOf(folder) === "file") return folder;
    }
    return undefined;
  }

  #kindOf(name: string): string {
    return remember(this.#folders, name, () => {
      const stats = this.stat(name);
      if (stats?.isDirectory()) return "folder";
      return stats?.isFile() ? "file" : "other";
    });
  }
}

/** Fails if the output folder is, contains or lies inside one of the site's sources. */
export function assertOutsideSources(out: string, root: string, sources: readonly string[]): void {
  const real = realPath(out);
  const overlaps = (source: string): boolean => isInside(source, real) || isInside(real, source);
  const clash = isInside(real, root) ? root : sources.map(realPath).find(overlaps);
  if (!clash) return;
  fail({
    code: "output-folder",
    message: `The output folder ${out} overlaps the site's sources (${clash}).`,
    hint: "Build into a folder of its own, such as _site.",
  });
}
