import { posix } from "node:path";
import { partsOf } from "../../src/changes/splice/splice.js";
import { collectionNameOf, isArchiveIntro } from "../../src/plugins/builtins/sveltia/collection-files.js";
import { type CmsManifest, type Collection, HIDDEN } from "../../src/plugins/builtins/sveltia/protocol.js";
import { PERMALINKS_FILE } from "../../src/resolve/permalinks/file.js";
import type { Data } from "../../src/schema/values/data.js";
import { fail } from "../../src/support/diagnostics/diagnostic.js";
import { FileForm, type FormFile } from "./file-form.js";
import { listNoteOf } from "./list-note.js";
import { Listings } from "./listings.js";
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

/** Stored in a hidden value of each form, so that a save edits exactly the text that was opened. */
interface Memo extends FormFile {
  readonly collection: string;
  readonly shown: Values;
}

/** An entry that Sveltia is about to save. */
export interface Submission {
  readonly collection: string;
  /** The path of the default language's file, relative to the repository's root. */
  readonly path: string;
  readonly isNew: boolean;
  /** Each language's form values, with the default language first. */
  readonly forms: ReadonlyMap<string, Values>;
}

export interface PreparedSave {
  /** The form values of each language's new file. */
  readonly forms: ReadonlyMap<string, Values>;
  /** What else the save does, which the author must confirm. */
  readonly notices: readonly string[];
}

/** What a prepared save will commit. */
interface Commit {
  readonly texts: Texts;
  readonly endedGuids: readonly string[];
}

function memoIn(values: Values): Memo | undefined {
  const memo = values[HIDDEN.memo];
  return typeof memo === "string" && memo !== "" ? JSON.parse(memo) : undefined;
}

/**
 * Our custom file format for Sveltia: converts content files to form values, and form values back to files.
 */
export class SveltiaFormat {
  readonly listings: Listings;
  readonly #repository: Repository;
  /** The names of the files that are known to exist on the git host. */
  readonly #committedNames = new Set<string>();
  /**
   * The files of each entry that was prepared but is not yet committed, keyed by the original's name. They
   * are kept apart because an entry created inside another entry's form may never be saved.
   */
  readonly #unconfirmed = new Map<string, Commit>();

  constructor(private readonly manifest: CmsManifest) {
    this.#repository = new Repository(manifest);
    this.listings = new Listings(manifest, this.#repository.config);
  }

  get language(): string {
    return this.#repository.config.language;
  }

  /** The time on the site's clock, such as `2025-03-01T09:30`. */
  get now(): string {
    return this.#repository.current.index.plan.site.dates.at(Date.now()).local.slice(0, 16);
  }

  /** The path of `permalinks.json` in the repository. */
  get permalinksPath(): string {
    return posix.join(this.manifest.contentFolder, "..", PERMALINKS_FILE);
  }

  has(collection: string): boolean {
    return this.#collection(collection) !== undefined;
  }

  /**
   * Registers the files that Sveltia has loaded, keyed by their paths in the repository. Unless they are only
   * a part of the repository, any other file is gone.
   */
  load(texts: Texts, isPartial: boolean): void {
    if (!isPartial) {
      this.#repository.setPermalinks(texts.get(this.permalinksPath));
      this.#committedNames.clear();
      this.#repository.clear();
    }
    const sources = [...texts].filter(([path]) => path !== this.permalinksPath);
    this.#addCommitted(new Map(sources.map(([path, text]) => [this.listings.nameOf(path), text])));
  }

  /**
   * The text of `permalinks.json` to commit along with a prepared entry, if that ends a recorded URL. Without it,
   * every `--frozen` build would fail until someone ran `typecase lock`.
   */
  permalinksFor(path: string): string | undefined {
    const commit = this.#unconfirmed.get(this.listings.nameOf(path));
    return commit && this.#repository.permalinksWithout(commit.endedGuids);
  }

  /** Records that the git host has accepted a prepared entry. */
  confirm(path: string): void {
    const name = this.listings.nameOf(path);
    const permalinks = this.permalinksFor(path);
    if (permalinks) this.#repository.setPermalinks(permalinks);
    this.#addCommitted(this.#unconfirmed.get(name)?.texts ?? new Map());
    this.#unconfirmed.delete(name);
  }

  #addCommitted(texts: Texts): void {
    for (const name of texts.keys()) this.#committedNames.add(name);
    this.#repository.add(texts);
    this.listings.update(this.#repository.current.index);
  }

  /** Converts a file's text to form values. A file that cannot be edited here gets no editable values. */
  toValues(path: string, text: string, { index } = this.#repository.current): Values {
    const { config } = this.#repository;
    const name = this.listings.nameOf(path);
    const entry = index.files().get(name)?.entry;
    if (!entry) return { [HIDDEN.collection]: "" };
    const original = entry.translation?.original;
    const collection = this.listings.collectionFor(entry);
    const isPickable = !isArchiveIntro(entry) && entry.status !== "trash" && (collection || !original);
    const hidden = {
      [HIDDEN.name]: (original ?? entry).name,
      [HIDDEN.type]: isPickable ? collectionNameOf(entry) : "",
      [HIDDEN.collection]: collection?.name ?? "",
      [HIDDEN.note]: listNoteOf(entry, config),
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

  /**
   * Converts form values to a file's text. After `prepare` there is nothing left to merge, but when an image
   * is renamed, Sveltia changes forms and saves them without calling `prepare`.
   */
  toText(values: Values): string {
    const memo = memoIn(values);
    const collection = memo && this.#collection(memo.collection);
    if (!memo || !collection) throw new Error("This file cannot be edited here.");
    const parts = new FileForm(memo, collection, this.#repository.current.index).merge(memo.shown, values);
    return withRelativePaths(memo.text, serializeFile({ name: memo.name, before: memo.text, parts }));
  }

  /**
   * Runs before a save: computes and validates each language's file, and works out what else
   * changes. Throws a `SiteError` to refuse the save.
   */
  prepare(submission: Submission): PreparedSave {
    const collection = this.#collection(submission.collection) as Collection;
    const name = this.listings.nameOf(submission.path);
    if (submission.isNew) assertFree(name, this.#committedNames);
    this.#assertLanguages(name, submission);
    const pendingFiles = new Map<string, PendingFile>();
    for (const language of submission.forms.keys())
      pendingFiles.set(
        language,
        this.#pendingFileFor(submission, collection, language, pendingFiles.get(this.language)?.parts.data),
      );
    const submittedJson = JSON.stringify([...submission.forms.values()]);
    const related = [...this.#unconfirmed].flatMap(([other, { texts }]) =>
      other !== name && !this.#committedNames.has(other) && submittedJson.includes(JSON.stringify(other))
        ? [...texts]
        : [],
    );
    const { texts, resolved, notices, endedGuids } = validateSave(
      [...pendingFiles.values()],
      collection,
      this.#repository,
      new Map(related),
    );
    this.#unconfirmed.set(name, { texts, endedGuids });
    const savedValuesOf = ({ name: own }: PendingFile): Values =>
      this.toValues(this.listings.pathOf(own), texts.get(own) as string, resolved);
    const forms = new Map([...pendingFiles].map(([language, pending]) => [language, savedValuesOf(pending)]));
    return { forms, notices };
  }

  /** Refuses a save that switches off a translation, whose file Sveltia would delete, or that translates a translation. */
  #assertLanguages(name: string, { forms }: Submission): void {
    const { config, current } = this.#repository;
    const own = current.index.files().get(name)?.entry?.translation?.language ?? this.language;
    if (own !== this.language && forms.size > 1)
      fail({
        code: "edit",
        message: `This text is in the language "${own}" and has no original, so it cannot be translated here.`,
        hint: "Switch the other languages off again.",
      });
    const dropped = config.editions.find(
      ({ language }) => !forms.has(language) && this.listings.hasFileIn(language, name),
    );
    if (!dropped) return;
    const message = `Switching off the language "${dropped.language}" would delete its text.`;
    fail({ code: "edit", message, hint: "Switch it on again, and give it the status Trash." });
  }

  #pendingFileFor(
    { path, forms, isNew }: Submission,
    collection: Collection,
    language: string,
    original: Data | undefined,
  ): PendingFile {
    const { current } = this.#repository;
    const name = this.listings.nameIn(language, this.listings.nameOf(path), collection);
    const saved = forms.get(language) as Values;
    // Sveltia copies the original's memo into a new translation, so check that the memo is this file's.
    const memo = isNew ? undefined : [memoIn(saved)].find((each) => each?.name === name);
    if (memo) {
      const form = new FileForm(memo, collection, current.index);
      const parts = form.merge(memo.shown, saved);
      return { name, before: memo.text, parts, clearsParent: form.clearsParent(memo.shown, saved) };
    }
    if (original) assertFree(name, this.#committedNames);
    const form = new FileForm({ name, text: "", language, original }, collection, current.index);
    // Sveltia also copies the original's status into a new translation. Drop the copy, so that the
    // translation inherits its status and is not published by accident.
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
}
