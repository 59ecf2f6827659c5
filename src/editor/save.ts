import { makeChange } from "../changes/change.js";
import { isSame, readAt } from "../schema/values/data.js";
import { fileOf } from "../sources/content/file-names.js";
import { unique } from "../support/collections.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { type EditorContext, refuse } from "./context.js";
import { parseText } from "./facts.js";
import { formToFile, termWithoutFile } from "./form-file.js";
import { fileHash } from "./open.js";
import type { CallResult, FormState, ParsedText } from "./protocol.js";
import { NOTHING_CHANGED, reportOf } from "./report.js";

/**
 * Merges the form's edits with the changes on disk, key by key. Returns undefined if both sides have changed
 * the body, or the same key, in different ways.
 */
function mergeEdits(file: string, mine: FormState, theirText: string): ParsedText | undefined {
  const [base, theirs] = [parseText(file, mine.base), parseText(file, theirText)];
  if (!base.data || !theirs.data || !mine.data) return undefined;
  let clashes = false;
  function pick<T>(before: T, own: T, other: T): T {
    if (isSame([before], [own]) && (before === undefined) === (own === undefined)) return other;
    clashes ||= !isSame(before, other) && !isSame(own, other);
    return own;
  }
  const keys = unique([theirs.data, mine.data].flatMap(Object.keys));
  const values = keys.map(
    (key) => [key, pick(base.data?.[key], mine.data?.[key], theirs.data?.[key])] as const,
  );
  const body = pick(base.body, mine.body, theirs.body);
  return clashes
    ? undefined
    : { base: theirText, data: Object.fromEntries(values.filter(([, value]) => value !== undefined)), body };
}

/** Refuses the status "Scheduled" without a future date, which would publish the post at once. */
function assertScheduled({ site }: EditorContext, { data }: FormState, before: ParsedText): void {
  const isChosen = readAt(data, ["status"]) === "future" && readAt(before.data, ["status"]) !== "future";
  const date = isChosen
    ? site.dates.read(String(readAt(data, ["publishDate"]) ?? readAt(data, ["date"])))
    : undefined;
  if (date !== undefined && !(date instanceof Date && date.getTime() > Date.now()))
    refuse("It is scheduled, but has no date in the future.", "Give it one, or choose another status.");
}

/** Writes a form to its file. If the file has changed on disk meanwhile, returns a conflict instead. */
export async function save(context: EditorContext, form: FormState): Promise<CallResult<"save">> {
  if (form.address.file === undefined && !String(readAt(form.data, ["title"]) ?? "").trim())
    fail({ code: "title", message: "It has no title yet.", hint: "Give it one, which also names its file." });
  const { name, text } = formToFile(context, form);
  const file = fileOf(name);
  const theirs = context.folder.readText(name);
  if (theirs === text) return { file, report: NOTHING_CHANGED };
  if (fileHash(theirs) !== form.hash) {
    const combined = theirs === undefined ? undefined : mergeEdits(file, form, theirs);
    return { conflict: { mine: text, theirs, hash: fileHash(theirs), combined } };
  }
  assertScheduled(context, form, parseText(file, theirs ?? ""));
  const term = termWithoutFile(context, form.address);
  const result = await makeChange(context, {
    texts: new Map([[name, text]]),
    newTermFiles: term && new Map([[term, name]]),
  });
  return { file, report: reportOf(result) };
}
