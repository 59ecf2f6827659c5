import { readFields } from "../../schema/fields/read.js";
import { type KeyRow, keysOf } from "../../schema/keys/lookup.js";
import { peekOtherNames } from "../../schema/keys/paths.js";
import type { CommonKeyValues, KeyValues } from "../../schema/keys/table.js";
import { DateReader } from "../../schema/values/date-reader.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { isEmpty, stringify } from "../../schema/values/plain.js";
import { Markup } from "../../schema/values/source.js";
import { fail, type Problems } from "../../support/diagnostics/diagnostic.js";
import { suggest } from "../../support/diagnostics/suggest.js";
import { humanize, plural } from "../../support/english.js";
import { parentFolder } from "../../support/files/paths.js";
import type { Config, ContentType, PostType, Taxonomy } from "../config/config.js";
import { publishedPart } from "./comments.js";
import { DocumentKeys } from "./document-keys.js";
import type { BaseEntry, Entry, PostEntry } from "./entry.js";
import { type FileName, TypeFolders } from "./file-names.js";
import type { Document } from "./front-matter.js";
import { headingOf } from "./heading.js";
import { countPages } from "./prose.js";
import { slugOf, termSlugOf, writtenSlug } from "./slugify.js";
import { takeTermNames } from "./term-names.js";

function readBody(value: unknown): string | InvalidValue {
  return typeof value === "object"
    ? new InvalidValue("is not text", "Give the body as Markdown.")
    : String(value).replace(/\r\n?/g, "\n");
}

/** What a site with languages passes in when it reads a document. */
export interface Translating {
  /** The file's name without its language suffix or folder. */
  readonly plainName?: string;
  readonly original?: Entry;
  /** The original's values, for the fields that the translation leaves out. */
  readonly lent?: Readonly<Record<string, unknown>>;
}

/** All that is known of a file besides its front matter. */
interface Origin extends FileName, Translating {
  readonly name: string;
  readonly body: Markup;
}

/** What a file's type declares. An archive introduction declares nothing, and a taxonomy has no taxonomies. */
type Declared = Pick<ContentType, "fields"> & { readonly taxonomies?: readonly string[] };

/**
 * An entry starts as a copy of this object, and is filled in place. V8 is several times slower at building an object of
 * this size from spreads. A property that is missing here is added later, which costs only speed.
 */
const BLANK_POST = Object.fromEntries(
  [
    ...["kind", "type", "terms", "pages", "isPostsIndex", "parentFolders"],
    ...keysOf(true).map(([name]) => name),
    ...["source", "name", "folder", "hasTitle", "body", "fields"],
  ].map((name) => [name, undefined]),
);

/** Turns documents into entries, by one site's config. */
export class EntryReader {
  readonly dates: DateReader;
  readonly #folders: TypeFolders;
  readonly #taxonomies: readonly Taxonomy[];

  constructor(readonly config: Config) {
    this.dates = new DateReader(config);
    this.#folders = new TypeFolders(config);
    this.#taxonomies = Object.values(config.taxonomies);
  }

  /** Throws a `SiteError` where the file's type is unknown. */
  read(name: string, document: Document, problems: Problems, translating?: Translating): Entry {
    const { source } = document;
    const body = new Markup(
      source,
      source.text.slice(source.bodyStart),
      /\.html$/i.test(name) ? "html" : "markdown",
    );
    const { stem, date, isIndex, folder } = this.#folders.parse(translating?.plainName ?? name);
    const { plainName, original, lent } = translating ?? {};
    return this.#read(
      { stem, date, isIndex, folder, name, body, plainName, original, lent },
      new DocumentKeys(document, problems),
    );
  }

  /** Reads a row of a data file or a plugin. Its body is under `content`, and its title takes the place of a file name. */
  readRow(name: string, document: Document, problems: Problems, translating?: Translating): Entry {
    const keys = new DocumentKeys(document, problems);
    const body = new Markup(document.source, keys.read("content", readBody) ?? "");
    const stem = [keys.peek("title"), keys.peek("slug"), headingOf(body, this.config.markdown)].find(
      (value) => !isEmpty(value),
    );
    if (stem === undefined) {
      const message = "This has no title and no slug, so it can have no URL.";
      fail({ code: "front-matter-value", ...keys.place(), message, hint: "Give it a title." });
    }
    return this.#read(
      { stem: stringify(stem), date: undefined, isIndex: false, folder: name, name, body, ...translating },
      keys,
    );
  }

  #read(file: Origin, keys: DocumentKeys): Entry {
    let taxonomy = this.#takeKnown(keys, "taxonomy", this.config.taxonomies);
    let writtenType = this.#takeKnown(keys, "type", this.config.postTypes);
    if (file.original && !taxonomy && !writtenType) {
      const name = this.#typeFromOriginal(file, file.original);
      taxonomy = this.config.taxonomies[name];
      writtenType = this.config.postTypes[name];
    }
    if (file.plainName && !taxonomy && !writtenType) {
      taxonomy = this.#taxonomyByFolder(file);
      // Jekyll sites keep each language's home page in the folder of its posts. That index is a page, not an archive.
      if (keys.peek("permalink") === this.config.root && this.#folders.indexedBy(file))
        writtenType = this.config.postTypes.page;
    }
    if (taxonomy && writtenType) {
      const message = "A file describes a post or a term, but this has both type and taxonomy.";
      const hint = `To file a post under a term, write "${taxonomy.name}: <term>" in place of taxonomy.`;
      fail({ code: "front-matter-value", ...keys.place("taxonomy"), message, hint });
    }
    if (taxonomy) return { kind: "term", taxonomy, ...this.#takeCommon(file, keys, taxonomy, termSlugOf) };

    const page = this.config.postTypes.page as PostType;
    const indexed = this.#folders.indexedBy(file);
    if (indexed && (writtenType ?? indexed) === indexed && indexed !== page) {
      if (indexed.name === "post") return this.#takePost(file, keys, page, true);
      const common = this.#takeCommon(file, keys, { fields: {} }, slugOf);
      return { kind: "archive", type: indexed, ...common };
    }
    const type = writtenType ?? this.#folders.nearest(parentFolder(file.folder)) ?? page;
    return this.#takePost(file, keys, type, false);
  }

  /** The type or taxonomy that a translation inherits. Empty if it lies apart from its original, in another type's folder. */
  #typeFromOriginal({ folder }: FileName, original: Entry): string {
    if (original.kind === "term") return original.taxonomy.name;
    if (original.kind === "archive" || original.isPostsIndex) return "";
    const hasOwn = folder !== original.folder && this.#folders.nearest(parentFolder(folder));
    return hasOwn ? "" : original.type.name;
  }

  /** Hugo sites translate a term in `tags/<term>/_index.de.md`. */
  #taxonomyByFolder({ folder, plainName = "" }: Origin): Taxonomy | undefined {
    const above = parentFolder(folder);
    if (!/\/_index\.\w+$/.test(plainName) || this.#folders.named(above)) return undefined;
    return this.#taxonomies.find(({ name }) => above === name || above === plural(name));
  }

  #takeKnown<T>(
    keys: DocumentKeys,
    key: "type" | "taxonomy",
    known: Readonly<Record<string, T>>,
  ): T | undefined {
    // Hugo names a type after its folder, so `type: posts` means `post`.
    const name = keys.text(key)?.replace(/^(post|page)s$/, (plural, one) => (known[plural] ? plural : one));
    if (name === undefined) return undefined;
    const section = key === "type" ? "postTypes" : "taxonomies";
    return (
      known[name.toLowerCase()] ??
      fail({
        code: `unknown-${key}`,
        ...keys.place(key),
        message: `Unknown ${key} "${name}".`,
        hint: `${suggest(name, Object.keys(known))} A new one is declared under ${section} in the config.`,
      })
    );
  }

  #takePost(file: Origin, keys: DocumentKeys, type: PostType, isPostsIndex: boolean): PostEntry {
    // Terms come first, so that a taxonomy keeps a key that it shares with the table, such as `url`.
    const terms = takeTermNames(keys, type, this.#taxonomies);
    const values = this.#takeKeys<KeyValues>({ ...BLANK_POST }, keysOf(true), file, keys, type);
    const date = values.date ?? values.publishAt;
    // In `ann/books/tide.md`, the folder of the type `books` is skipped, so that Ann can be the book's parent.
    const folder = parentFolder(file.folder);
    const parentFolders = this.#folders.named(folder) === type ? [folder, parentFolder(folder)] : [folder];
    return Object.assign(values, this.#takeRest(values, file, keys, type, slugOf), {
      kind: "post" as const,
      type,
      terms,
      pages: countPages(publishedPart(file.body, this.config.markdown)),
      isPostsIndex,
      parentFolders,
      date,
      modified: values.modified ?? date,
      publishAt: values.publishAt ?? date,
    });
  }

  /** Reads a term or an archive introduction, which have none of the keys that are only for posts. */
  #takeCommon(file: Origin, keys: DocumentKeys, type: Declared, toSlug: (name: string) => string): BaseEntry {
    const values = this.#takeKeys<CommonKeyValues>({}, keysOf(false), file, keys, type);
    return { ...values, ...this.#takeRest(values, file, keys, type, toSlug) };
  }

  #takeKeys<Values>(
    values: Record<string, unknown>,
    rows: readonly KeyRow[],
    file: Origin,
    keys: DocumentKeys,
    type: Declared,
  ): Values {
    const { fields, taxonomies = [] } = type;
    const { markdown } = this.config;
    const context = {
      name: file.name,
      dateInName: file.date,
      dates: this.dates,
      markdown,
      fields,
      taxonomies,
    };
    if (markdown.wikilinks) values.otherNames = peekOtherNames(keys);
    for (const [name, key] of rows) values[name] = key.read(keys, context);
    return values as Values;
  }

  /** Fills in a missing title and slug. It must come last, because it takes all remaining keys as custom fields. */
  #takeRest(
    values: CommonKeyValues,
    file: Origin,
    keys: DocumentKeys,
    { fields, taxonomies }: Declared,
    toSlug: (name: string) => string,
  ): Omit<BaseEntry, keyof CommonKeyValues> & Pick<BaseEntry, "title" | "slug"> {
    const title = values.title ?? headingOf(file.body, this.config.markdown);
    const written = keys.customFields(fields, taxonomies);
    return {
      source: keys.document.source,
      name: file.name,
      folder: file.folder,
      title: title ?? (file.folder === "" ? this.config.title : humanize(file.stem)),
      hasTitle: title !== undefined,
      slug: values.slug === undefined ? toSlug(file.stem) : writtenSlug(values.slug),
      body: file.body,
      fields: readFields(written, fields, this.dates, keys.problems, file.lent),
    };
  }
}
