import type { Data } from "../../src/changes/data.js";
import { partsOf } from "../../src/changes/splice/splice.js";
import {
  collectionNameOf,
  editableCollectionOf,
  fileNameFor,
  isArchiveIntro,
  sveltiaSlugOf,
} from "../../src/plugins/builtins/sveltia/collection-files.js";
import { type CmsManifest, type Collection, HIDDEN } from "../../src/plugins/builtins/sveltia/protocol.js";
import { fail } from "../../src/support/diagnostics/diagnostic.js";
import { FileForm, type FormFile } from "./file-form.js";
import { Repository, type Texts } from "./repository.js";
import {
  assertFree,
  type PendingFile,
  serializeFile,
  validateSave,
  withInitialKeys,
  withRelativePaths,
} from "./save.js";
import type { Values } from "./values.js";

/** Travels with a form's values, so that a save starts from the very text that was opened. */
interface Memo extends FormFile {
  readonly collection: string;
  readonly shown: Values;
}

/** An entry that Sveltia is about to save. */
export interface Submission {
  readonly collection: string;
  /** Of the default language's file, from the repository's root. */
  readonly path: string;
  readonly isNew: boolean;
  /** By language, the default one first. */
  readonly forms: ReadonlyMap<string, Values>;
}

function memoIn(values: Values): Memo | undefined {
  const memo = values[HIDDEN.memo];
  return typeof memo === "string" && memo !== "" ? JSON.parse(memo) : undefined;
}

/** Our files as Sveltia's forms, and back. */
export class SveltiaFormat {
  readonly #repository: Repository;
  /** Those that are known to be on the git host. */
  readonly #names = new Set<string>();
  /** By its original's name, the files of each entry that was prepared. One that is made within another's form may be dropped. */
  readonly #unconfirmed = new Map<string, Texts>();

  constructor(private readonly manifest: CmsManifest) {
    this.#repository = new Repository(manifest);
  }

  get language(): string {
    return this.#repository.config.language;
  }

  has(collection: string): boolean {
    return this.#collection(collection) !== undefined;
  }

  /** Takes note of files, by their paths from the repository's root. */
  load(texts: Texts): void {
    const named = new Map([...texts].map(([path, text]) => [this.#nameOf(path), text]));
    for (const name of named.keys()) this.#names.add(name);
    this.#repository.add(named);
  }

  /** Takes note that the git host has accepted an entry. */
  confirm(path: string): void {
    const texts = this.#unconfirmed.get(this.#nameOf(path)) ?? new Map<string, string>();
    this.#unconfirmed.delete(this.#nameOf(path));
    for (const name of texts.keys()) this.#names.add(name);
    this.#repository.add(texts);
  }

  toValues(path: string, text: string, { index } = this.#repository.current): Values {
    const { config } = this.#repository;
    const name = this.#nameOf(path);
    const entry = index.files().get(name)?.entry;
    if (!entry) return { [HIDDEN.collection]: "" };
    const original = entry.translation?.original;
    // Sveltia has read it as UTF-8, and would write back what it made of any other bytes.
    const isReadable = !text.includes("\uFFFD") && !text.includes("\0");
    const collection = isReadable
      ? editableCollectionOf(entry, this.manifest.collections, config)
      : undefined;
    const hidden = {
      [HIDDEN.name]: (original ?? entry).name,
      [HIDDEN.type]: isArchiveIntro(entry) || entry.status === "trash" ? "" : collectionNameOf(entry),
      [HIDDEN.collection]: collection?.name ?? "",
    };
    if (!collection) return { title: entry.title, ...hidden };
    const language = entry.translation?.language ?? config.language;
    const file = {
      name,
      text,
      language,
      original: original && partsOf(original.name, original.source.text).data,
    };
    const shown = new FileForm(file, collection, index).show();
    const memo: Memo = { ...file, collection: collection.name, shown };
    return { ...shown, ...hidden, [HIDDEN.memo]: JSON.stringify(memo) };
  }

  /** After `prepare` nothing is left to change, but renaming an image changes forms without it. */
  toText(values: Values): string {
    const memo = memoIn(values);
    const collection = memo && this.#collection(memo.collection);
    if (!memo || !collection) throw new Error("This file cannot be edited here.");
    const parts = new FileForm(memo, collection, this.#repository.current.index).merge(memo.shown, values);
    return withRelativePaths(memo.text, serializeFile({ name: memo.name, before: memo.text, parts }));
  }

  /** Works out each language's file, and gives the forms as they then are. Throws a `SiteError` to refuse the save. */
  prepare(submission: Submission): Map<string, Values> {
    const collection = this.#collection(submission.collection) as Collection;
    const name = this.#nameOf(submission.path);
    if (submission.isNew) assertFree(name, this.#names);
    const savings = new Map<string, PendingFile>();
    for (const language of submission.forms.keys())
      savings.set(
        language,
        this.#saving(submission, collection, language, savings.get(this.language)?.parts.data),
      );
    this.#assertAllLanguages(name, collection, submission);
    const said = JSON.stringify([...submission.forms.values()]);
    const related = [...this.#unconfirmed].flatMap(([other, texts]) =>
      other !== name && said.includes(JSON.stringify(other)) ? [...texts] : [],
    );
    const { texts, resolved } = validateSave(
      [...savings.values()],
      collection,
      this.#repository,
      new Map(related),
    );
    this.#unconfirmed.set(name, texts);
    const valuesOf = ({ name: own }: PendingFile): Values =>
      this.toValues(`${this.manifest.contentFolder}/${own}`, texts.get(own) as string, resolved);
    return new Map([...savings].map(([language, saving]) => [language, valuesOf(saving)]));
  }

  /** Sveltia would delete the file of a language that is switched off. */
  #assertAllLanguages(name: string, collection: Collection, { forms }: Submission): void {
    const { config } = this.#repository;
    const slug = sveltiaSlugOf(collection, name, config) as string;
    const dropped = config.editions.find(
      ({ language }) =>
        !forms.has(language) && this.#names.has(fileNameFor(collection, slug, language, config)),
    );
    if (!dropped) return;
    const message = `Switching off the language "${dropped.language}" would delete its text.`;
    fail({ code: "edit", message, hint: "Switch it on again, and give it the status Trash." });
  }

  #saving(
    { path, forms, isNew }: Submission,
    collection: Collection,
    language: string,
    original: Data | undefined,
  ): PendingFile {
    const { current, config } = this.#repository;
    const slug = sveltiaSlugOf(collection, this.#nameOf(path), config) as string;
    const name = fileNameFor(collection, slug, language, config);
    const saved = forms.get(language) as Values;
    // A new translation starts with another file's memo.
    const memo = isNew ? undefined : [memoIn(saved)].find((each) => each?.name === name);
    if (memo) {
      const parts = new FileForm(memo, collection, current.index).merge(memo.shown, saved);
      return { name, before: memo.text, parts };
    }
    if (original) assertFree(name, this.#names);
    const form = new FileForm({ name, text: "", language, original }, collection, current.index);
    // A new translation's pane starts with the status that its original had then, which must publish nothing.
    const isCopied = original && ["publish", forms.get(this.language)?.status].includes(saved.status);
    const { data, body } = form.merge(form.show(), isCopied ? { ...saved, status: "" } : saved);
    return {
      name,
      before: "",
      parts: { data: original ? data : withInitialKeys(data, collection, current.index), body },
    };
  }

  #collection(wanted: string): Collection | undefined {
    return this.manifest.collections.find(({ name }) => name === wanted);
  }

  #nameOf(path: string): string {
    return path.slice(this.manifest.contentFolder.length + 1).normalize("NFC");
  }
}
