import { posix } from "node:path";
import { remember } from "../../support/collections.js";
import { plural, singular } from "../../support/english.js";
import { parentFolder } from "../../support/files/paths.js";
import type { Config, PostType } from "../config/config.js";
import { slugify, slugOf } from "./slugify.js";

export const CONTENT_FOLDER = "content";
/** Where Jekyll keeps unpublished posts. */
export const DRAFTS_FOLDER = "_drafts";

/** `content/a.md` for the name `a.md`, and back. */
export const fileOf = (name: string): string => `${CONTENT_FOLDER}/${name}`;
export const nameOf = (file: string): string => file.slice(CONTENT_FOLDER.length + 1);

export function isInDrafts(name: string): boolean {
  return name.split("/").includes(DRAFTS_FOLDER);
}

export function isMarkdownName(name: string): boolean {
  return /\.(md|markdown)$/i.test(name);
}

export function isSourceName(name: string): boolean {
  return /\.(md|markdown|html)$/i.test(name);
}

/** What a source's path within `content/` says about it. */
export interface FileName {
  /** The file's name, or its folder's for an index, less a leading date. */
  readonly stem: string;
  readonly date: string | undefined;
  readonly isIndex: boolean;
  readonly folder: string;
}

export function parseFileName(name: string): FileName {
  const withoutExtension = name.slice(0, name.lastIndexOf("."));
  const isIndex = /(^|\/)_?index$/i.test(withoutExtension);
  const folder = isIndex ? parentFolder(name) : withoutExtension;
  const whole = posix.basename(folder) || "index";
  const [, date, rest] = /^(\d{4}-\d\d?-\d\d?)(?:[-_ ]+(.+))?$/.exec(whole) ?? [];
  return { stem: rest ?? whole, date, isIndex, folder };
}

/** A name for the file of a post or term. An `index.md` would stand for its folder. */
export function fileStem(name: string): string {
  return slugOf(name).replace(/^_?index$/, "index-page");
}

/** Knows which folders are named for a post type. */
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
    for (const spell of spellings.reverse()) {
      for (const type of Object.values(config.postTypes))
        this.#types.set(TypeFolders.#key(spell(type)), type);
    }
  }

  static #key(folderName: string): string {
    return slugify(folderName.replaceAll("_", " "));
  }

  /** The type that this very folder is named for. */
  named(folder: string): PostType | undefined {
    return remember(this.#byFolder, folder, () => {
      const name = posix.basename(folder);
      return this.#types.get(name === DRAFTS_FOLDER ? "post" : TypeFolders.#key(name));
    });
  }

  /** The type of the nearest folder, from this one up, that is named for one. */
  nearest(folder: string): PostType | undefined {
    return folder === "" ? undefined : (this.named(folder) ?? this.nearest(parentFolder(folder)));
  }
}
