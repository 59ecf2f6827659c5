import type { Data } from "../changes/data.js";
import { firstKeys } from "../changes/naming.js";
import type { SiteModel } from "../resolve/model/site.js";
import { termNameOf } from "../resolve/model/term.js";
import { definitionOf, type Entry, isRow } from "../sources/content/entry.js";
import { fileOf, isSourceName } from "../sources/content/file-names.js";
import { digest } from "../support/files/cache.js";
import { type Desk, editionOf, nameIn, refuse, typeNamed } from "./desk.js";
import { factsOf, textOf, textOfEntry } from "./facts.js";
import type { Address, Opened } from "./protocol.js";

export const versionOf = (text: string | undefined): string => (text === undefined ? "" : digest(text));

function originalOf(entry: Entry | undefined): Opened["original"] {
  return (
    entry && { ...textOfEntry(entry), file: fileOf(entry.name), title: entry.title, status: entry.status }
  );
}

function translationsOf(entry: Entry | undefined, { index, site }: Desk): Opened["translations"] {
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

/** The front matter that something new starts with. */
function startingData(
  { new: name = "", term: written }: Address,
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
    const [term] = written ? (site.vocabularies.get(name)?.find(written) ?? []) : [];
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
    ...firstKeys(site, type),
  };
}

function openNew(desk: Desk, address: Address): Opened {
  const site = editionOf(desk, address.language);
  const translated = address.translates
    ? desk.index.files().get(nameIn(address.translates))?.entry
    : undefined;
  const original = [translated, translated?.translation?.original].find(
    (entry) => entry?.translation?.language === desk.site.config.language,
  );
  return {
    address,
    version: "",
    base: "",
    data: startingData(address, site, original ?? translated),
    body: "",
    section: typeNamed(site, address.new ?? "").name,
    language: site.config.language,
    facts: factsOf(desk.present, ""),
    original: originalOf(original),
    translations: [],
  };
}

export function open(desk: Desk, address: Address): Opened {
  if (address.file === undefined) return openNew(desk, address);
  const { index, folder } = desk;
  const name = nameIn(address.file);
  const { entry, isAttachment } = index.files().get(name) ?? {};
  const row = entry && isRow(entry) ? entry : undefined;
  const text = row || isAttachment || !isSourceName(name) ? undefined : folder.textOf(name);
  if (!row && text === undefined)
    refuse(`There is no post or term ${address.file}.`, "It may have been moved or deleted.");
  return {
    address: { file: fileOf(name) },
    version: versionOf(text),
    ...(row ? textOfEntry(row) : textOf(address.file, text ?? "")),
    section: entry && entry.kind !== "archive" ? definitionOf(entry).name : undefined,
    language: index.siteOf(entry).config.language,
    source: row?.source.file,
    facts: factsOf(desk.present, name),
    original: originalOf(entry?.translation?.original),
    translations: translationsOf(entry, desk),
  };
}
