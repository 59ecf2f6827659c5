import { posix } from "node:path";
import { PostNode } from "../resolve/model/post.js";
import { TermNode, termNameOf } from "../resolve/model/term.js";
import { ALL_KEYS, pathOfField, reservedNamesOf } from "../schema/keys/lookup.js";
import { withStatus } from "../schema/keys/status.js";
import { pathOfTerms, withNames } from "../schema/keys/terms.js";
import { type Data, isBlank, keyIn, readAt, writeAt } from "../schema/values/data.js";
import { definitionOf, type Entry, type PostEntry, statusContextOf } from "../sources/content/entry.js";
import { dateInNameOf, parseFileName } from "../sources/content/file-names.js";
import { LanguageMarks } from "../sources/content/languages/marks.js";
import { type ChangeContext, contentFolderOf } from "./context.js";
import { withMentions } from "./mentions.js";
import { copyLanguageMark, referenceTo } from "./naming.js";
import type { Change } from "./plan.js";
import { Retargeter } from "./retarget.js";
import { SiteIndex } from "./site-index.js";
import { type Parts, partsOf, splice } from "./splice/splice.js";

/** Front matter keys that identify a post, which a duplicate must not copy. */
const IDENTITY_KEYS = [
  ...ALL_KEYS.flatMap(([, key]) => (key.isUnique ? reservedNamesOf(key) : [])),
  "translationKey",
];
const INHERITED_KEYS = ALL_KEYS.flatMap(([, key]) => (key.inherit === "unless stated" ? key.names : []));

const partsOfEntry = ({ source }: Entry): Parts => partsOf(source.file, source.text);

/** A name that no file or folder has in any language, so that the copy gets no translation, child or attachment. */
function nameOfCopy(context: ChangeContext, index: SiteIndex, entry: Entry): string {
  const marks = new LanguageMarks(index.plan.site.config);
  const plainNames = [...index.files().keys()].map((name) => marks.ofPath(name).plainName);
  const folder = contentFolderOf(context);
  const nameFor = (stem: string): string =>
    copyLanguageMark(entry.name, stem + posix.extname(entry.name), marks);
  const isTaken = (stem: string): boolean =>
    folder.has(nameFor(stem)) ||
    plainNames.some((name) => name.startsWith(`${stem}.`) || name.startsWith(`${stem}/`));
  return nameFor(folder.freeName((suffix) => `${entry.folder || "home"}-copy${suffix}`, isTaken));
}

/** The terms that a translation inherits, by their names in its own language. */
function withInheritedTerms(data: Data, entry: PostEntry, index: SiteIndex): Data {
  const site = index.siteOf(entry);
  return entry.terms.reduce((all, { taxonomy, names, isTaken }) => {
    const inOwnLanguage = (name: string): string => {
      const [original] = index.plan.site.vocabularies.get(taxonomy.name)?.find(name) ?? [];
      const own = original && site.translations.ofTerm(original).find((term) => term.site === site);
      return own ? termNameOf(own) : name;
    };
    const path = pathOfTerms(all, taxonomy.name, Object.keys(entry.type.fields));
    return isTaken ? withNames(all, path, names.map(inOwnLanguage)) : all;
  }, data);
}

/** The keys and fields that a translation inherits, as its original has written them. */
function inheritedData(entry: Entry, own: Data, original: Entry): Data {
  const { data } = partsOfEntry(original);
  const keys = INHERITED_KEYS.filter((key) => keyIn(own, key) === undefined).map((key) => [key]);
  const dates = ["date", "publishDate"].filter((key) => isBlank(readAt(own, [key]))).map((key) => [key]);
  const fields = [...(entry.translation?.inheritedFields ?? [])].map((name) => pathOfField(data, name));
  const [ownDate, date] = [entry, original].map(dateInNameOf);
  const hasOwnDate = !isBlank(readAt(own, ["date"])) || (ownDate !== undefined && ownDate !== date);
  const dateInName: Data = entry.kind === "post" && date && !ownDate && !hasOwnDate ? { date } : {};
  return [...keys, ...dates.filter(([key]) => key !== "date" || !hasOwnDate), ...fields].reduce(
    (all, path) => {
      const value = readAt(data, path);
      return value === undefined ? all : writeAt(all, path, value);
    },
    dateInName,
  );
}

/** The parent that a translation inherits, by a name that is valid in its own language. */
function inheritedParent(entry: Entry, index: SiteIndex): string | undefined {
  const item = entry.translation?.inheritsParent ? index.items().get(entry.name) : undefined;
  if (item instanceof PostNode && item.parent)
    return referenceTo(item.parent, item.site, item.definition.parentTypes);
  return item instanceof TermNode && item.parent ? termNameOf(item.parent) : undefined;
}

/** Adds the keys of `inherited`, also those within its `fields:` block. */
function merged(data: Data, inherited: Data): Data {
  return Object.entries(inherited).reduce((all, [key, value]) => {
    const isBlock = key === "fields" && readAt(all, [key]);
    return writeAt(all, [key], isBlock ? { ...(value as Data), ...(readAt(all, [key]) as Data) } : value);
  }, data);
}

/** The source's text as a draft of its own, with its mentions still as they are written in the source. */
function draftOf(entry: Entry, name: string, index: SiteIndex): Parts {
  const { data, body } = partsOfEntry(entry);
  const hasHeading = !keyIn(data, "title") && body.startsWith("# ");
  let copy = writeAt(data, ["title"], hasHeading ? undefined : `${entry.title} (copy)`);
  // A copy of a translation translates nothing, so it must state what its source inherited.
  const original = entry.translation?.original;
  if (entry.kind === "term" && !keyIn(copy, "taxonomy"))
    copy = writeAt(copy, ["taxonomy"], entry.taxonomy.name);
  if (entry.kind === "post" && original)
    copy = withInheritedTerms(writeAt(copy, ["type"], entry.type.name), entry, index);
  // The copy of `oars/2024-03-01-index.md` is `oars-copy.md`, whose name has no date.
  const dateInName = entry.kind === "post" ? dateInNameOf(entry) : undefined;
  if (dateInName && dateInName !== parseFileName(name).date && isBlank(readAt(copy, ["date"])))
    copy = writeAt(copy, ["date"], dateInName);
  const parent = inheritedParent(entry, index);
  if (parent !== undefined) copy = writeAt(copy, ["parent"], parent);
  for (const key of IDENTITY_KEYS) copy = writeAt(copy, [key], undefined);
  if (typeof readAt(copy, ["url"]) === "string" && !definitionOf(entry).fields.url && entry.permalink)
    copy = writeAt(copy, ["url"], undefined);
  return {
    data: withStatus(copy, "draft", { ...statusContextOf(entry), name }),
    body: hasHeading ? body.replace(/\n|$/, " (copy)$&") : body,
  };
}

/** Plans a draft copy of a post or a term, beside its source. The copy links to the source's attachments. */
export async function planDuplicate(
  context: ChangeContext,
  entry: Entry,
): Promise<{ name: string; change: Change }> {
  const index = SiteIndex.of(context.current.snapshot.plan);
  const name = nameOfCopy(context, index, entry);
  const changeFor = (parts: Parts): Change => ({
    texts: new Map([[name, splice(entry.source.file, entry.source.text, parts, { keepsOrder: true })]]),
  });
  const draft = draftOf(entry, name, index);
  const trial = changeFor(draft);
  const after = await context.load({ unsaved: trial });
  const copy = SiteIndex.of(after.snapshot.plan).files().get(name)?.entry;
  if (!copy) return { name, change: trial };

  const retargeter = new Retargeter(context.current, after, trial);
  const { config } = index.plan.site;
  const rewriter = retargeter.rewriterFor(entry, copy);
  const { data, body } = withMentions(draft, entry, config, rewriter);
  const original = entry.translation?.original;
  if (!original) return { name, change: changeFor({ data, body }) };
  // Inherited names are in the default language, but an inherited image may be replaced by one beside the translation.
  const { reference } = retargeter.rewriterFor(original, copy);
  const inherited = { data: inheritedData(entry, partsOfEntry(entry).data, original), body: "" };
  const rewritten = withMentions(inherited, entry, config, { ...rewriter, reference });
  return { name, change: changeFor({ data: merged(data, rewritten.data), body }) };
}
