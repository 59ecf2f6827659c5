import { statSync } from "node:fs";
import path from "node:path";
import { fail, messageOf, SiteError, systemCode } from "../../diagnostics/diagnostic.js";
import { digest } from "../cache.js";
import { parentFolder, realPath, relativeName } from "../paths.js";
import { hasJournal, isPresent, OPEN_JOURNAL, pathWithin, type Step } from "./format.js";
import { hashOfFile, Journal } from "./journal.js";
import { ChangeLock, failBusy } from "./lock.js";

type Data = string | Uint8Array;

/** Changes to files anywhere under a site's root. Each path is absolute, or relative to that root. */
export interface FileChanges {
  /** The files to delete. A rename or a write may then take such a name. */
  readonly deletions?: Iterable<string>;
  /** Pairs of an old path and a new one, which must be free by then. */
  readonly renames?: Iterable<readonly [from: string, to: string]>;
  /** Files to create or replace, by their paths after the renames. A file keeps its mode, and a link is followed. */
  readonly writes?: Iterable<readonly [file: string, data: Data]>;
}

/** Turns changes into steps, and refuses what cannot be done, before anything is written. */
class StepList {
  readonly steps: Step[] = [];
  readonly data = new Map<Step, Data>();
  /** Whether a name will exist after the steps so far, for the names that those steps touch. */
  readonly #exists = new Map<string, boolean>();

  constructor(
    private readonly root: string,
    { deletions = [], renames = [], writes = [] }: FileChanges,
  ) {
    for (const file of deletions) this.#delete(this.#nameOf(file));
    const moves = [...renames].map(([from, to]) => [this.#nameOf(from), this.#nameOf(to)] as const);
    const origins = new Map(moves.map(([from, to]) => [to, from]));
    const vacated = new Set(origins.values());
    const creations = new Map<string, Data>();
    // Rewrite a file before it moves. A draft that leaves `_drafts/` then never lies elsewhere without its status.
    for (const [file, data] of writes) {
      const name = this.#nameOf(file);
      const origin = origins.get(name) ?? (!vacated.has(name) && this.#has(name) && name);
      if (origin) this.#replace(origin, data);
      else creations.set(name, data);
    }
    for (const [from, to] of moves) this.#rename(from, to);
    for (const [name, data] of creations) {
      this.#makeRoomFor(name);
      this.#write({ kind: "write", name, after: digest(data) }, data);
    }
  }

  #delete(name: string): void {
    if (this.#has(name)) this.steps.push({ kind: "delete", name });
    this.#exists.set(name, false);
  }

  #replace(given: string, data: Data): void {
    const name = this.#nameOf(realPath(path.join(this.root, given)));
    const before = hashOfFile(path.join(this.root, name)) ?? refuse(given, "is missing, or is no plain file");
    const after = digest(data);
    if (after !== before) this.#write({ kind: "write", name, before, after }, data);
  }

  #write(step: Step, data: Data): void {
    this.steps.push(step);
    this.data.set(step, data);
  }

  #rename(name: string, to: string): void {
    if (!this.#has(name)) refuse(name, "is no longer there");
    this.#makeRoomFor(to);
    this.steps.push({ kind: "rename", name, to });
    this.#exists.set(name, false);
  }

  #makeRoomFor(name: string): void {
    if (this.#has(name)) refuse(name, "exists already");
    const folder = parentFolder(name);
    if (folder !== "" && !this.#has(folder)) {
      this.#makeRoomFor(folder);
      this.steps.push({ kind: "folder", name: folder });
    }
    this.#exists.set(name, true);
  }

  #has(name: string): boolean {
    return this.#exists.get(name) ?? isPresent(path.join(this.root, name));
  }

  #nameOf(file: string): string {
    return relativeName(this.root, pathWithin(this.root, file));
  }
}

function refuse(file: string, reason: string): never {
  return fail({ code: "edit", file, message: `Nothing was changed: ${file} ${reason}.`, hint: "Try again." });
}

/** Throws a `SiteError` for a failed system call, and any other error as it is. `outcome` says what state the site is in. */
export function failToChange(error: unknown, outcome: string): never {
  if (error instanceof SiteError || !systemCode(error)) throw error;
  const isFull = ["ENOSPC", "EDQUOT", "EFBIG"].includes(systemCode(error) ?? "");
  return fail({
    code: "cannot-write",
    message: `${isFull ? "The disk is full" : "A file cannot be written"} (${messageOf(error)}). ${outcome}`,
    hint: isFull ? "Free some space, and try again." : "Check the path and its permissions.",
  });
}

/** Returns undefined if another process holds the lock. */
export function tryToLock(root: string): ChangeLock | undefined {
  try {
    return ChangeLock.tryToTake(root);
  } catch (error) {
    return failToChange(
      error,
      hasJournal(root) ? "An interrupted change is still pending." : "Nothing was changed.",
    );
  }
}

function applyOrUndo(root: string, { steps, data }: StepList, lock: ChangeLock): void {
  const journal = new Journal(root, lock);
  try {
    journal.open();
    for (const [index, step] of steps.entries()) {
      if (step.kind !== "write") continue;
      const mode = step.before ? statSync(path.join(root, step.name)).mode : undefined;
      journal.stage(index, data.get(step) as Data, mode);
    }
    journal.apply(steps);
  } catch (error) {
    if (!lock.isIntact) failBusy();
    try {
      if (isPresent(path.join(root, OPEN_JOURNAL))) journal.undo();
    } catch {
      failToChange(error, "The change is pending, and the next command that writes will undo it.");
    }
    failToChange(error, "Nothing was changed.");
  }
  try {
    journal.finish();
  } catch {
    // The change is made. The next command that writes removes what is left of the journal.
  }
}

/**
 * Applies all of the changes or none, even if the process is killed or the disk fills up. Returns the absolute paths of
 * the files that changed. Call it within `withChangeLock` if the changes were computed from the site's files.
 */
export function transact(directory: string, changes: FileChanges): string[] {
  const root = realPath(directory);
  const held = ChangeLock.heldOn(root);
  const lock = held ?? tryToLock(root) ?? failBusy();
  try {
    if (hasJournal(root)) failPending();
    const list = new StepList(root, changes);
    if (list.steps.length > 0) applyOrUndo(root, list, lock);
    const names = list.steps.flatMap((step) => {
      if (step.kind === "folder") return [];
      return step.kind === "rename" ? [step.name, step.to] : step.name;
    });
    return [...new Set(names)].map((name) => path.join(root, name));
  } finally {
    if (!held) lock.release();
  }
}

export function failPending(): never {
  return fail({
    code: "pending-change",
    message: "A change to the site's files is pending: it was interrupted, and may be half done.",
    hint: "Run `typecase lock` or `typecase build`, without --frozen. Either one first finishes or undoes the change.",
  });
}
