import { lstatSync } from "node:fs";
import path from "node:path";
import { isRecord } from "../../collections.js";
import { fail } from "../../diagnostics/diagnostic.js";
import { isInside, realPath } from "../paths.js";

/** The journal's folder while a change can still be undone. */
export const OPEN_JOURNAL = ".typecase-change";
/** The journal's folder once every step is done. The rename to this name is the commit. */
export const DONE_JOURNAL = ".typecase-change-done";
/** Where recovery puts a version of a file whose place the author has taken since. */
export const KEPT_FOLDER = ".typecase-kept";
export const STEPS_FILE = "steps.json";
const VERSION = 1;

/** One step of a change. Names are relative to the site's root. `before` and `after` are hashes of a file's bytes. */
export type Step =
  | { readonly kind: "folder"; readonly name: string }
  | { readonly kind: "delete"; readonly name: string }
  | { readonly kind: "rename"; readonly name: string; readonly to: string }
  | { readonly kind: "write"; readonly name: string; readonly before?: string; readonly after: string };

/** Unlike `existsSync`, true for a broken symbolic link too. */
export function isPresent(file: string): boolean {
  try {
    return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** Whether a change is being applied to the site, or was interrupted. */
export function hasJournal(root: string): boolean {
  return [OPEN_JOURNAL, DONE_JOURNAL].some((name) => isPresent(path.join(root, name)));
}

/**
 * The absolute path of a step's file. Throws if that lies outside the site or in git's own folder: a journal may have
 * come with a downloaded site, and a folder may have become a symbolic link since the journal was written.
 */
export function pathWithin(root: string, name: string): string {
  const file = path.resolve(root, name);
  const real = path.join(realPath(path.dirname(file)), path.basename(file));
  const isGits = path.relative(root, real).toLowerCase().split(path.sep).includes(".git");
  if (real !== root && isInside(root, real) && !isGits) return real;
  return fail({
    code: "outside-site",
    message: `"${name}" cannot be changed, because it is not one of the site's own files.`,
    hint: `Remove any symbolic link that leads out of the site. If ${OPEN_JOURNAL}/ came from someone else, delete it.`,
  });
}

export function formatSteps(steps: readonly Step[]): string {
  return `${JSON.stringify({ version: VERSION, steps })}\n`;
}

function isStep(step: unknown): step is Step {
  if (!isRecord(step) || typeof step.name !== "string") return false;
  if (step.kind === "rename") return typeof step.to === "string";
  if (step.kind === "write") return typeof step.after === "string";
  return step.kind === "folder" || step.kind === "delete";
}

/** Returns undefined if the text is damaged or of another version. */
export function parseSteps(text: string): Step[] | undefined {
  try {
    const { version, steps } = JSON.parse(text);
    return version === VERSION && Array.isArray(steps) && steps.every(isStep) ? steps : undefined;
  } catch {
    return undefined;
  }
}
