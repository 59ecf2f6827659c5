import { existsSync, mkdirSync, readFileSync, renameSync, rmdirSync, rmSync } from "node:fs";
import path from "node:path";
import { PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { whyUnportable } from "../resolve/routes/table.js";
import { CONTENT_FOLDER, fileOf } from "../sources/content/file-names.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../support/files/atomic.js";
import { decode, readText } from "../support/files/decode.js";
import { isLeftover } from "../support/files/list.js";
import { isInside, realPath } from "../support/files/paths.js";
import { encodeLike } from "./encode.js";

/**
 * Reads and writes authors' files. Every edit goes through this class. File names are relative to `content/`,
 * and no file outside that folder can be reached.
 */
export class ContentFolder {
  constructor(
    readonly root: string,
    private readonly language: string,
  ) {}

  /** Throws a `SiteError` if the name leads outside `content/`, whether by `..` or through a symlink. */
  absolutePathOf(name: string): string {
    const folder = path.join(this.root, CONTENT_FOLDER);
    const segments = name.split("/");
    const isPlain = !/[\\\0]/.test(name) && segments.every((step) => step !== "" && !isLeftover(step));
    // Our names are in Unicode NFC, but macOS may have saved the file's name in NFD.
    const candidates = isPlain ? [name, name.normalize("NFD")].map((each) => path.join(folder, each)) : [];
    const absolute = candidates.find((each) => existsSync(each)) ?? candidates[0];
    if (absolute && isInside(folder, realPath(absolute))) return absolute;
    const message = `"${name}" is not a file within ${CONTENT_FOLDER}/.`;
    return fail({
      code: "outside-content",
      message,
      hint: "Only what is in that folder can be changed, and through no link that leads out of it.",
    });
  }

  has(name: string): boolean {
    return existsSync(this.absolutePathOf(name));
  }

  readBytes(name: string): Buffer | undefined {
    return this.has(name) ? readFileSync(this.absolutePathOf(name)) : undefined;
  }

  readText(name: string): string | undefined {
    const bytes = this.readBytes(name);
    return bytes && decode(bytes, this.language).text;
  }

  /** Finds an unused file name by trying numeric suffixes: `a.md`, then `a-2.md`, and so on. */
  freeName(nameWith: (suffix: string) => string, isTaken = (name: string) => this.has(name)): string {
    let name = nameWith("");
    for (let number = 2; isTaken(name); number++) name = nameWith(`-${number}`);
    return name;
  }

  /** Creates a binary file, such as an upload, and returns its absolute path. */
  addBinary(name: string, bytes: Uint8Array): string {
    const file = this.#newPath(name);
    writeAtomically(file, bytes);
    return file;
  }

  /** Applies the deletions, renames and writes, and rolls them all back if one fails. Returns the paths touched. */
  apply({ texts, renames = new Map(), deletions = new Set() }: Unsaved, permalinksText?: string): string[] {
    const undoActions: (() => void)[] = [];
    const touched: string[] = [];
    try {
      for (const name of deletions) {
        const [file, before] = [this.absolutePathOf(name), this.readBytes(name)];
        if (!before) continue;
        rmSync(file);
        undoActions.push(() => writeAtomically(file, before));
        touched.push(file);
      }
      for (const [oldName, newName] of renames) {
        const [from, to] = [this.absolutePathOf(oldName), this.#newPath(newName)];
        renameSync(from, to);
        undoActions.push(() => renameSync(to, from));
        touched.push(from, to);
      }
      for (const [name, text] of texts) {
        const before = this.readBytes(name);
        const bytes = before ? encodeLike(before, text, this.language) : Buffer.from(text);
        if (before?.equals(bytes)) continue;
        const file = before ? realPath(this.absolutePathOf(name)) : this.#newPath(name);
        writeAtomically(file, bytes);
        undoActions.push(() => (before ? writeAtomically(file, before) : rmSync(file)));
        touched.push(file);
      }
      const permalinks = path.join(this.root, PERMALINKS_FILE);
      if (permalinksText !== undefined && permalinksText !== readText(permalinks)) {
        writeAtomically(permalinks, permalinksText);
        touched.push(permalinks);
      }
    } catch (error) {
      for (const undo of undoActions.reverse()) undo();
      throw error;
    }
    for (const name of [...renames.keys(), ...deletions]) this.#removeEmptyFolders(path.posix.dirname(name));
    return touched;
  }

  /** Checks that a file can be created under this name, creates its folder, and returns its path. */
  #newPath(name: string): string {
    const file = this.absolutePathOf(name);
    const reason = existsSync(file) ? "it exists already" : whyUnportable(`/${name}`);
    if (reason)
      fail({
        code: "exists",
        message: `${fileOf(name)} cannot be written: ${reason}.`,
        hint: "Choose another name.",
      });
    mkdirSync(path.dirname(file), { recursive: true });
    return file;
  }

  #removeEmptyFolders(name: string): void {
    try {
      for (let folder = name; folder !== "."; folder = path.posix.dirname(folder))
        rmdirSync(this.absolutePathOf(folder));
    } catch {
      // `rmdirSync` throws at the first folder that is not empty, which is where to stop.
    }
  }
}
