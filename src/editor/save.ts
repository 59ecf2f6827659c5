import { posix } from "node:path";
import { makeChange } from "../changes/change.js";
import type { Data } from "../changes/data.js";
import { isSame, readAt } from "../changes/data.js";
import { folderForNewPost, withLanguageMark } from "../changes/naming.js";
import { SiteIndex } from "../changes/site-index.js";
import { splice } from "../changes/splice/splice.js";
import type { TermNode } from "../resolve/model/term.js";
import type { Snapshot } from "../site/snapshot.js";
import { fileOf, fileStem, isSourceName, parseFileName } from "../sources/content/file-names.js";
import { slugOf } from "../sources/content/slugify.js";
import { unique } from "../support/collections.js";
import { fail, Problems } from "../support/diagnostics/diagnostic.js";
import { type EditorContext, editionFor, refuse, toContentName } from "./context.js";
import { factsOf, parseText } from "./facts.js";
import { fileHash } from "./open.js";
import type { CallResult, FormAddress, FormState, ParsedText } from "./protocol.js";

function termDescribedBy(
  context: EditorContext,
  { new: taxonomy = "", term, language }: FormAddress,
): TermNode | undefined {
  return term ? editionFor(context, language).vocabularies.get(taxonomy)?.find(term)[0] : undefined;
}

/** A file's name loses a leading date, so such a title needs its slug written out. */
function withSlug(data: Data): Data {
  const slug = slugOf(String(readAt(data, ["title"]) ?? ""));
  return readAt(data, ["slug"]) || parseFileName(`${slug}.md`).stem === slug ? data : { ...data, slug };
}

/** A translation goes beside its original, a post into its parent's folder or its type's, and a term into `terms/`. */
function nameForNew(context: EditorContext, { address, data }: FormState): string {
  const site = editionFor(context, address.language);
  const original =
    address.translates &&
    context.index.files().get(toContentName(address.translates))?.entry?.translation?.plainName;
  if (original) return withLanguageMark(site, original.replace(/\.html$/, ".md"));
  const type = site.config.postTypes[address.new ?? ""];
  const [parent] = site.finder.find({
    reference: String(readAt(data, ["parent"]) ?? ""),
    types: type?.parentTypes ?? [],
  });
  const term = termDescribedBy(context, address);
  const folder = type ? folderForNewPost(site, type, parent) : `terms/${fileStem(address.new ?? "")}`;
  const stem = fileStem(
    String(term?.slug ?? (readAt(data, ["slug"]) || readAt(data, ["title"]) || "untitled")),
  );
  // A namesake in another language would become its translation.
  const taken = new Set(context.index.entries.map(({ folder: own }) => own));
  const isTaken = (name: string): boolean =>
    taken.has(name) || context.folder.has(withLanguageMark(site, `${name}.md`));
  return withLanguageMark(
    site,
    `${context.folder.freeName((suffix) => posix.join(folder, stem + suffix), isTaken)}.md`,
  );
}

function toFile(context: EditorContext, form: FormState): { name: string; text: string } {
  const { address, base, body } = form;
  const data = form.data && address.new && !address.translates ? withSlug(form.data) : form.data;
  const name = address.file === undefined ? nameForNew(context, form) : toContentName(address.file);
  if (!isSourceName(name) || context.index.files().get(name)?.isAttachment)
    refuse(`${fileOf(name)} is no post or term.`);
  return { name, text: data ? splice(fileOf(name), base, { data, body }) : body };
}

/** Resolves the site with an unsaved text, and renders its page. `keep` gets that site, for the page's images. */
export async function previewForm(
  context: EditorContext,
  form: FormState,
  keep: (snapshot: Snapshot) => void,
): Promise<CallResult<"preview">> {
  const { name, text } = toFile(context, form);
  const loaded = await context.load({ unsaved: { texts: new Map([[name, text]]) } });
  const { snapshot, problems } = loaded;
  const path = SiteIndex.of(snapshot.plan).items().get(name)?.path;
  const route = path === undefined ? undefined : snapshot.plan.routes.get(path);
  let html: string | undefined;
  const failures = new Problems();
  try {
    await snapshot.convert();
    html = route && String(await snapshot.renderer.render(route));
    keep(snapshot);
  } catch (error) {
    failures.recover(error);
  }
  const facts = factsOf(loaded, name);
  // A template that fails on a faulty post is only an echo.
  const hasCause = facts.problems.some(({ severity }) => severity === "error");
  const known = new Set(context.current.problems.errors.map(({ message }) => message));
  const clashes = problems.errors.filter(
    ({ code, file, message }) => code === "url-conflict" && file !== fileOf(name) && !known.has(message),
  );
  const elsewhere = [
    ...clashes.map((clash) => ({ ...clash, keys: ["slug"] })),
    ...(hasCause ? [] : failures.all),
  ];
  return { html, facts: { ...facts, problems: [...facts.problems, ...elsewhere] } };
}

/** Undefined where both sides have changed the body, or one key, in different ways. */
function combine(file: string, mine: FormState, theirText: string): ParsedText | undefined {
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

/** With a date that has passed, choosing "Scheduled" would publish it at once. */
function assertScheduled({ site }: EditorContext, { data }: FormState, before: ParsedText): void {
  const isChosen = readAt(data, ["status"]) === "future" && readAt(before.data, ["status"]) !== "future";
  const date = isChosen
    ? site.dates.read(String(readAt(data, ["publishDate"]) ?? readAt(data, ["date"])))
    : undefined;
  if (date !== undefined && !(date instanceof Date && date.getTime() > Date.now()))
    refuse("It is scheduled, but has no date in the future.", "Give it one, or choose another status.");
}

export async function save(context: EditorContext, form: FormState): Promise<CallResult<"save">> {
  if (form.address.file === undefined && !String(readAt(form.data, ["title"]) ?? "").trim())
    fail({ code: "title", message: "It has no title yet.", hint: "Give it one, which also names its file." });
  const { name, text } = toFile(context, form);
  const file = fileOf(name);
  const theirs = context.folder.readText(name);
  if (theirs === text) return { file, updated: [] };
  if (fileHash(theirs) !== form.hash) {
    const combined = theirs === undefined ? undefined : combine(file, form, theirs);
    return { conflict: { mine: text, theirs, hash: fileHash(theirs), combined } };
  }
  assertScheduled(context, form, parseText(file, theirs ?? ""));
  const term = termDescribedBy(context, form.address);
  const updated = await makeChange(context, {
    texts: new Map([[name, text]]),
    newTermFiles: term && new Map([[term, name]]),
  });
  return { file, updated: updated.map(fileOf) };
}
