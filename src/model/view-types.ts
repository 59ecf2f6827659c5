import type { Field } from "../config/config.js";
import type { Term } from "./types.js";

/** What templates and programs see of a post type or a taxonomy. */
export interface TypeView {
  readonly name: string;
  readonly label: string;
  readonly labels: { readonly name: string; readonly singular: string };
  readonly description: string;
  readonly public: boolean;
  readonly hierarchical: boolean;
  /** Its declared fields. */
  readonly fields: Readonly<Record<string, Field>>;
}

export interface PostTypeView extends TypeView {
  readonly taxonomies: readonly string[];
  readonly endpoints: readonly string[];
  /** Of its archive. */
  readonly url: string | undefined;
  /** From the `index.md` in its folder. */
  readonly title: string;
  readonly content: string;
}

export interface TaxonomyView extends TypeView {
  readonly postTypes: readonly string[];
  /** By `order`, then name. */
  readonly terms: readonly Term[];
}

export interface SiteView {
  readonly title: string;
  readonly description: string;
  /** Absolute, and ending in `/`. */
  readonly url: string | undefined;
  readonly language: string;
  readonly params: Readonly<Record<string, unknown>>;
  readonly postTypes: Readonly<Record<string, PostTypeView>>;
  readonly taxonomies: Readonly<Record<string, TaxonomyView>>;
}
