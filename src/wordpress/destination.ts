import { lstatSync, mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { remember } from "../support/collections.js";
import { type Diagnostic, fail } from "../support/diagnostics/diagnostic.js";
import { readText } from "../support/files/decode.js";
import { withChangeLock } from "../support/files/journal/recovery.js";
import { moveFile } from "../support/files/move.js";
import { isInside, realPath } from "../support/files/paths.js";

const PARTIAL_FILE = ".typecase-import.tmp";

/** The new site's folder. No method writes outside it, and only `replace` overwrites a file. */
export class Destination {
  readonly root: string;
  /** Existing files that were left alone although the import had different text for them. */
  readonly kept: string[] = [];
  readonly #folders = new Map<string, string>();

  constructor(folder: string) {
    this.root = realPath(folder);
  }

  /**
   * Runs `work` while no other process may change the site: see `withChangeLock`. Creates the site's folder, and
   * removes it again if `work` leaves it empty.
   */
  async withLock<T>(work: (notices: readonly Diagnostic[]) => Promise<T>): Promise<T> {
    const isNew = mkdirSync(this.root, { recursive: true }) !== undefined;
    try {
      return await withChangeLock(this.root, (notices) => {
        if (this.has(PARTIAL_FILE)) rmSync(path.join(this.root, PARTIAL_FILE));
        return work(notices);
      });
    } finally {
      if (isNew && readdirSync(this.root).length === 0) rmdirSync(this.root);
    }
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

  /** Has `make` write a file, unless it exists. */
  create(name: string, make: (file: string) => void): void {
    if (!this.has(name)) this.#putInPlace(name, make);
  }

  /** Writes a file unless it exists. Returns whether the file now has this text. */
  write(name: string, text: string): boolean {
    if (!this.has(name)) {
      this.replace(name, text);
      return true;
    }
    const isSame = this.read(name) === text;
    if (!isSame) this.kept.push(name);
    return isSame;
  }

  replace(name: string, text: string): void {
    this.#putInPlace(name, (file) => writeFileSync(file, text, { flag: "wx" }));
  }

  /** A file gets its name only once it is whole. An import that is run again would take half a file for the owner's. */
  #putInPlace(name: string, make: (file: string) => void): void {
    const [partial, file] = [path.join(this.root, PARTIAL_FILE), this.prepare(name)];
    try {
      make(partial);
      moveFile(partial, file);
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    }
  }
}
