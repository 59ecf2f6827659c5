import { posix } from "node:path";
import { withLanguageMark } from "../../src/changes/naming.js";
import type { SiteIndex } from "../../src/changes/site-index.js";
import {
  collectionNameOf,
  fileNameFor,
  isArchiveIntro,
  LOCALE,
  sveltiaSlugOf,
} from "../../src/plugins/builtins/sveltia/collection-files.js";
import type { CmsManifest, Collection } from "../../src/plugins/builtins/sveltia/protocol.js";
import type { Config } from "../../src/sources/config/config.js";
import type { Entry } from "../../src/sources/content/entry.js";
import { fileOf, isSourceName } from "../../src/sources/content/file-names.js";

/** Where Sveltia shows a file. */
export interface Listing {
  readonly collection: Collection;
  /** Sveltia's name for the entry, which is unique in the collection. An entry's translations share it. */
  readonly subPath: string;
  /** The language of the form's pane that holds the file. */
  readonly locale: string;
}

/** Sveltia decodes every file as UTF-8, so saving a file in another encoding would corrupt it. */
const isReadable = ({ source: { text } }: Entry): boolean => !text.includes("\uFFFD") && !text.includes("\0");

/** Assigns each file to the collection of its type, wherever in `content/` the file lies. */
export class Listings {
  /** Keyed by file name. A file that is gone keeps its listing, since an open form or a pull request may still have it. */
  readonly #listings = new Map<string, Listing | undefined>();
  /** For each original's name, its existing translations' names by language. */
  readonly #translations = new Map<string, Map<string, string>>();
  #index: SiteIndex | undefined;

  constructor(
    private readonly manifest: CmsManifest,
    private readonly config: Config,
  ) {}

  /** A file's name within `content/`, from its path in the repository. */
  nameOf(path: string): string {
    return path.slice(this.manifest.contentFolder.length + 1).normalize("NFC");
  }

  pathOf(name: string): string {
    return `${this.manifest.contentFolder}/${name}`;
  }

  /** Whether the build may read the file at this path as a post or a term. */
  isSource(path: string): boolean {
    return path.startsWith(this.pathOf("")) && isSourceName(path) && !/(^|\/)\./.test(this.nameOf(path));
  }

  at(path: string): Listing | undefined {
    return this.isSource(path) ? this.#listings.get(this.nameOf(path)) : undefined;
  }

  /** The collection in which an entry can be edited, if any. */
  collectionFor(entry: Entry): Collection | undefined {
    if (!isReadable(entry) || !isReadable(entry.translation?.original ?? entry)) return undefined;
    return this.manifest.collections.find(({ name }) => name === collectionNameOf(entry));
  }

  update(index: SiteIndex): void {
    this.#index = index;
    this.#translations.clear();
    for (const { name, entry } of index.plan.files) {
      const listing = entry && this.#listingOf(entry);
      this.#listings.set(name, listing);
      const original = entry?.translation?.original;
      if (!listing || !original) continue;
      const known = this.#translations.get(original.name) ?? new Map<string, string>();
      this.#translations.set(original.name, known.set(listing.locale, name));
    }
  }

  hasFileIn(language: string, original: string): boolean {
    return this.#translations.get(original)?.has(language) ?? false;
  }

  /** The name that an original's file has in a language, or would get there. */
  nameIn(language: string, original: string, collection: Collection): string {
    if (language === this.config.language) return original;
    const existing = this.#translations.get(original)?.get(language);
    if (existing) return existing;
    const slug = sveltiaSlugOf(collection, original, this.config);
    const usual = slug === undefined ? undefined : fileNameFor(collection, slug, language, this.config);
    const plainName = this.#index?.files().get(original)?.entry?.translation?.plainName;
    if (!this.#index || !plainName) return usual ?? original;
    // The collection's style of name fits only an original that is itself named in that style.
    const fits = plainName === posix.join(collection.folder.replace(LOCALE, "."), `${slug}.md`);
    return fits && usual ? usual : withLanguageMark(this.#index.plan.site.inLanguage(language), plainName);
  }

  #listingOf(entry: Entry): Listing | undefined {
    const collection = this.collectionFor(entry);
    if (!collection) return undefined;
    const { original, language } = entry.translation ?? {};
    // Sveltia lists only entries that have the default language, so a translation with no original takes that pane.
    const locale = (original && language) ?? this.config.language;
    return { collection, locale, subPath: this.#subPathOf(original ?? entry, collection) };
  }

  /** `law` for `studies/law.md` in the collection's folder, and `content/unis/graz/law.md` for a file elsewhere. */
  #subPathOf(entry: Entry, collection: Collection): string {
    if (isArchiveIntro(entry)) return "index";
    const slug = sveltiaSlugOf(collection, entry.name, this.config);
    return slug === undefined || (slug === "index" && collection.hasIntro) ? fileOf(entry.name) : slug;
  }
}
