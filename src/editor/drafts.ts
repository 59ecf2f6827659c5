import { posix } from "node:path";
import { makeChange } from "../changes/change.js";
import type { Data } from "../changes/data.js";
import { isSame, readAt } from "../changes/data.js";
import { folderFor, markedName } from "../changes/naming.js";
import { SiteIndex } from "../changes/site-index.js";
import { splice } from "../changes/splice/splice.js";
import type { TermNode } from "../resolve/model/term.js";
import type { Snapshot } from "../site/snapshot.js";
import { fileOf, fileStem, isSourceName, parseFileName } from "../sources/content/file-names.js";
import { slugOf } from "../sources/content/slugify.js";
import { unique } from "../support/collections.js";
import { fail, Problems } from "../support/diagnostics/diagnostic.js";
import { type Desk, editionOf, nameIn, refuse } from "./desk.js";
import { factsOf, textOf } from "./facts.js";
import { versionOf } from "./open.js";
import type { Address, Answer, Draft, Text } from "./protocol.js";

function termDescribedBy(desk: Desk, { new: taxonomy = "", term, language }: Address): TermNode | undefined {
  return term ? editionOf(desk, language).vocabularies.get(taxonomy)?.find(term)[0] : undefined;
}

/** A file's name loses a leading date, so such a title needs its slug written out. */
function withSlug(data: Data): Data {
  const slug = slugOf(String(readAt(data, ["title"]) ?? ""));
  return readAt(data, ["slug"]) || parseFileName(`${slug}.md`).stem === slug ? data : { ...data, slug };
}

/** A translation goes beside its original, a post into its parent's folder or its type's, and a term into `terms/`. */
function nameForNew(desk: Desk, { address, data }: Draft): string {
  const site = editionOf(desk, address.language);
  const original =
    address.translates && desk.index.files().get(nameIn(address.translates))?.entry?.translation?.plainName;
  if (original) return markedName(site, original.replace(/\.html$/, ".md"));
  const type = site.config.postTypes[address.new ?? ""];
  const [parent] = site.finder.find({
    reference: String(readAt(data, ["parent"]) ?? ""),
    types: type?.parentTypes ?? [],
  });
  const term = termDescribedBy(desk, address);
  const folder = type ? folderFor(site, type, parent) : `terms/${fileStem(address.new ?? "")}`;
  const stem = fileStem(
    String(term?.slug ?? (readAt(data, ["slug"]) || readAt(data, ["title"]) || "untitled")),
  );
  // A namesake in another language would become its translation.
  const taken = new Set(desk.index.entries.map(({ folder: own }) => own));
  const isTaken = (name: string): boolean =>
    taken.has(name) || desk.folder.has(markedName(site, `${name}.md`));
  return markedName(
    site,
    `${desk.folder.freeName((suffix) => posix.join(folder, stem + suffix), isTaken)}.md`,
  );
}

function toFile(desk: Desk, draft: Draft): { name: string; text: string } {
  const { address, base, body } = draft;
  const data = draft.data && address.new && !address.translates ? withSlug(draft.data) : draft.data;
  const name = address.file === undefined ? nameForNew(desk, draft) : nameIn(address.file);
  if (!isSourceName(name) || desk.index.files().get(name)?.isAttachment)
    refuse(`${fileOf(name)} is no post or term.`);
  return { name, text: data ? splice(fileOf(name), base, { data, body }) : body };
}

/** Resolves the site with an unsaved text, and renders its page. `keep` gets that site, for the page's images. */
export async function tryOut(
  desk: Desk,
  draft: Draft,
  keep: (snapshot: Snapshot) => void,
): Promise<Answer<"tryOut">> {
  const { name, text } = toFile(desk, draft);
  const loaded = await desk.load({ unsaved: { texts: new Map([[name, text]]) } });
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
  const hasCause = facts.remarks.some(({ severity }) => severity === "error");
  const known = new Set(desk.present.problems.errors.map(({ message }) => message));
  const clashes = problems.errors.filter(
    ({ code, file, message }) => code === "url-conflict" && file !== fileOf(name) && !known.has(message),
  );
  const elsewhere = [
    ...clashes.map((clash) => ({ ...clash, keys: ["slug"] })),
    ...(hasCause ? [] : failures.all),
  ];
  return { html, facts: { ...facts, remarks: [...facts.remarks, ...elsewhere] } };
}

/** Undefined where both sides have changed the body, or one key, in different ways. */
function combine(file: string, mine: Draft, theirText: string): Text | undefined {
  const [base, theirs] = [textOf(file, mine.base), textOf(file, theirText)];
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
function assertScheduled({ site }: Desk, { data }: Draft, before: Text): void {
  const isChosen = readAt(data, ["status"]) === "future" && readAt(before.data, ["status"]) !== "future";
  const date = isChosen
    ? site.dates.read(String(readAt(data, ["publishDate"]) ?? readAt(data, ["date"])))
    : undefined;
  if (date !== undefined && !(date instanceof Date && date.getTime() > Date.now()))
    refuse("It is scheduled, but has no date in the future.", "Give it one, or choose another status.");
}

export async function save(desk: Desk, draft: Draft): Promise<Answer<"save">> {
  if (draft.address.file === undefined && !String(readAt(draft.data, ["title"]) ?? "").trim())
    fail({ code: "title", message: "It has no title yet.", hint: "Give it one, which also names its file." });
  const { name, text } = toFile(desk, draft);
  const file = fileOf(name);
  const theirs = desk.folder.textOf(name);
  if (theirs === text) return { file, updated: [] };
  if (versionOf(theirs) !== draft.version) {
    const combined = theirs === undefined ? undefined : combine(file, draft, theirs);
    return { conflict: { mine: text, theirs, version: versionOf(theirs), combined } };
  }
  assertScheduled(desk, draft, textOf(file, theirs ?? ""));
  const term = termDescribedBy(desk, draft.address);
  const updated = await makeChange(desk, {
    texts: new Map([[name, text]]),
    described: term && new Map([[term, name]]),
  });
  return { file, updated: updated.map(fileOf) };
}
