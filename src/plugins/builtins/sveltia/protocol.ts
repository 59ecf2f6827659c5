// What the build tells the hosted editor's browser half. All of it is public.

import type { FieldType } from "../../../interface/options.js";

export const FORMAT = "typecase-frontmatter";
/** A hidden collection of all files, since one of Sveltia's pickers reads only one collection. */
export const ALL_FILES = "typecase-files";

/** Values in each form that no control shows. */
export const HIDDEN = {
  /** The original's name within `content/`. It is what a picker stores. */
  name: "typecase_name",
  /** Its post type or taxonomy. */
  type: "typecase_type",
  /** The collection that lists it, if one does. */
  collection: "typecase_collection",
  /** The file's text, and what the form showed of it. */
  memo: "typecase_memo",
  /** In a row of a list, its place there when the form was opened. */
  row: "typecase_row",
} as const;

export interface Choice {
  readonly label: string;
  readonly value: string;
}

/** One value in a form: a key of ours, a taxonomy's terms, or a declared field. */
export interface Control {
  readonly role: "core" | "terms" | "field";
  /** In front matter. */
  readonly name: string;
  /** In Sveltia's form, where names are narrower and share one space. */
  readonly key: string;
  /** A second input's: for an image's description, or for values that are not among `choices`. */
  readonly secondKey?: string;
  readonly type: FieldType;
  readonly label: string;
  readonly hint?: string;
  readonly required?: boolean;
  readonly list?: boolean;
  readonly default?: unknown;
  readonly min?: number | string;
  readonly max?: number | string;
  readonly pattern?: string;
  readonly hasTime?: boolean;
  /** Each language has its own value. */
  readonly isTranslated?: boolean;
  readonly choices?: readonly Choice[];
  /** The post types of a reference, or the taxonomy of a term. */
  readonly to?: readonly string[];
  readonly controls?: readonly Control[];
  readonly layouts?: readonly { name: string; label: string; controls: readonly Control[] }[];
}

/** Where a collection's files lie. */
export interface CollectionFolder {
  /** Within `content/`. It may have `{{locale}}` for a language's folder; else translations have a suffix. */
  readonly folder: string;
  /** Whether the default language's files have a mark too. */
  readonly marksDefault: boolean;
}

export interface Collection extends CollectionFolder {
  /** Of its post type or taxonomy. */
  readonly name: string;
  /** Its folder has an `index.md`, which introduces its archive. */
  readonly hasIntro: boolean;
  readonly controls: readonly Control[];
  /** Of the fields that the site's own function has added. */
  readonly addedKeys?: readonly string[];
}

/** A published post that Sveltia does not load, such as a row, and that others may point at. */
export interface StandIn {
  /** As if it were within `content/`. */
  readonly name: string;
  readonly data: { type: string; title: string; slug: string; permalink: string; parent?: string };
}

export interface CmsManifest {
  /** `content/`, from the repository's root. */
  readonly contentFolder: string;
  /** From `packConfig`. */
  readonly config: string;
  readonly collections: readonly Collection[];
  readonly standIns: readonly StandIn[];
  /** Of the pages that come from no content, as files: those of plugins and of `static/`. */
  readonly takenPaths: readonly string[];
}
