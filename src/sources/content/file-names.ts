import { posix } from "node:path";
import { DRAFTS_FOLDER } from "../../schema/keys/status.js";
import { remember } from "../../support/collections.js";
import { plural, singular } from "../../support/english.js";
import { parentFolder } from "../../support/files/paths.js";
import type { Config, PostType } from "../config/config.js";
import { slugify, slugOf } from "./slugify.js";

export const CONTENT_FOLDER = "content";

/** A file's "name" is its path within `content/`. `fileOf` turns `a.md` into `content/a.md`, and `nameOf` turns it back. */
export const fileOf = (name: string): string => `${CONTENT_FOLDER}/${name}`;
export const nameOf = (file: string): string => file.slice(CONTENT_FOLDER.length + 1);

export function isMarkdownName(name: string): boolean {
  return /\.(md|markdown)$/i.test(name);
}

/** True for a file that may be a post or a term. Any other file in `content/` is an attachment. */
export function isSourceName(name: string): boolean {
  return /\.(md|markdown|html)$/i.test(name);
}

const JEKYLL_FOLDER = /^(_layouts|_includes|_sass|_site)(\/|$)/;
const JEKYLL_FILE =
  /\/(_layouts|_includes)\/.*\.(md|markdown|html)$|\/_site\/.*\.html$|(^|\/)_plugins\/.*\.rb$/;

/**
 * True for a Jekyll site's templates, code and output, which are not read. Other files may share their folders' names:
 * `_plugins/seo.md` is a post, and `oars/_includes/plan.svg` is an attachment.
 */
export function isJekyllFile(name: string): boolean {
  return JEKYLL_FOLDER.test(name) || JEKYLL_FILE.test(name);
}

const DATE_AND_REST = /^(\d{4}-\d\d?-\d\d?)(?:[-_ ]+(.+))?$/;
/** In these folders, or in a year's or month's below them, `2024-03-01-index.md` is an ordinary post named "index". */
const FOLDER_OF_POSTS = /^$|(^|\/)(_?posts?|_drafts)(\/\d{4}(\/\d\d)?)?$/i;

/** What a source's path within `content/` says about it. */
export interface FileName {
  /** The default slug: `tides` for `tides.md`, `tides/index.md` and `2024-03-01-tides.md`. */
  readonly stem: string;
  readonly date: string | undefined;
  readonly isIndex: boolean;
  /** The folder for its children and attachments: `posts/tides` for `posts/tides.md` and `posts/tides/index.md`. */
  readonly folder: string;
}

/** `isTypeFolder` is true for a file that lies directly in a type's folder, such as `books/`. */
export function parseFileName(name: string, isTypeFolder = false): FileName {
  const withoutExtension = name.slice(0, name.lastIndexOf("."));
  const baseName = posix.basename(withoutExtension);
  const [, ownDate, ownStem = baseName] = DATE_AND_REST.exec(baseName) ?? [];
  const isOrdinary = ownDate !== undefined && (isTypeFolder || FOLDER_OF_POSTS.test(parentFolder(name)));
  const isIndex = /^_?index$/i.test(ownStem) && !isOrdinary;
  const folder = isIndex ? parentFolder(name) : withoutExtension;
  const whole = posix.basename(folder) || "index";
  const [, date, rest] = DATE_AND_REST.exec(whole) ?? [];
  return { stem: rest ?? whole, date: ownDate ?? date, isIndex, folder };
}

/** The date in an entry's file name or in its own folder's name, whether or not the name has a language suffix. */
export function dateInNameOf({ name, folder }: { name: string; folder: string }): string | undefined {
  return parseFileName(name).date ?? parseFileName(`${folder}.md`).date;
}

/** The file name, without extension, for a new post or term. It is never `index`, since `index.md` means its folder. */
export function fileStem(name: string): string {
  return slugOf(name).replace(/^(\d{4}-\d\d?-\d\d?[-_]+)?_?index$/, "$1index-page");
}

/** Finds the post type that a folder is named for: `books/` and `book/` both hold the type `book`. */
export class TypeFolders {
  readonly #byFolder = new Map<string, PostType | undefined>();
  readonly #types = new Map<string, PostType>();

  constructor(config: Config) {
    const spellings: ((type: PostType) => string)[] = [
      ({ name }) => name,
      ({ name }) => plural(name),
      ({ name }) => singular(name),
      ({ name }) => `${name}s`,
    ];
    // An exact name wins over another type's plural.
    for (const spelling of spellings.reverse()) {
      for (const type of Object.values(config.postTypes))
        this.#types.set(TypeFolders.#key(spelling(type)), type);
    }
  }

  static #key(folderName: string): string {
    return slugify(folderName.replaceAll("_", " "));
  }

  /** The type that the folder itself is named for, ignoring the folders above it. */
  named(folder: string): PostType | undefined {
    return remember(this.#byFolder, folder, () => {
      const name = posix.basename(folder);
      return this.#types.get(name === DRAFTS_FOLDER ? "post" : TypeFolders.#key(name));
    });
  }

  /** Reads a file's name. Only the config can tell that `books/2024-03-01-index.md` is a book, and not its folder. */
  parse(name: string): FileName {
    const file = parseFileName(name);
    return this.indexedBy(file) ? parseFileName(name, true) : file;
  }

  /** For `books/index.md`, the type `book`. Undefined for `books/book/index.md`, which is an ordinary book. */
  indexedBy({ isIndex, folder }: FileName): PostType | undefined {
    const type = isIndex ? this.named(folder) : undefined;
    return type && type !== this.nearest(parentFolder(folder)) ? type : undefined;
  }

  /** The type of the nearest folder, from this one up, that is named for one. */
  nearest(folder: string): PostType | undefined {
    return folder === "" ? undefined : (this.named(folder) ?? this.nearest(parentFolder(folder)));
  }
}
