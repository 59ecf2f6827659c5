import { dictionary } from "../../support/collections.js";
import type { Diagnostic } from "../../support/diagnostics/diagnostic.js";
import { CACHE_FOLDER, digest } from "../../support/files/cache.js";
import type { Destination } from "../destination.js";
import type { Notes } from "../notes.js";
import type { State } from "./state.js";

const hashOf = (text: string): string => digest(text).slice(0, 16);

/** Writes the import's files, and in an update decides whose version of each stays. */
export class Sync {
  readonly hashes: Record<string, string>;
  /** By name, what each file that an update has written was before. */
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

  /** Takes back what an update wrote into the files that some errors are about. Gives their names. */
  takeBack(errors: readonly Diagnostic[]): string[] {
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
      this.notes.ask("waiting", `${name} (${message})`);
      return name;
    });
  }

  /** `key` stands for what the file is made from. Gives whether the file then is this text. */
  put(key: string, name: string, text: string): boolean {
    const { destination, notes } = this;
    const [base, theirs] = [this.hashes[key], hashOf(text)];
    if (!this.isUpdate) {
      const isWritten = destination.write(name, text);
      if (isWritten) this.hashes[key] = theirs;
      return isWritten;
    }
    // A conflict is told once. The owner's file counts as edited from then on.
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
      notes.ask("conflict", name);
    }
    return false;
  }
}
