import {
  chmodSync,
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { fail } from "../../diagnostics/diagnostic.js";
import { digest } from "../cache.js";
import { readText } from "../decode.js";
import { moveFile, partialCopyOf } from "../move.js";
import { parentFolder } from "../paths.js";
import { renameWithRetries } from "../rename.js";
import {
  DONE_JOURNAL,
  formatSteps,
  isPresent,
  KEPT_FOLDER,
  OPEN_JOURNAL,
  parseSteps,
  pathWithin,
  STEPS_FILE,
  type Step,
} from "./format.js";
import type { ChangeLock } from "./lock.js";

const MARKER = /^at-(\d+)$/;
const IGNORE_FILE = ".gitignore";

/** A file that the author changed after the interruption, and that undoing therefore left alone. */
export interface Conflict {
  readonly name: string;
  /** Where the other version of the file was put, if there is one. */
  readonly keptAs?: string;
}

/** The hash of a file's bytes. Undefined for anything but a plain file. */
export function hashOfFile(file: string): string | undefined {
  return isPresent(file) && lstatSync(file).isFile() ? digest(readFileSync(file)) : undefined;
}

function hideFromGit(folder: string): void {
  writeFileSync(path.join(folder, IGNORE_FILE), "*\n");
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch {
    return !isPresent(folder);
  }
}

function removeJournal(folder: string): void {
  // Remove `.gitignore` last, so that git never sees the other files.
  for (const name of readdirSync(folder))
    if (name !== IGNORE_FILE) rmSync(path.join(folder, name), { recursive: true });
  rmSync(folder, { recursive: true });
}

function failUnreadable(folder: string): never {
  return fail({
    code: "journal",
    file: `${path.basename(folder)}/${STEPS_FILE}`,
    message:
      "An interrupted change cannot be undone: its journal is damaged, or comes from a newer Typecase.",
    hint: `Use the Typecase that began the change. Or check the site's files yourself, and delete ${path.basename(folder)}/.`,
  });
}

function namesIn(folder: string): string[] {
  return lstatSync(folder).isDirectory() ? readdirSync(folder) : failUnreadable(folder);
}

/**
 * Applies a list of steps so that they can be undone from any point. The journal's folder holds each step's new and old
 * file, and a marker whose name says which step is under way. Undoing only renames and deletes, so it works on a full
 * disk. docs/development.md describes the format.
 */
export class Journal {
  readonly #folder: string;
  #marked = 0;

  constructor(
    private readonly root: string,
    private readonly lock: ChangeLock,
  ) {
    this.#folder = path.join(root, OPEN_JOURNAL);
  }

  open(): void {
    mkdirSync(this.#folder);
    hideFromGit(this.#folder);
  }

  /** Stores the bytes that step `index` will write. */
  stage(index: number, data: string | Uint8Array, mode: number | undefined): void {
    this.lock.renew();
    writeFileSync(this.#newFile(index), data, { mode });
    if (mode !== undefined) chmodSync(this.#newFile(index), mode);
  }

  /** Applies the steps, and commits. Call `finish` next, or `undo` if this throws. */
  apply(steps: readonly Step[]): void {
    writeFileSync(path.join(this.#folder, STEPS_FILE), formatSteps(steps));
    writeFileSync(this.#marker(0), "");
    for (const [index, step] of steps.entries()) {
      this.#mark(index);
      this.#applyStep(step, index);
    }
    renameWithRetries(this.#folder, path.join(this.root, DONE_JOURNAL));
  }

  /** Removes the folders that a committed change left empty, and then its journal. */
  finish(): void {
    const folder = path.join(this.root, DONE_JOURNAL);
    const text = namesIn(folder).includes(STEPS_FILE) && readText(path.join(folder, STEPS_FILE));
    for (const { kind, name } of parseSteps(text || "") ?? []) {
      if (kind !== "rename" && kind !== "delete") continue;
      // A folder at the top, such as `content/`, stays even if it is empty.
      let parent = parentFolder(name);
      while (parent.includes("/") && removeIfEmpty(pathWithin(this.root, parent)))
        parent = parentFolder(parent);
    }
    removeJournal(folder);
  }

  /** Undoes the steps that were applied, last first, and removes the journal. May itself be interrupted and repeated. */
  undo(): Conflict[] {
    const names = namesIn(this.#folder);
    const marker = names.find((name) => MARKER.test(name));
    const steps = parseSteps(readText(path.join(this.#folder, STEPS_FILE)) ?? "");
    const conflicts: Conflict[] = [];
    if (marker) {
      this.#marked = Number(marker.replace(MARKER, "$1"));
      const begun = steps?.slice(0, this.#marked + 1) ?? failUnreadable(this.#folder);
      for (const [index, step] of [...begun.entries()].reverse()) {
        this.#mark(index);
        const conflict = this.#undoStep(step, index);
        if (conflict) conflicts.push(conflict);
      }
      rmSync(this.#marker(this.#marked));
    } else if (!steps && isWholeJson(path.join(this.#folder, STEPS_FILE))) {
      // Another version may record its progress in another way, so its old files could still be needed.
      failUnreadable(this.#folder);
    }
    removeJournal(this.#folder);
    return conflicts;
  }

  #applyStep(step: Step, index: number): void {
    const file = path.join(this.root, step.name);
    if (step.kind === "folder") mkdirSync(file);
    else if (step.kind === "delete") moveFile(file, this.#oldFile(index));
    else if (step.kind === "rename") moveFile(file, path.join(this.root, step.to));
    else {
      if (step.before) backUp(file, this.#oldFile(index));
      moveFile(this.#newFile(index), file);
    }
  }

  #undoStep(step: Step, index: number): Conflict | undefined {
    const { name } = step;
    const file = pathWithin(this.root, name);
    if (step.kind === "folder") return void removeIfEmpty(file);
    const other = step.kind === "rename" ? pathWithin(this.root, step.to) : this.#oldFile(index);
    for (const copy of [file, other].map(partialCopyOf)) if (isPresent(copy)) rmSync(copy);
    if (step.kind !== "write") return this.#moveBack(other, name);

    const present = hashOfFile(file);
    if (present === step.after) {
      if (!step.before) rmSync(file);
      else if (isPresent(other)) moveFile(other, file);
      return undefined;
    }
    const wasWritten = !isPresent(this.#newFile(index));
    if (present === step.before || !wasWritten) return undefined;
    return { name, keptAs: isPresent(other) ? this.#keep(other, name) : undefined };
  }

  /** Returns a renamed or deleted file to its name, unless the author has put another there. */
  #moveBack(moved: string, name: string): Conflict | undefined {
    if (!isPresent(moved)) return undefined;
    const file = pathWithin(this.root, name);
    if (!isPresent(file)) {
      if (!isPresent(path.dirname(file))) mkdirSync(path.dirname(file), { recursive: true });
      return void moveFile(moved, file);
    }
    const hash = hashOfFile(file);
    if (hash && hash === hashOfFile(moved)) return void rmSync(moved);
    return { name, keptAs: this.#keep(moved, name) };
  }

  /** Moves a version of the file `name` to where it is neither lost nor published. Returns its new name. */
  #keep(version: string, name: string): string {
    let number = 1;
    while (isPresent(path.join(this.root, KEPT_FOLDER, String(number), name))) number++;
    const keptAs = `${KEPT_FOLDER}/${number}/${name}`;
    const file = pathWithin(this.root, keptAs);
    mkdirSync(path.dirname(file), { recursive: true });
    const ignoreFile = pathWithin(this.root, `${KEPT_FOLDER}/${IGNORE_FILE}`);
    rmSync(ignoreFile, { force: true });
    hideFromGit(path.dirname(ignoreFile));
    moveFile(version, file);
    return keptAs;
  }

  #mark(index: number): void {
    this.lock.renew();
    if (index !== this.#marked) renameWithRetries(this.#marker(this.#marked), this.#marker(index));
    this.#marked = index;
  }

  #marker(index: number): string {
    return path.join(this.#folder, `at-${index}`);
  }

  #newFile(index: number): string {
    return path.join(this.#folder, `${index}.new`);
  }

  #oldFile(index: number): string {
    return path.join(this.#folder, `${index}.old`);
  }
}

/** Keeps a file's bytes under a second name. A hard link takes no space, but not every file system has them. */
function backUp(file: string, backup: string): void {
  try {
    linkSync(file, backup);
  } catch {
    copyFileSync(file, backup);
  }
}

function isWholeJson(file: string): boolean {
  try {
    JSON.parse(readText(file) ?? "");
    return true;
  } catch {
    return false;
  }
}
