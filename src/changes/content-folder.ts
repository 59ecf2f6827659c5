import { existsSync, mkdirSync, readFileSync, renameSync, rmdirSync, rmSync } from "node:fs";
import path from "node:path";
import { whyUnportable } from "../resolve/routes/table.js";
import { CONTENT_FOLDER, fileOf } from "../sources/content/file-names.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../support/files/atomic.js";
import { decode } from "../support/files/decode.js";
import { isLeftover } from "../support/files/list.js";
import { isInside, realPath } from "../support/files/paths.js";
import { encodeLike } from "./encode.js";

/** The one way by which authors' files are changed. Names are within `content/`, and nothing else can be reached. */
export class ContentFolder {
  constructor(
    readonly root: string,
    private readonly language: string,
  ) {}

  /** Throws a `SiteError` for a name that leads anywhere else. */
  absolutePathOf(name: string): string {
    const folder = path.join(this.root, CONTENT_FOLDER);
    const steps = name.split("/");
    const isPlain = !/[\\\0]/.test(name) && steps.every((step) => step !== "" && !isLeftover(step));
    // Names are composed, and macOS may have saved them decomposed.
    const spellings = isPlain ? [name, name.normalize("NFD")].map((each) => path.join(folder, each)) : [];
    const absolute = spellings.find((each) => existsSync(each)) ?? spellings[0];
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

  /** A name that no file has yet: `a.md`, or else `a-2.md`. */
  freeName(nameWith: (suffix: string) => string, isTaken = (name: string) => this.has(name)): string {
    let name = nameWith("");
    for (let number = 2; isTaken(name); number++) name = nameWith(`-${number}`);
    return name;
  }

  /** Adds a file that is no text, and gives its path. */
  addBinary(name: string, bytes: Uint8Array): string {
    const file = this.#newPath(name);
    writeAtomically(file, bytes);
    return file;
  }

  /** Makes all of the changes or none, and gives the paths that it touched. */
  apply({ texts, renames = new Map() }: Unsaved): string[] {
    const undoings: (() => void)[] = [];
    const touched: string[] = [];
    try {
      for (const [oldName, newName] of renames) {
        const [from, to] = [this.absolutePathOf(oldName), this.#newPath(newName)];
        renameSync(from, to);
        undoings.push(() => renameSync(to, from));
        touched.push(from, to);
      }
      for (const [name, text] of texts) {
        const before = this.readBytes(name);
        const bytes = before ? encodeLike(before, text, this.language) : Buffer.from(text);
        if (before?.equals(bytes)) continue;
        const file = before ? realPath(this.absolutePathOf(name)) : this.#newPath(name);
        writeAtomically(file, bytes);
        undoings.push(() => (before ? writeAtomically(file, before) : rmSync(file)));
        touched.push(file);
      }
    } catch (error) {
      for (const undo of undoings.reverse()) undo();
      throw error;
    }
    for (const name of renames.keys()) this.#removeEmptyFolders(path.posix.dirname(name));
    return touched;
  }

  #newPath(name: string): string {
    const file = this.absolutePathOf(name);
    const fault = existsSync(file) ? "it exists already" : whyUnportable(`/${name}`);
    if (fault)
      fail({
        code: "exists",
        message: `${fileOf(name)} cannot be written: ${fault}.`,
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
      // It still holds something.
    }
  }
}
