import { readFields } from "../../schema/fields/read.js";
import { ImageSource, readImage } from "../../schema/fields/types/image.js";
import { DateReader } from "../../schema/values/date-reader.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import type { LocalDate } from "../../schema/values/local-date.js";
import { isEmpty, quote, readBoolean, readNumber, readText, stringify } from "../../schema/values/plain.js";
import { Markup } from "../../schema/values/source.js";
import { fail, type Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean, listOf, suggest } from "../../support/diagnostics/suggest.js";
import { humanize, plural } from "../../support/english.js";
import { parentFolder } from "../../support/files/paths.js";
import { decodePath, fileExtensionOf, isExternal, pagePath } from "../../support/urls.js";
import type { Config, ContentType, PostType, Taxonomy } from "../config/config.js";
import { type CommonKeys, type Entry, type PostEntry, STATUSES, type Status } from "./entry.js";
import { type FileName, isInDrafts, parseFileName, TypeFolders } from "./file-names.js";
import type { Document } from "./front-matter.js";
import { headingOf } from "./heading.js";
import { Keys } from "./keys.js";
import { countPages } from "./prose.js";
import { readSeo } from "./seo.js";
import { slugOf, termSlugOf, writtenSlug } from "./slugify.js";
import { takeTermNames } from "./term-names.js";

/** Shared, since each resolving of the site looks at every entry's. */
const NO_ALIASES: readonly string[] = [];

function readStatus(value: unknown): Status | InvalidValue {
  const text = stringify(value).trim().toLowerCase();
  const status = STATUSES.find((name) => name === text || `${name}ed` === text);
  const asField = `For a custom field of this name, write "status: ${stringify(value)}" indented under a "fields:" line. In a table, declare it among the type's fields.`;
  const hint = `${didYouMean(closest(text, STATUSES)) ?? `The statuses are ${listOf(STATUSES)}.`} ${asField}`;
  return status ?? new InvalidValue("is not a status", hint);
}

function takeStatus(keys: Keys, name: string): Status {
  const status = keys.read("status", readStatus) ?? "publish";
  const isDraft = keys.read("draft", readBoolean) ?? isInDrafts(name);
  // Some sites keep a date under `published`, which stays a custom field.
  const published = readBoolean(keys.peek("published"));
  if (typeof published === "boolean") keys.take("published");
  const wouldPublish = status === "publish" || status === "future";
  return wouldPublish && (isDraft || published === false) ? "draft" : status;
}

function readPath(value: unknown): string | InvalidValue {
  const text = readText(value);
  if (text instanceof InvalidValue) return text;
  const path = decodePath(text);
  if (isExternal(text) || /[?#\\\p{Cc}]|(^|\/)\.\.?(\/|$)/u.test(path)) {
    return new InvalidValue(
      "is not a path on this site",
      "Write one like /about/team/, with no host, ?, # or dots.",
    );
  }
  return pagePath(path);
}

function takeOwnPath(keys: Keys, key: "permalink" | "url"): string | undefined {
  const extension = fileExtensionOf(stringify(keys.peek(key)));
  const path = keys.read(key, readPath);
  if (path === undefined || extension === undefined) return path;
  const message = `This is a page, so it becomes the folder ${path} with an index.html, and no ${extension} file.`;
  const hint = `For a file, name a template under outputs in the config, or put it in static/. If a page is meant, write ${path} with its closing slash.`;
  keys.problems.warn({ code: "file-permalink", ...keys.place(key), message, hint });
  return path;
}

function takePermalink(keys: Keys): string | undefined {
  if (!/\/:[a-z]/.test(stringify(keys.peek("permalink")))) return takeOwnPath(keys, "permalink");
  const message = `The permalink ${quote(keys.take("permalink"))} has Jekyll's placeholders, and is ignored.`;
  const hint = 'Write a fixed path here, or a structure such as "/%category%/%postname%/" in the config.';
  keys.problems.warn({ code: "jekyll-permalink", ...keys.place("permalink"), message, hint });
  return undefined;
}

function readBody(value: unknown): string | InvalidValue {
  return typeof value === "object"
    ? new InvalidValue("is not text", "Give the body as Markdown.")
    : String(value).replace(/\r\n?/g, "\n");
}

/** What a site with languages knows of a document before it is read. */
export interface Translating {
  /** Its name without the mark of its language. */
  readonly plainName?: string;
  readonly original?: Entry;
  /** The values for fields that it does not state. */
  readonly lent?: Readonly<Record<string, unknown>>;
}

/** Where an entry comes from. */
interface Origin extends FileName, Translating {
  readonly name: string;
  readonly body: Markup;
}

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
    const { stem, date, isIndex, folder } = parseFileName(translating?.plainName ?? name);
    const { plainName, original, lent } = translating ?? {};
    return this.#read(
      { stem, date, isIndex, folder, name, body, plainName, original, lent },
      new Keys(document, problems),
    );
  }

  /** For a post or a term with no file. Its body is its `content`, and its title stands for a file's name. */
  readRow(name: string, document: Document, problems: Problems, translating?: Translating): Entry {
    const keys = new Keys(document, problems);
    const body = new Markup(document.source, keys.read("content", readBody) ?? "");
    const stem = [keys.peek("title"), keys.peek("slug"), headingOf(body)].find((value) => !isEmpty(value));
    if (stem === undefined) {
      const message = "This has no title and no slug, so it can have no URL.";
      fail({ code: "front-matter-value", ...keys.place(), message, hint: "Give it a title." });
    }
    return this.#read(
      { stem: stringify(stem), date: undefined, isIndex: false, folder: name, name, body, ...translating },
      keys,
    );
  }

  #read(file: Origin, keys: Keys): Entry {
    let taxonomy = this.#takeKnown(keys, "taxonomy", this.config.taxonomies);
    let writtenType = this.#takeKnown(keys, "type", this.config.postTypes);
    if (file.original && !taxonomy && !writtenType) {
      const name = this.#typeFromOriginal(file, file.original);
      taxonomy = this.config.taxonomies[name];
      writtenType = this.config.postTypes[name];
    }
    if (file.plainName && !taxonomy && !writtenType) {
      taxonomy = this.#taxonomyByFolder(file);
      // Jekyll sites keep each language's home among its articles.
      if (keys.peek("permalink") === this.config.root && this.#indexedType(file))
        writtenType = this.config.postTypes.page;
    }
    if (taxonomy && writtenType) {
      const message = "A file describes a post or a term, but this has both type and taxonomy.";
      const hint = `To file a post under a term, write "${taxonomy.name}: <term>" in place of taxonomy.`;
      fail({ code: "front-matter-value", ...keys.place("taxonomy"), message, hint });
    }
    if (taxonomy) return { kind: "term", taxonomy, ...this.#takeCommon(file, keys, taxonomy, termSlugOf) };

    const page = this.config.postTypes.page as PostType;
    const indexed = this.#indexedType(file);
    if (indexed && (writtenType ?? indexed) === indexed && indexed !== page) {
      if (indexed.name === "post") return this.#takePost(file, keys, page, true);
      const common = this.#takeCommon(file, keys, { fields: {} }, slugOf);
      return { kind: "archive", type: indexed, ...common };
    }
    const type = writtenType ?? this.#folders.nearest(parentFolder(file.folder)) ?? page;
    return this.#takePost(file, keys, type, false);
  }

  /** Empty where a translation's own folder decides, as it does when it lies apart from its original. */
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

  /** The type whose own folder this file is the index of. `books/book/index.md` is a book. */
  #indexedType({ isIndex, folder }: FileName): PostType | undefined {
    const type = isIndex ? this.#folders.named(folder) : undefined;
    return type && type !== this.#folders.nearest(parentFolder(folder)) ? type : undefined;
  }

  #takeKnown<T>(keys: Keys, key: "type" | "taxonomy", known: Readonly<Record<string, T>>): T | undefined {
    // Hugo names its types for their folders.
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

  #takePost(file: Origin, keys: Keys, type: PostType, isPostsIndex: boolean): PostEntry {
    const scheduled = type.fields.publishDate ? undefined : this.#takeDate(keys, "publishdate", file);
    const date = this.#takeDate(keys, "date", file) ?? this.#dateInName(keys, file) ?? scheduled;
    const modified = this.#takeDate(keys, "modified", file) ?? date;
    const sticky = keys.read("sticky", readBoolean) ?? false;
    const template = keys.text("template")?.replace(/\.eta$/, "");
    const terms = takeTermNames(keys, type, this.#taxonomies);
    const common = this.#takeCommon(file, keys, type, slugOf);
    const pages = countPages(common.body);
    // In `ann/books/tide.md`, the type's folder does not stand between the book and Ann.
    const holder = parentFolder(file.folder);
    const holders = this.#folders.named(holder) === type ? [holder, parentFolder(holder)] : [holder];
    return {
      kind: "post",
      type,
      date,
      modified,
      publishAt: scheduled ?? date,
      sticky,
      template,
      terms,
      pages,
      isPostsIndex,
      holders,
      ...common,
    };
  }

  #takeDate(keys: Keys, key: string, file: FileName): LocalDate | undefined {
    return keys.read(key, (value) => {
      const text = readText(value);
      const date = text instanceof InvalidValue ? text : this.dates.read(text);
      if (!(date instanceof InvalidValue) || !file.date || this.dates.read(file.date) instanceof InvalidValue)
        return date;
      const message = `In "${key}", ${quote(value)} ${date.cause}. The date in the file's name is used.`;
      keys.problems.warn({ code: "date", ...keys.place(key), message, hint: date.hint });
      return undefined;
    });
  }

  #dateInName(keys: Keys, file: FileName): LocalDate | undefined {
    const date = file.date === undefined ? undefined : this.dates.read(file.date);
    if (!(date instanceof InvalidValue)) return date;
    const message = `In the file's name, "${file.date}" ${date.cause}.`;
    keys.problems.error({
      code: "date",
      ...keys.place(),
      message,
      hint: "Rename it, or give it a date key.",
    });
    return undefined;
  }

  /** Comes last, since it takes all remaining keys as custom fields. */
  #takeCommon(
    file: Origin,
    keys: Keys,
    { fields, taxonomies }: Pick<ContentType, "fields"> & { taxonomies?: readonly string[] },
    toSlug: (name: string) => string,
  ): CommonKeys {
    const { source } = keys.document;
    const { name, body } = file;
    const title = keys.text("title")?.normalize("NFC") ?? headingOf(body);
    const slug = keys.text("slug");
    const aliases = [...keys.readEach("aliases", readPath), ...keys.readEach("redirect_from", readPath)];
    // Hugo's `url` is a permalink. Anything else of that name, or an `image` in a theme's own form, is a field.
    const hasHugoUrl = !fields.url && /^\/(?!\/)/.test(stringify(keys.peek("url")));
    const image = keys.peek("image") === undefined ? undefined : readImage(keys.peek("image"));
    if (image instanceof ImageSource) keys.take("image");
    return {
      source,
      name,
      folder: file.folder,
      title: title ?? (file.folder === "" ? this.config.title : humanize(file.stem)),
      hasTitle: title !== undefined,
      slug: slug === undefined ? toSlug(file.stem) : writtenSlug(slug),
      body,
      status: takeStatus(keys, name),
      hasPassword: (keys.take("password") ?? false) !== false,
      parent: keys.text("parent")?.normalize("NFC"),
      order: keys.read("order", readNumber) ?? 0,
      excerpt: keys.text("excerpt"),
      image: image instanceof ImageSource ? image : undefined,
      seo: fields.seo || taxonomies?.includes("seo") ? undefined : readSeo(keys),
      id: keys.text("id"),
      guid: keys.text("guid"),
      permalink: takePermalink(keys) ?? (hasHugoUrl ? takeOwnPath(keys, "url") : undefined),
      aliases: aliases.length > 0 ? aliases : NO_ALIASES,
      fields: readFields(keys.customFields(fields, taxonomies), fields, this.dates, keys.problems, file.lent),
    };
  }
}
