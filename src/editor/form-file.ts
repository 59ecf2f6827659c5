import { posix } from "node:path";
import { folderForNewPost, withLanguageMark } from "../changes/naming.js";
import { splice } from "../changes/splice/splice.js";
import { termNamed } from "../changes/terms/meaning.js";
import type { TermNode } from "../resolve/model/term.js";
import type { Data } from "../schema/values/data.js";
import { readAt } from "../schema/values/data.js";
import { isRow } from "../sources/content/entry.js";
import { fileOf, fileStem, isSourceName, parseFileName } from "../sources/content/file-names.js";
import { slugOf } from "../sources/content/slugify.js";
import { type EditorContext, editionFor, refuse, toContentName } from "./context.js";
import type { FormAddress, FormState } from "./protocol.js";

/** The existing term that this form creates a file for, if there is one. */
export function termWithoutFile(
  context: EditorContext,
  { new: taxonomy = "", term, language }: FormAddress,
): TermNode | undefined {
  return term ? termNamed(editionFor(context, language), taxonomy, term) : undefined;
}

/**
 * Gives a new post an explicit `slug` if its title starts with a date. The file is named after the title, and a leading
 * date in a file name is not part of the slug.
 */
export function withSlug({ data, address }: FormState): Data | null {
  if (!data || !address.new || address.translates) return data;
  const slug = slugOf(String(readAt(data, ["title"]) ?? ""));
  return readAt(data, ["slug"]) || parseFileName(`${slug}.md`).stem === slug ? data : { ...data, slug };
}

/**
 * Chooses a new file's name. A translation goes beside its original, a post into its parent's or its type's
 * folder, and a term into `terms/`.
 */
function nameForNew(context: EditorContext, { address, data }: FormState): string {
  const site = editionFor(context, address.language);
  const term = termWithoutFile(context, address);
  const translated = address.translates
    ? context.index.files().get(toContentName(address.translates))?.entry
    : term && site.translations.ofTerm(term).find(({ entry }) => entry && !isRow(entry))?.entry;
  const original = translated?.translation?.plainName;
  if (original) return withLanguageMark(site, original.replace(/\.html$/, ".md"));
  const type = site.config.postTypes[address.new ?? ""];
  const [parent] = site.finder.find({
    reference: String(readAt(data, ["parent"]) ?? ""),
    types: type?.parentTypes ?? [],
  });
  const folder = type ? folderForNewPost(site, type, parent) : `terms/${fileStem(address.new ?? "")}`;
  const stem = fileStem(
    String(term?.slug ?? (readAt(data, ["slug"]) || readAt(data, ["title"]) || "untitled")),
  );
  // Avoid names used in any language: a file with the same name would count as a translation.
  const taken = new Set(context.index.entries.map(({ folder: own }) => own));
  // A new term in another language would count as the translation of any term that its file's name matches.
  const namesOriginal = (name: string): boolean =>
    !type &&
    !term &&
    !site.isDefault &&
    termNamed(context.site, address.new ?? "", posix.basename(name)) !== undefined;
  const isTaken = (name: string): boolean =>
    taken.has(name) || namesOriginal(name) || context.folder.has(withLanguageMark(site, `${name}.md`));
  return withLanguageMark(
    site,
    `${context.folder.freeName((suffix) => posix.join(folder, stem + suffix), isTaken)}.md`,
  );
}

/** The name (relative to `content/`) and the text of the file that saving a form would write. */
export function formToFile(context: EditorContext, form: FormState): { name: string; text: string } {
  const { address, base, body } = form;
  const data = withSlug(form);
  const name = address.file === undefined ? nameForNew(context, form) : toContentName(address.file);
  if (!isSourceName(name) || context.index.files().get(name)?.isAttachment)
    refuse(`${fileOf(name)} is no post or term.`);
  return { name, text: data ? splice(fileOf(name), base, { data, body }) : body };
}
