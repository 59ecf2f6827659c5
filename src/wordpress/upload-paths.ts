import { posix } from "node:path";
import { remember } from "../support/collections.js";
import { digest } from "../support/files/cache.js";
import { isLeftover, listFiles } from "../support/files/list.js";
import type { Destination } from "./destination.js";
import type { Notes } from "./notes.js";

const fold = (path: string): string => path.normalize("NFC").toLowerCase();

/**
 * Gives each upload its path on the new site. That is its old path, unless another upload's differs only in case, as
 * with `Logo.jpg` and `logo.jpg`. Some file systems would mix those up, so a build refuses them.
 */
export class UploadPaths {
  /** The path that keeps its name, by its lower-case form. */
  readonly #owners = new Map<string, string>();
  readonly #renamed = new Map<string, string>();

  constructor(
    destination: Destination,
    private readonly notes: Notes,
  ) {
    // The files of an earlier import come first, so that an update renames none of them.
    for (const folder of ["static", "content"].filter((name) => destination.has(name)))
      for (const name of listFiles(destination.root, folder, isLeftover).files.keys())
        this.#owners.set(fold(`/${name}`), `/${name}`);
  }

  newPathOf(path: string): string {
    const owner = remember(this.#owners, fold(path), () => path);
    if (owner.normalize("NFC") === path.normalize("NFC")) return path;
    return remember(this.#renamed, path, () => {
      // A hash stays the same in every update, where a number could be taken by a later upload.
      const { dir, name, ext } = posix.parse(path);
      const renamed = `${dir}/${name}-${digest(path).slice(0, 6)}${ext}`;
      this.notes.change(
        "Uploads that were renamed, since another's name differs only in case",
        `${path} to ${renamed}`,
      );
      return renamed;
    });
  }
}
