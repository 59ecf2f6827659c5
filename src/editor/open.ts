import { randomUUID } from "node:crypto";
import { initialKeys } from "../changes/naming.js";
import { termNamed } from "../changes/terms/meaning.js";
import type { SiteModel } from "../resolve/model/site.js";
import { termNameOf } from "../resolve/model/term.js";
import type { Data } from "../schema/values/data.js";
import { definitionOf, type Entry, isRow } from "../sources/content/entry.js";
import { fileOf, isSourceName } from "../sources/content/file-names.js";
import { digest } from "../support/files/cache.js";
import { type EditorContext, editionFor, refuse, toContentName, typeNamed } from "./context.js";
import { factsOf, parseEntryText, parseText } from "./facts.js";
import { inPlainWords } from "./plain-problems.js";
import type { FormAddress, OpenedForm } from "./protocol.js";

/** Identifies the text that a form was opened on, so that a save can detect a change on disk. */
export const fileHash = (text: string | undefined): string => (text === undefined ? "" : digest(text));

function originalOf(entry: Entry | undefined): OpenedForm["original"] {
  return (
    entry && { ...parseEntryText(entry), file: fileOf(entry.name), title: entry.title, status: entry.status }
  );
}

function translationsOf(
  entry: Entry | undefined,
  { index, site }: EditorContext,
): OpenedForm["translations"] {
  const key = entry?.translation?.key;
  if (!entry || key === undefined || isRow(entry)) return [];
  const translations = index.entries.filter(({ translation }) => translation?.key === key);
  return site.editions.flatMap(({ config: { language } }) => {
    if (language === entry.translation?.language) return [];
    const translation = translations.find((each) => each.translation?.language === language);
    const address = translation
      ? { file: fileOf(translation.name) }
      : { new: definitionOf(entry).name, translates: fileOf(entry.name), language };
    return { language, address, status: translation?.status };
  });
}

/** The front matter that a new post, term or translation starts with. */
function startingData(
  { new: name = "", term: written }: FormAddress,
  site: SiteModel,
  translated: Entry | undefined,
): Data {
  const { postTypes } = site.config;
  const key = translated?.translation?.key ?? "";
  const link = key.startsWith("/") ? { translationKey: key.slice(1) } : {};
  if (translated && !site.isDefault && translated.translation?.language === site.editions[0]?.config.language)
    return { title: "", ...link, ...(translated.kind === "post" && { status: "draft" }) };
  const type = postTypes[name];
  if (!type) {
    const term = written ? termNamed(site, name, written) : undefined;
    return {
      taxonomy: name,
      title: term?.name ?? "",
      ...link,
      ...(term?.parent && !term.original && { parent: termNameOf(term.parent) }),
    };
  }
  return {
    type: name,
    title: "",
    ...link,
    status: "draft",
    ...initialKeys(site, type),
  };
}

function openNew(context: EditorContext, address: FormAddress): OpenedForm {
  const site = editionFor(context, address.language);
  const translated = address.translates
    ? context.index.files().get(toContentName(address.translates))?.entry
    : undefined;
  const original = [translated, translated?.translation?.original].find(
    (entry) => entry?.translation?.language === context.site.config.language,
  );
  return {
    address,
    hash: "",
    newId: randomUUID(),
    base: "",
    data: startingData(address, site, original ?? translated),
    body: "",
    section: typeNamed(site, address.new ?? "").name,
    language: site.config.language,
    facts: factsOf(context.current, ""),
    original: originalOf(original),
    translations: [],
  };
}

/** Loads all that a form shows, for an existing file or for a new one. */
export function open(context: EditorContext, address: FormAddress): OpenedForm {
  if (address.file === undefined) return openNew(context, address);
  const { index, folder } = context;
  const name = toContentName(address.file);
  const { entry, isAttachment } = index.files().get(name) ?? {};
  const row = entry && isRow(entry) ? entry : undefined;
  const text = row || isAttachment || !isSourceName(name) ? undefined : folder.readText(name);
  if (!row && text === undefined)
    refuse(`There is no post or term ${address.file}.`, "It may have been moved or deleted.");
  const facts = factsOf(context.current, name);
  return {
    address: { file: fileOf(name) },
    hash: fileHash(text),
    ...(row ? parseEntryText(row) : parseText(address.file, text ?? "")),
    section: entry && entry.kind !== "archive" ? definitionOf(entry).name : undefined,
    language: index.siteOf(entry).config.language,
    source: row?.source.file,
    facts: { ...facts, problems: facts.problems.map((problem) => inPlainWords(problem, index, name)) },
    original: originalOf(entry?.translation?.original),
    translations: translationsOf(entry, context),
  };
}
