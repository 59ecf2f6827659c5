import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import { whyUnportable } from "../resolve/routes/table.js";
import { CONTENT_FOLDER, fileOf, isJekyllFile } from "../sources/content/file-names.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { decode, readText } from "../support/files/decode.js";
import { pathWithin } from "../support/files/journal/format.js";
import { transact } from "../support/files/journal/transaction.js";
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
    const isPlain =
      !/[\\\0]/.test(name) &&
      !isJekyllFile(name) &&
      segments.every((step) => step !== "" && !isLeftover(step));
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
    transact(this.root, { writes: [[file, bytes]] });
    return file;
  }

  /** Applies a change, and the new text of `permalinks.json`, as one transaction. Returns the absolute paths touched. */
  apply(
    { texts, renames = new Map(), deletions = new Set(), dataFiles = new Map() }: Unsaved,
    permalinksText?: string,
  ): string[] {
    const vacated = new Set([...deletions, ...renames.keys()]);
    const pathFor = (name: string): string =>
      vacated.has(name) ? this.absolutePathOf(name) : this.#newPath(name);
    const origins = new Map([...renames].map(([oldName, newName]) => [newName, oldName]));
    const writes = new Map<string, string | Buffer>();
    for (const [name, text] of texts) {
      const origin = origins.get(name) ?? (vacated.has(name) ? undefined : name);
      const before = origin === undefined ? undefined : this.readBytes(origin);
      writes.set(before ? this.absolutePathOf(name) : pathFor(name), this.#encode(text, before));
    }
    for (const [file, bytes] of dataFiles) writes.set(pathWithin(this.root, file), bytes);
    const permalinks = path.join(this.root, PERMALINKS_FILE);
    if (permalinksText !== undefined && permalinksText !== readText(permalinks))
      writes.set(permalinks, permalinksText);
    return transact(this.root, {
      deletions: [...deletions].map((name) => this.absolutePathOf(name)),
      renames: [...renames].map(([oldName, newName]) => [this.absolutePathOf(oldName), pathFor(newName)]),
      writes,
    });
  }

  #encode(text: string, before: Buffer | undefined): string | Buffer {
    return before ? encodeLike(before, text, this.language) : text;
  }

  /** Checks that a file can be created under this name, and returns its path. */
  #newPath(name: string): string {
    const file = this.absolutePathOf(name);
    const reason = existsSync(file) ? "it exists already" : whyUnportable(`/${name}`);
    if (reason)
      fail({
        code: "exists",
        message: `${fileOf(name)} cannot be written: ${reason}.`,
        hint: "Choose another name.",
      });
    return file;
  }
}
