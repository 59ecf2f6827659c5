import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { EditorProblem, Facts, Section } from "../../../src/editor/protocol.js";
import { type Data, isBlank, readAt, writeAt } from "../../../src/schema/values/data.js";
import type { KeyPath } from "../../../src/schema/values/source.js";
import type { Editing } from "./use-editing.js";

/** What each control of a form can use. */
export interface Form extends Editing {
  readonly data: Data;
  readonly section: Section | undefined;
  readonly facts: Facts;
  /** Uploads a file for the post, and returns the link to it. The post itself is not saved. */
  upload(file: File): Promise<string>;
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
  return useContext(FormContext) as Form;
}

/** One place in the front matter that an input reads and writes. */
export interface Slot {
  readonly path: KeyPath;
  readonly value: unknown;
  /** True if a translation is using its original's value, false if it overrides it, undefined if there is none to use. */
  readonly isInherited?: boolean;
  set(value: unknown): void;
}

/** `originalPath` is where the original has this value. Give it only for values that translations inherit. */
export function slotAt(form: Form, path: KeyPath, originalPath?: KeyPath): Slot {
  const own = readAt(form.data, path);
  const inherited = originalPath && readAt(form.opened.original?.data, originalPath);
  const saved = readAt(form.opened.data, path);
  const isInherited = isBlank(inherited) ? undefined : own === undefined;

  /**
   * If the file never had this key, emptying the input removes the key again. The exception is a translation, which
   * needs an empty key to override its original's value.
   */
  function toWrite(value: unknown): unknown {
    if (value === undefined || !isBlank(value)) return value;
    if (isBlank(saved) && (isInherited === undefined || saved !== undefined)) return saved;
    return Array.isArray(value) ? value : null;
  }

  function write(data: Data | null, value: unknown): Data {
    const written = writeAt(data ?? {}, path, toWrite(value));
    const block = path.slice(0, -1);
    const isLeftEmpty = block.length > 0 && JSON.stringify(readAt(written, block)) === "{}";
    if (!isLeftEmpty) return written;
    // Remove an emptied block such as `seo:`, unless the file already had it empty.
    const savedBlock = readAt(form.opened.data, block);
    return writeAt(written, block, isBlank(savedBlock) ? savedBlock : undefined);
  }

  return {
    path,
    value: isInherited ? inherited : own,
    isInherited,
    set: (value) => form.change(({ data }) => ({ data: write(data, value) })),
  };
}

/** The slot for one key of a group's row, or for one item of a list. */
export function slotIn(outer: Slot, step: string | number): Slot {
  const value = readAt(outer.value, [step]);
  const emptied = typeof step === "string" && value === undefined ? undefined : null;
  return {
    path: [...outer.path, step],
    value,
    set: (inner) => outer.set(writeAt(outer.value, [step], inner === "" ? emptied : inner)),
  };
}

/** A path as text for comparing prefixes. `fields.price` and `price` are the same field. */
function comparablePath(path: KeyPath): string {
  const steps = path.length > 1 && (path[0] === "fields" || path[0] === "terms") ? path.slice(1) : path;
  return `${steps.join("\n").toLowerCase()}\n`;
}

/** Whether a problem concerns the value at `path`, or something inside it. */
export function isAbout({ keys }: EditorProblem, path: KeyPath): boolean {
  return keys !== undefined && comparablePath(keys).startsWith(comparablePath(path));
}

/** Any front matter value as the text of an input. */
export function inputText(value: unknown): string {
  return typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
}

/** Typed text as a number, unless converting would change it: `19.90` stays text and keeps its zero. */
export function numberOrText(text: string): number | string {
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}
