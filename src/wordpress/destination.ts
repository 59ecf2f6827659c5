import { lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { remember } from "../support/collections.js";
import { fail, systemCode } from "../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../support/files/atomic.js";
import { readText } from "../support/files/decode.js";
import { isInside, realPath } from "../support/files/paths.js";

/** The new site's folder. No method writes outside it, and only `replace` overwrites a file. */
export class Destination {
  readonly root: string;
  /** Existing files that were left alone although the import had different text for them. */
  readonly kept: string[] = [];
  readonly #folders = new Map<string, string>();

  constructor(folder: string) {
    this.root = realPath(folder);
  }

  has(name: string): boolean {
    return lstatSync(path.join(this.root, name), { throwIfNoEntry: false }) !== undefined;
  }

  read(name: string): string | undefined {
    return readText(path.join(this.root, name));
  }

  /**
   * Creates a file's folder and returns the file's absolute path. Fails if a symbolic link leads outside the
   * site.
   */
  prepare(name: string): string {
    const wanted = path.dirname(path.join(this.root, name));
    const folder = remember(this.#folders, wanted, () => {
      if (!isInside(this.root, realPath(wanted))) {
        fail({
          code: "destination",
          message: `${name} would lie outside ${this.root}.`,
          hint: "Import into a folder with no symbolic links.",
        });
      }
      mkdirSync(wanted, { recursive: true });
      return wanted;
    });
    return path.join(folder, path.basename(name));
  }

  create(name: string, make: (file: string) => void): void {
    if (!this.has(name)) make(this.prepare(name));
  }

  /** Writes a file unless it exists. Returns whether the file now has this text. */
  write(name: string, text: string): boolean {
    try {
      writeFileSync(this.prepare(name), text, { flag: "wx" });
      return true;
    } catch (error) {
      if (systemCode(error) !== "EEXIST") throw error;
      const isSame = this.read(name) === text;
      if (!isSame) this.kept.push(name);
      return isSame;
    }
  }

  remove(name: string): void {
    rmSync(this.prepare(name));
  }

  replace(name: string, text: string): void {
    writeAtomically(this.prepare(name), text);
  }
}
