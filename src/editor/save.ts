import { makeChange } from "../changes/change.js";
import { withTranslationStatuses } from "../changes/translation-status.js";
import { readAt } from "../schema/values/data.js";
import { fileOf } from "../sources/content/file-names.js";
import { SiteError } from "../support/diagnostics/diagnostic.js";
import type { EditorContext } from "./context.js";
import { parseText } from "./facts.js";
import { resumeForm, withReceipt } from "./first-save.js";
import { formToFile, termWithoutFile } from "./form-file.js";
import { mergeEdits } from "./merge-edits.js";
import { fileHash } from "./open.js";
import { refusingPlainly } from "./plain-problems.js";
import type { CallResult, Conflict, FormState, ParsedText, Report } from "./protocol.js";
import { describeNewTerms, NOTHING_CHANGED, reportOf } from "./report.js";
import { adoptUploads } from "./waiting-uploads.js";

/** Refuses a save, with a message that the form shows at the control of `key`. */
function refuseAt(key: string, message: string, hint: string): never {
  const problem = { severity: "error", code: "editor", message, hint, keys: [key] } as const;
  throw new SiteError([problem]);
}

/** Refuses the status "Scheduled" without a future date, which would publish the post at once. */
function assertScheduled({ site, index }: EditorContext, name: string, { data }: FormState): void {
  const entry = index.files().get(name)?.entry;
  if (readAt(data, ["status"]) !== "future" || entry?.status === "future") return;
  const written = readAt(data, ["publishDate"]) ?? readAt(data, ["date"]);
  const original = entry?.translation?.original;
  const inherited = original?.kind === "post" ? original.publishAt : undefined;
  const date = written ? site.dates.read(String(written)) : inherited;
  if (!(date instanceof Date && date.getTime() > Date.now()))
    refuseAt(
      "date",
      "It is scheduled, but has no date in the future.",
      "Give it one, or choose another status.",
    );
}

/** Merges the form's edits with the changes on disk. Returns undefined if they overlap. */
function mergeWithDisk(
  file: string,
  mine: FormState,
  theirs: ParsedText,
  unit: "lines" | "words",
): ParsedText | undefined {
  // If the form holds a restored revision, `base` is that revision, and not the text that both sides started from.
  if (fileHash(mine.base) !== mine.hash) return undefined;
  const merged = mergeEdits({ base: parseText(file, mine.base), mine, theirs }, unit);
  return merged && { ...merged, base: theirs.base };
}

function conflictOf(context: EditorContext, file: string, form: FormState, onDisk?: ParsedText): Conflict {
  return {
    file,
    mine: formToFile(context, form).text,
    theirs: onDisk?.base,
    hash: fileHash(onDisk?.base),
    onDisk,
    combined: onDisk && mergeWithDisk(file, form, onDisk, "words"),
  };
}

async function write(context: EditorContext, form: FormState, renames: Map<string, string>): Promise<Report> {
  const { name, text } = formToFile(context, form);
  if (text === context.folder.readText(name)) return NOTHING_CHANGED;
  assertScheduled(context, name, form);
  const term = termWithoutFile(context, form.address);
  const change = withTranslationStatuses(context.index, {
    texts: new Map([[name, text]]),
    renames,
    newTermFiles: term && new Map([[term, name]]),
  });
  const create = (): ReturnType<typeof makeChange> =>
    withReceipt(context, form, { name, text: change.texts.get(name) ?? text }, () =>
      makeChange(context, change),
    );
  const result = await refusingPlainly(context, change.texts, name, create);
  return reportOf({ ...result, notes: [...describeNewTerms(result), ...result.notes] });
}

/**
 * Writes a form to its file. Changes made on disk meanwhile are merged in. If they overlap the form's edits, returns a
 * conflict instead.
 */
export async function save(context: EditorContext, sent: FormState): Promise<CallResult<"save">> {
  if (sent.address.file === undefined && !String(readAt(sent.data, ["title"]) ?? "").trim())
    refuseAt("title", "It has no title yet.", "Give it one, which also names its file.");
  const resumed = resumeForm(context, sent);
  const { name } = formToFile(context, resumed);
  const { form, renames } = adoptUploads(context, resumed, name);
  const file = fileOf(name);
  const theirs = context.folder.readText(name);
  if (fileHash(theirs) === form.hash || theirs === formToFile(context, form).text)
    return { file, report: await write(context, form, renames), isMerged: false };
  const onDisk = theirs === undefined ? undefined : parseText(file, theirs);
  const merged = onDisk && mergeWithDisk(file, form, onDisk, "lines");
  if (!merged) return { conflict: conflictOf(context, file, form, onDisk) };
  return { file, report: await write(context, { ...form, ...merged }, renames), isMerged: true };
}
