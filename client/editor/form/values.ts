import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { type Data, isBlank, type Path, readAt, writeAt } from "../../../src/changes/data.js";
import type { EditorProblem, Facts, Section } from "../../../src/editor/protocol.js";
import type { Editing } from "./use-editing.js";

/** What each control of a form can use. */
export interface Form extends Editing {
  readonly data: Data;
  readonly section: Section | undefined;
  readonly facts: Facts;
  /** Saves a file beside the post, and gives the way to it. */
  upload(file: File): Promise<string>;
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
  return useContext(FormContext) as Form;
}

/** One value of the front matter. */
export interface Slot {
  readonly path: Path;
  readonly value: unknown;
  /** For a value that a translation may take from its original: whether it does. */
  readonly isInherited?: boolean;
  set(value: unknown): void;
}

/** `originalPath` is given for a value that translations take from their original. */
export function slotAt(form: Form, path: Path, originalPath?: Path): Slot {
  const own = readAt(form.data, path);
  const lent = originalPath && readAt(form.opened.original?.data, originalPath);
  const saved = readAt(form.opened.data, path);
  const isInherited = isBlank(lent) ? undefined : own === undefined;

  /** Emptying leaves no trace of a key that the file never had, unless that is how it overrules its original. */
  function toWrite(value: unknown): unknown {
    if (value === undefined || !isBlank(value)) return value;
    if (isBlank(saved) && (isInherited === undefined || saved !== undefined)) return saved;
    return Array.isArray(value) ? value : null;
  }

  function write(data: Data | null, value: unknown): Data {
    const written = writeAt(data ?? {}, path, toWrite(value));
    const block = path.slice(0, -1);
    const isLeftEmpty = block.length > 0 && JSON.stringify(readAt(written, block)) === "{}";
    return isLeftEmpty
      ? writeAt(
          written,
          block,
          isBlank(readAt(form.opened.data, block)) ? readAt(form.opened.data, block) : undefined,
        )
      : written;
  }

  return {
    path,
    value: isInherited ? lent : own,
    isInherited,
    set: (value) => form.change(({ data }) => ({ data: write(data, value) })),
  };
}

/** A key of a row, or an item of a list. */
export function slotIn(outer: Slot, step: string | number): Slot {
  const value = readAt(outer.value, [step]);
  const emptied = typeof step === "string" && value === undefined ? undefined : null;
  return {
    path: [...outer.path, step],
    value,
    set: (inner) => outer.set(writeAt(outer.value, [step], inner === "" ? emptied : inner)),
  };
}

function plain(path: Path): string {
  const steps = path.length > 1 && (path[0] === "fields" || path[0] === "terms") ? path.slice(1) : path;
  return `${steps.join("\n").toLowerCase()}\n`;
}

export function isAbout({ keys }: EditorProblem, path: Path): boolean {
  return keys !== undefined && plain(keys).startsWith(plain(path));
}

export function inputText(value: unknown): string {
  return typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
}

/** A number where that loses nothing, so that `19.90` keeps its zero. */
export function numberOrText(text: string): number | string {
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}
