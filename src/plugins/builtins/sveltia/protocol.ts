// The data that the build passes to the hosted editor's browser code. All of it is published with the site.

import type { SveltiaInput } from "../../../schema/fields/field-type.js";

/** The name under which our file format is registered with Sveltia. */
export const FORMAT = "typecase-frontmatter";
/**
 * The name of a hidden collection of all files. A Sveltia picker can read only one collection, and a
 * reference may point to several types.
 */
export const ALL_FILES = "typecase-files";

/** The keys of the hidden values in each form. */
export const HIDDEN = {
  /** The name of the entry's original file, relative to `content/`. Pickers store this value. */
  name: "typecase_name",
  /** The entry's post type or taxonomy. */
  type: "typecase_type",
  /** The collection that lists the entry, or empty if none does. */
  collection: "typecase_collection",
  /** What a list shows after the title, such as "— Draft". */
  note: "typecase_note",
  /** The file's text and the form's values when the form was opened, as JSON. */
  memo: "typecase_memo",
  /** In a row of a list: the row's index when the form was opened. */
  row: "typecase_row",
} as const;

export interface Choice {
  readonly label: string;
  readonly value: string;
}

/** One value in a form: a built-in front matter key, a taxonomy's terms, or a declared field. */
export interface Control {
  readonly role: "core" | "terms" | "field";
  /** The key in front matter. */
  readonly name: string;
  /** The key in Sveltia's form, which allows fewer characters and has one namespace for all three roles. */
  readonly key: string;
  /** The key of a second input, for an image's alt text or for values that are not among `choices`. */
  readonly secondKey?: string;
  readonly type: SveltiaInput;
  readonly label: string;
  readonly hint?: string;
  readonly required?: boolean;
  readonly list?: boolean;
  readonly default?: unknown;
  readonly min?: number | string;
  readonly max?: number | string;
  readonly pattern?: string;
  readonly hasTime?: boolean;
  /** Whether each language has its own value. */
  readonly isTranslated?: boolean;
  readonly choices?: readonly Choice[];
  /** The post types of a reference, or the taxonomy of a term. */
  readonly to?: readonly string[];
  readonly controls?: readonly Control[];
  readonly layouts?: readonly { name: string; label: string; controls: readonly Control[] }[];
}

/** Where a collection's new files go, and how their names show their language. */
export interface CollectionFolder {
  /**
   * The folder, relative to `content/`. `{{locale}}` in it stands for a language folder. Without that,
   * translations have a suffix, as in `a.de.md`.
   */
  readonly folder: string;
  /** Whether the default language's files also have a language folder or suffix. */
  readonly marksDefault: boolean;
}

export interface Collection extends CollectionFolder {
  /** The name of the collection's post type or taxonomy. */
  readonly name: string;
  /** Whether a file, such as `posts/index.md`, holds the introduction to the type's archive. */
  readonly hasIntro: boolean;
  readonly controls: readonly Control[];
  /** The keys of the fields that the site's `cms.config` function has added. */
  readonly addedKeys?: readonly string[];
}

/**
 * A placeholder for a published post that Sveltia does not load, such as a row of a data file, so that
 * references to the post still resolve.
 */
export interface StandIn {
  /** A made-up file name, relative to `content/`. */
  readonly name: string;
  readonly data: { type: string; title: string; slug: string; permalink: string; parent?: string };
}

/** The contents of `typecase.json`, which the browser code fetches when it starts. */
export interface CmsManifest {
  /** The path of `content/`, relative to the repository's root. */
  readonly contentFolder: string;
  /** The site's config, serialised by `packConfig`. */
  readonly config: string;
  readonly collections: readonly Collection[];
  readonly standIns: readonly StandIn[];
  /** The output file paths of pages from plugins and from `static/`, which no post's URL may take. */
  readonly takenPaths: readonly string[];
}
