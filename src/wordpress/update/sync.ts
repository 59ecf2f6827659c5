import { dictionary } from "../../support/collections.js";
import type { Diagnostic } from "../../support/diagnostics/diagnostic.js";
import { CACHE_FOLDER, digest } from "../../support/files/cache.js";
import type { Destination } from "../destination.js";
import type { Notes } from "../notes.js";
import type { State } from "./state.js";

const hashOf = (text: string): string => digest(text).slice(0, 16);

/**
 * Writes the imported files. An update compares three texts for each file: the last import's (`base`), the
 * one on disk (`ours`) and the new export's (`theirs`). A file that the owner has edited is never
 * overwritten.
 */
export class Sync {
  readonly hashes: Record<string, string>;
  /** The previous state of each file that this update has written, by file name, for a rollback. */
  readonly #written = new Map<string, { key: string; hash: string | undefined; text: string | undefined }>();

  constructor(
    private readonly destination: Destination,
    state: State | undefined,
    private readonly isUpdate: boolean,
    private readonly notes: Notes,
  ) {
    this.hashes = dictionary(Object.entries(state?.hashes ?? {}));
  }

  get counts(): { added: number; updated: number } {
    const added = [...this.#written.values()].filter(({ text }) => text === undefined).length;
    return { added, updated: this.#written.size - added };
  }

  /** Restores the files that this update wrote and that the errors mention. Returns their names. */
  rollBack(errors: readonly Diagnostic[]): string[] {
    return errors.flatMap(({ file = "", message }) => {
      const name = [file, ...(message.match(/content\/\S+\.md/g) ?? [])].find((each) =>
        this.#written.has(each),
      );
      const before = this.#written.get(name ?? "");
      if (!name || !before) return [];
      this.#written.delete(name);
      if (before.text === undefined) this.destination.remove(name);
      else this.destination.replace(name, before.text);
      if (before.hash === undefined) delete this.hashes[before.key];
      else this.hashes[before.key] = before.hash;
      this.notes.addTask("waiting", `${name} (${message})`);
      return name;
    });
  }

  /**
   * Writes one file unless that would lose the owner's work. `key` identifies its source, such as a post's
   * guid. Returns whether the file now has this text.
   */
  put(key: string, name: string, text: string): boolean {
    const { destination, notes } = this;
    const [base, theirs] = [this.hashes[key], hashOf(text)];
    if (!this.isUpdate) {
      const isWritten = destination.write(name, text);
      if (isWritten) this.hashes[key] = theirs;
      return isWritten;
    }
    // Record the new hash even in a conflict, so that the conflict is reported only once.
    this.hashes[key] = theirs;
    const ours = destination.read(name);
    if (ours === text) return true;
    if (ours === undefined && base !== undefined) {
      if (base !== theirs) notes.skip("Changed in WordPress, but deleted here", name);
      return false;
    }
    if (ours === undefined || hashOf(ours) === base) {
      destination.replace(name, text);
      this.#written.set(name, { key, hash: base, text: ours });
      return true;
    }
    if (theirs !== base) {
      destination.replace(`${CACHE_FOLDER}/conflicts/${name}`, text);
      notes.addTask("conflict", name);
    }
    return false;
  }
}
