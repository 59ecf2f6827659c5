import { dictionary } from "../../support/collections.js";
import { type Diagnostic, fail } from "../../support/diagnostics/diagnostic.js";
import { CACHE_FOLDER, digest } from "../../support/files/cache.js";
import type { Destination } from "../destination.js";
import type { Notes } from "../notes.js";
import type { State } from "./state.js";

const hashOf = (text: string): string => digest(text).slice(0, 16);
/** A copy of a text that does not keep alive the larger strings from which it was cut. */
const detached = (text: string): string => Buffer.from(text).toString();

/** A file that an update means to write. */
interface PlannedFile {
  readonly key: string;
  readonly text: string;
  /** The hash that the last import recorded, which is also that of the file on disk. Undefined for a new file. */
  readonly base: string | undefined;
}

/**
 * Takes the imported files. A first import writes each at once. An update only plans its writes, by comparing three
 * texts for each file: the last import's (`base`), the one on disk (`ours`) and the new export's (`theirs`). A file that
 * the owner has edited is never overwritten.
 */
export class Sync {
  readonly hashes: Record<string, string>;
  readonly #planned = new Map<string, PlannedFile>();
  /** WordPress's text for each file in conflict, by the name under which it is saved for comparison. */
  readonly #conflicts = new Map<string, string>();

  constructor(
    private readonly destination: Destination,
    state: State | undefined,
    private readonly isUpdate: boolean,
    private readonly notes: Notes,
  ) {
    this.hashes = dictionary(Object.entries(state?.hashes ?? {}));
  }

  get counts(): { added: number; updated: number } {
    const added = [...this.#planned.values()].filter(({ base }) => base === undefined).length;
    return { added, updated: this.#planned.size - added };
  }

  /** The texts that the update means to write, by their paths from the site's root. */
  get texts(): [name: string, text: string][] {
    const planned = [...this.#planned].map(([name, { text }]): [string, string] => [name, text]);
    return [...planned, ...this.#conflicts];
  }

  /** Drops from the plan the files that the errors mention. Returns their names. */
  holdBack(errors: readonly Diagnostic[]): string[] {
    return errors.flatMap(({ file = "", message }) => {
      const name = [file, ...(message.match(/content\/\S+\.md/g) ?? [])].find((each) =>
        this.#planned.has(each),
      );
      const planned = this.#planned.get(name ?? "");
      if (!name || !planned) return [];
      this.#planned.delete(name);
      if (planned.base === undefined) delete this.hashes[planned.key];
      else this.hashes[planned.key] = planned.base;
      this.notes.addTask("waiting", `${name} (${message})`);
      return name;
    });
  }

  /** Throws if the owner has changed a file since its write was planned, which may be hours ago with `--download`. */
  assertUnedited(): void {
    for (const [file, { base }] of this.#planned) {
      const ours = this.destination.read(file);
      if ((ours === undefined ? undefined : hashOf(ours)) === base) continue;
      const message = "This file was changed while the update ran, so nothing was updated.";
      fail({ code: "edit", file, message, hint: "Run the update again." });
    }
  }

  /**
   * Takes one file unless that would lose the owner's work. `key` identifies its source, such as a post's
   * guid. Returns whether the file will have this text.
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
      this.#planned.set(name, { key, text: detached(text), base });
      return true;
    }
    if (theirs !== base) {
      this.#conflicts.set(`${CACHE_FOLDER}/conflicts/${name}`, detached(text));
      notes.addTask("conflict", name);
    }
    return false;
  }
}
