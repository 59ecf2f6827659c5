import { lstatSync } from "node:fs";
import path from "node:path";
import { remember } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { count } from "../../support/diagnostics/suggest.js";
import { isLeftover, type Listing, listFiles } from "../../support/files/list.js";
import { isInside } from "../../support/files/paths.js";
import { CONTENT_FOLDER, isJekyllFile } from "./file-names.js";
import { hasGuessedEncoding, parseFile } from "./parse-file.js";
import { ParseQueue } from "./parse-queue.js";
import type { EntryReader } from "./read-entry.js";
import { type ContentFile, toContentFile } from "./read-file.js";

/** Caches the files under `content/` in memory. Each is read once, and again only after it has changed. */
export class ContentStore {
  readonly folder: string;
  /** The files read so far, by absolute path. */
  readonly #read = new Map<string, ContentFile>();
  #listing: Listing | undefined;
  #ahead: ParseQueue | undefined;
  #reader: EntryReader | undefined;

  constructor(private readonly root: string) {
    this.folder = path.join(root, CONTENT_FOLDER);
  }

  /** The targets of the symbolic links in `content/`, which the preview must watch too. */
  get linked(): string[] {
    return [...(this.#listing?.links.values() ?? [])];
  }

  /** Drops from the cache the files or folders that were changed, added or removed. */
  invalidate(changed: readonly string[]): void {
    const throughLinks = [...(this.#listing?.links ?? [])].flatMap(([link, target]) =>
      changed
        .filter((file) => isInside(target, file))
        .map((file) => path.join(link, path.relative(target, file))),
    );
    const others = new Set<string>();
    this.#ahead = undefined;
    for (const file of [...changed, ...throughLinks]) {
      const wasEdited = this.#read.delete(file) && isFile(file);
      if (!wasEdited && (isInside(this.folder, file) || isInside(file, this.folder))) others.add(file);
    }
    if (others.size === 0) return;
    this.#listing = undefined;
    // If a folder was replaced, its files may have the same names and other text, so all of them are dropped.
    const folders = [...others].filter((file) => !isFile(file)).map((folder) => folder + path.sep);
    for (const file of this.#read.keys())
      if (folders.some((folder) => file.startsWith(folder))) this.#read.delete(file);
  }

  /** Starts parsing the files. Parsing needs no config, so it can run while the config loads. */
  readAhead(): void {
    this.#listing ??= listFiles(
      this.root,
      CONTENT_FOLDER,
      (step, name) => isLeftover(step) || isJekyllFile(name),
    );
    if (this.#read.size === 0) this.#ahead ??= new ParseQueue([...this.#listing.files]);
  }

  async files(reader: EntryReader | undefined, problems: Problems): Promise<ContentFile[]> {
    if (reader !== this.#reader) this.#read.clear();
    this.#reader = reader;
    this.readAhead();
    const ahead = this.#ahead;
    this.#ahead = undefined;
    await ahead?.drain((parsed) => {
      if (!hasGuessedEncoding(parsed)) this.#read.set(parsed.absolute, toContentFile(parsed, reader));
    });

    const listing = this.#listing as Listing;
    problems.addAll(listing.diagnostics);
    const files = [...listing.files].map((names) =>
      remember(this.#read, names[1], () => toContentFile(parseFile(names, reader?.config.language), reader)),
    );
    return files;
  }
}

function isFile(file: string): boolean {
  try {
    return lstatSync(file).isFile();
  } catch {
    return false;
  }
}

export function warnOfForeignTags(files: readonly ContentFile[], problems: Problems): void {
  const affected = files.filter(({ foreignTag, entry }) => foreignTag && entry?.status === "publish");
  const [first] = affected;
  if (!first?.foreignTag) return;
  problems.warn({
    code: "foreign-tags",
    ...first.entry?.source.placeOfText(first.foreignTag),
    message: `Liquid or Hugo tags are left as text in ${count(affected.length, "file")}; this is the first.`,
    hint: 'Typecase runs shortcodes, written [name key="value"], from templates/shortcodes/.',
  });
}
