import { groupBy, remember } from "../../../support/collections.js";
import { Problems } from "../../../support/diagnostics/diagnostic.js";
import { isLanguage, ownNameOf } from "../../../support/language-tags.js";
import type { Config } from "../../config/config.js";
import { definitionOf, type Entry, statusAt } from "../entry.js";
import type { Document } from "../front-matter.js";
import { firstForeignTag } from "../prose.js";
import { EntryReader } from "../read-entry.js";
import type { ContentFile } from "../read-file.js";
import { inherit, lentFields, placeUnderRoot, Stated } from "./inherit.js";
import { isLanguageKey, LanguageMarks, rowMark, SUFFIX, translationKeyIn } from "./marks.js";

/** A document whose language is known. */
interface Marked {
  readonly file: ContentFile;
  readonly document: Document;
  readonly language: string;
  readonly plainName: string;
  /** The same for files whose paths are equal but for their marks. */
  readonly path: string;
  readonly translationKey: string | undefined;
  /** The last reading, which holds as long as what it was read from does. */
  read?: { readonly key: string; readonly original: Entry | undefined; readonly file: ContentFile };
}

const NO_FIELDS: ReadonlySet<string> = new Set();
const HOW_TO_PART = "If they are not translations of one another, give each a translationKey of its own.";

const pathOf = (plainName: string): string =>
  plainName.replace(/\.\w+$/, "").replace(/(^|\/)_index$/, "$1index");

function isLive(entry: Entry, now: number): boolean {
  return statusAt(entry, now) === "publish" && !entry.hasPassword;
}

function describe(entry: Entry): string {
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
  readonly #marked = new WeakMap<ContentFile, Marked>();

  constructor(private readonly config: Config) {
    this.#marks = new LanguageMarks(config);
    this.#readers = new Map(config.editions.map((edition) => [edition.language, new EntryReader(edition)]));
  }

  /** The same files in the same order, each with its entry. */
  read(files: readonly ContentFile[], now: number, problems: Problems): ContentFile[] {
    const marked = files.flatMap((file) => problems.attempt(() => this.#mark(file)) ?? []);
    const byPath = groupBy(marked, ({ path }) => path);
    // A file with no key goes where the other files of its path go.
    const keyOf = ({ translationKey, path }: Marked): string => {
      const key = translationKey ?? byPath.get(path)?.find((other) => other.translationKey)?.translationKey;
      return key === undefined ? path : `/${key}`;
    };
    const read = new Map<ContentFile, ContentFile>();
    for (const [key, group] of groupBy(marked, keyOf)) {
      const versions = this.#onePerLanguage(group, problems);
      let original: Entry | undefined;
      let first: Entry | undefined;
      for (const version of versions) {
        const file = this.#readOnce(version, key, original, now);
        if (version.language === this.config.language) {
          original = file.entry;
          read.set(version.file, file);
          // Its translations cannot be understood without it, and their errors would only be echoes.
          if (!original) break;
        }
        first ??= file.entry;
        if (this.#isOfType(file.entry, first, problems)) read.set(version.file, file);
      }
    }
    for (const each of marked) this.#warnOfUndeclaredSuffix(each, byPath, problems);
    return files.map((file) => read.get(file) ?? file);
  }

  #mark(file: ContentFile): Marked | undefined {
    const known = this.#marked.get(file);
    if (known || !file.unread) return known;
    const { document, isRow } = file.unread;
    const { source, data } = document;
    const marks = isRow
      ? {
          plainName: file.name.replace(rowMark(data, this.config.language), ""),
          bySuffix: undefined,
          byFolder: undefined,
        }
      : this.#marks.ofPath(file.name);
    const withoutKeys = (): Document => ({
      source,
      data: Object.fromEntries(Object.entries(data).filter(([key]) => !isLanguageKey(key))),
    });
    const marked = {
      file,
      document: Object.keys(data).some(isLanguageKey) ? withoutKeys() : document,
      language: this.#marks.languageOf(document, marks),
      plainName: marks.plainName,
      path: isRow ? marks.plainName : pathOf(marks.plainName),
      translationKey: translationKeyIn(data),
    };
    this.#marked.set(file, marked);
    return marked;
  }

  /** In the order of the languages. */
  #onePerLanguage(group: readonly Marked[], problems: Problems): Marked[] {
    const byLanguage = new Map<string, Marked>();
    for (const version of group) {
      const earlier = remember(byLanguage, version.language, () => version);
      if (earlier === version) continue;
      problems.error({
        code: "same-translation",
        ...version.document.source.placeOfKey("translationKey"),
        message: `This and ${earlier.document.source.label} are both the "${version.language}" version of one post or term.`,
        hint: `Remove one of them, or give it another lang. ${HOW_TO_PART}`,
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
      message: `This is ${describe(entry)}, but it translates ${first.source.label}, which is ${describe(first)}.`,
      hint: `Give both the same type. ${HOW_TO_PART}`,
    });
    return false;
  }

  #readOnce(marked: Marked, key: string, original: Entry | undefined, now: number): ContentFile {
    const isWithheld = original !== undefined && !isLive(original, now);
    // Where the original is withheld, the result depends on the time too.
    const last = isWithheld ? undefined : marked.read;
    if (last?.key === key && last.original === original) return last.file;
    let file = this.#read(marked, { key, original, inherits: true });
    // A translation that goes out before its original takes nothing from it that readers would see.
    if (isWithheld && file.entry && isLive(file.entry, now))
      file = this.#read(marked, { key, original, inherits: false });
    marked.read = isWithheld ? undefined : { key, original, file };
    return file;
  }

  #read(
    { file, document, language, plainName }: Marked,
    { key, original, inherits }: { key: string; original: Entry | undefined; inherits: boolean },
  ): ContentFile {
    const lender = inherits ? original : undefined;
    const problems = new Problems();
    problems.addAll(file.diagnostics);
    const reader = this.#readers.get(language) as EntryReader;
    const lent = lender && lentFields(lender);
    const entry = problems.attempt((): Entry => {
      const own = reader[file.unread?.isRow ? "readRow" : "read"](file.name, document, problems, {
        plainName,
        original,
        lent,
      });
      const stated = new Stated(original ? document.data : {});
      if (lender && lent) inherit(own, lender, lent, stated, reader.config);
      placeUnderRoot(own, original, reader.config);
      const taken = Object.keys(lent ?? {}).filter((name) => !stated.field(name));
      const takenFields = taken.length > 0 ? new Set(taken) : NO_FIELDS;
      const takesParent = original !== undefined && !stated.key("parent");
      const translation = { language, key, plainName, original, takenFields, takesParent };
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

  /** `about.fr.md` beside `about.md` would go out as a page of the default language. */
  #warnOfUndeclaredSuffix(
    { plainName, document }: Marked,
    paths: ReadonlyMap<string, unknown>,
    problems: Problems,
  ): void {
    const code = SUFFIX.exec(plainName)?.[1];
    if (!code || !paths.has(pathOf(plainName.replace(SUFFIX, ""))) || !isLanguage(code) || !ownNameOf(code))
      return;
    problems.warn({
      code: "language",
      ...document.source.placeAt(0),
      message: `This looks like a translation, but the language "${code}" is not declared, so it is a page of its own.`,
      hint: `Add "${code}" to languages in the config, or rename the file.`,
    });
  }
}
