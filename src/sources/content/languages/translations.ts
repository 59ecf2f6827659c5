import { groupBy, remember } from "../../../support/collections.js";
import { Problems } from "../../../support/diagnostics/diagnostic.js";
import { isLanguage, ownNameOf } from "../../../support/language-tags.js";
import type { Config } from "../../config/config.js";
import { definitionOf, type Entry, statusAt } from "../entry.js";
import type { Document } from "../front-matter.js";
import { firstForeignTag } from "../prose.js";
import { EntryReader } from "../read-entry.js";
import type { ContentFile } from "../read-file.js";
import { inherit, inheritableFields, placeUnderRoot, StatedKeys } from "./inherit.js";
import { isLanguageKey, LanguageMarks, rowMark, SUFFIX, translationKeyIn } from "./marks.js";

/** A document whose language is known. */
interface MarkedDocument {
  readonly file: ContentFile;
  readonly document: Document;
  readonly language: string;
  readonly plainName: string;
  /**
   * The path without language markers or extension. Files with the same `path` are translations, unless a
   * `translationKey` says otherwise.
   */
  readonly path: string;
  readonly translationKey: string | undefined;
  /** The cached result of reading the document, valid while its group's key and its original are unchanged. */
  read?: { readonly key: string; readonly original: Entry | undefined; readonly file: ContentFile };
}

const NO_FIELDS: ReadonlySet<string> = new Set();
const HOW_TO_SEPARATE = "If they are not translations of one another, give each a translationKey of its own.";

export const pathKeyOf = (plainName: string): string =>
  plainName.replace(/\.\w+$/, "").replace(/(^|\/)_index$/, "$1index");

function isPublished(entry: Entry, now: number): boolean {
  return statusAt(entry, now) === "publish" && !entry.hasPassword;
}

function describeKind(entry: Entry): string {
  const { name } = definitionOf(entry);
  return {
    post: `a post of the type "${name}"`,
    term: `a term of "${name}"`,
    archive: `the archive of "${name}"`,
  }[entry.kind];
}

/** Reads the documents of a site with languages, each original before its translations. */
export class TranslationReader {
  readonly #marks: LanguageMarks;
  readonly #readers: ReadonlyMap<string, EntryReader>;
  readonly #marked = new WeakMap<ContentFile, MarkedDocument>();

  constructor(private readonly config: Config) {
    this.#marks = new LanguageMarks(config);
    this.#readers = new Map(config.editions.map((edition) => [edition.language, new EntryReader(edition)]));
  }

  /** Returns the files in their given order, each with its entry read. */
  read(files: readonly ContentFile[], now: number, problems: Problems): ContentFile[] {
    const marked = files.flatMap((file) => problems.attempt(() => this.#mark(file)) ?? []);
    const byPath = groupBy(marked, ({ path }) => path);
    // A file without a `translationKey` joins the group of the other files that have the same `path`.
    const groupKeyOf = ({ translationKey, path }: MarkedDocument): string => {
      const key = translationKey ?? byPath.get(path)?.find((other) => other.translationKey)?.translationKey;
      return key === undefined ? path : `/${key}`;
    };
    const read = new Map<ContentFile, ContentFile>();
    for (const [key, group] of groupBy(marked, groupKeyOf)) {
      const members = this.#onePerLanguage(group, problems);
      let original: Entry | undefined;
      let first: Entry | undefined;
      for (const member of members) {
        const file = this.#readCached(member, key, original, now);
        if (member.language === this.config.language) {
          original = file.entry;
          read.set(member.file, file);
          // If the original cannot be read, skip its translations: they inherit from it, and would only repeat its
          // errors.
          if (!original) break;
        }
        first ??= file.entry;
        if (this.#isOfType(file.entry, first, problems)) read.set(member.file, file);
      }
    }
    for (const each of marked) this.#warnOfUndeclaredSuffix(each, byPath, problems);
    return files.map((file) => read.get(file) ?? file);
  }

  #mark(file: ContentFile): MarkedDocument | undefined {
    const known = this.#marked.get(file);
    if (known || !file.unread) return known;
    const { document, isRow } = file.unread;
    const { data } = document;
    const marks = isRow
      ? {
          plainName: file.name.replace(rowMark(data, this.config.language), ""),
          bySuffix: undefined,
          byFolder: undefined,
        }
      : this.#marks.ofPath(file.name);
    const withoutKeys = (): Document => ({
      ...document,
      data: Object.fromEntries(Object.entries(data).filter(([key]) => !isLanguageKey(key))),
    });
    const marked = {
      file,
      document: Object.keys(data).some(isLanguageKey) ? withoutKeys() : document,
      language: this.#marks.languageOf(document, marks),
      plainName: marks.plainName,
      path: isRow ? marks.plainName : pathKeyOf(marks.plainName),
      translationKey: translationKeyIn(data),
    };
    this.#marked.set(file, marked);
    return marked;
  }

  /** Picks one document for each language, in the config's order, and reports duplicates. */
  #onePerLanguage(group: readonly MarkedDocument[], problems: Problems): MarkedDocument[] {
    const byLanguage = new Map<string, MarkedDocument>();
    for (const member of group) {
      const earlier = remember(byLanguage, member.language, () => member);
      if (earlier === member) continue;
      problems.error({
        code: "same-translation",
        ...member.document.source.placeOfKey("translationKey"),
        message: `This and ${earlier.document.source.label} are both the "${member.language}" version of one post or term.`,
        hint: `Remove one of them, or give it another lang. ${HOW_TO_SEPARATE}`,
      });
    }
    return this.config.editions.flatMap(({ language }) => byLanguage.get(language) ?? []);
  }

  #isOfType(entry: Entry | undefined, first: Entry | undefined, problems: Problems): boolean {
    if (
      !entry ||
      !first ||
      (entry.kind === first.kind && definitionOf(entry).name === definitionOf(first).name)
    )
      return true;
    problems.error({
      code: "translation-type",
      ...entry.source.placeOfKey(entry.kind === "term" ? "taxonomy" : "type"),
      message: `This is ${describeKind(entry)}, but it translates ${first.source.label}, which is ${describeKind(first)}.`,
      hint: `Give both the same type. ${HOW_TO_SEPARATE}`,
    });
    return false;
  }

  #readCached(marked: MarkedDocument, key: string, original: Entry | undefined, now: number): ContentFile {
    const isWithheld = original !== undefined && !isPublished(original, now);
    // Skip the cache if the original is unpublished, because the result then also depends on the current time.
    const last = isWithheld ? undefined : marked.read;
    if (last?.key === key && last.original === original) return last.file;
    let file = this.#read(marked, { key, original, inherits: true });
    // A translation published before its original must not leak the original's values, so read it again without
    // inheriting.
    if (isWithheld && file.entry && isPublished(file.entry, now))
      file = this.#read(marked, { key, original, inherits: false });
    marked.read = isWithheld ? undefined : { key, original, file };
    return file;
  }

  #read(
    { file, document, language, plainName }: MarkedDocument,
    { key, original, inherits }: { key: string; original: Entry | undefined; inherits: boolean },
  ): ContentFile {
    const inheritFrom = inherits ? original : undefined;
    const problems = new Problems();
    problems.addAll(file.diagnostics);
    const reader = this.#readers.get(language) as EntryReader;
    const lent = inheritFrom && inheritableFields(inheritFrom);
    const entry = problems.attempt((): Entry => {
      const own = reader[file.unread?.isRow ? "readRow" : "read"](file.name, document, problems, {
        plainName,
        original,
        lent,
      });
      const stated = new StatedKeys(original ? document.data : {});
      if (inheritFrom && lent) inherit(own, inheritFrom, lent, stated, reader.config);
      placeUnderRoot(own, original, reader.config);
      const taken = Object.keys(lent ?? {}).filter((name) => !stated.field(name));
      const inheritedFields = taken.length > 0 ? new Set(taken) : NO_FIELDS;
      const inheritsParent = original !== undefined && !stated.key("parent");
      const translation = { language, key, plainName, original, inheritedFields, inheritsParent };
      return Object.assign(own, { translation });
    });
    const foreignTag = entry && firstForeignTag(entry.body);
    return {
      name: file.name,
      absolute: file.absolute,
      isAttachment: false,
      entry,
      foreignTag,
      diagnostics: problems.all,
    };
  }

  /**
   * Warns of `about.fr.md` beside `about.md` when `fr` is not declared, because it would be published as a
   * default-language page.
   */
  #warnOfUndeclaredSuffix(
    { plainName, document }: MarkedDocument,
    paths: ReadonlyMap<string, unknown>,
    problems: Problems,
  ): void {
    const code = SUFFIX.exec(plainName)?.[1];
    if (
      !code ||
      !paths.has(pathKeyOf(plainName.replace(SUFFIX, ""))) ||
      !isLanguage(code) ||
      !ownNameOf(code)
    )
      return;
    problems.warn({
      code: "language",
      ...document.source.placeAt(0),
      message: `This looks like a translation, but the language "${code}" is not declared, so it is a page of its own.`,
      hint: `Add "${code}" to languages in the config, or rename the file.`,
    });
  }
}
