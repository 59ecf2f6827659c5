import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import type { Post, Seo, Term } from "./content.js";
import type { FieldType } from "./options.js";
import type { Query } from "./query.js";
import type { Words } from "./words.js";

/** A declared field, with every default filled in. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly label: string;
  readonly required: boolean;
  readonly list: boolean;
  readonly default: unknown;
  readonly description: string;
  /** A select's values. */
  readonly options: readonly string[];
  /** By value, for those that have one. */
  readonly optionLabels: Readonly<Record<string, string>>;
  readonly to: readonly string[];
  /** Of a group. With layouts, those that every row has. */
  readonly fields: Readonly<Record<string, Field>>;
  readonly layouts: Readonly<Record<string, Layout>> | undefined;
  readonly min: number | string | undefined;
  readonly max: number | string | undefined;
  readonly pattern: string | RegExp | undefined;
  readonly format: Intl.NumberFormatOptions | Intl.DateTimeFormatOptions | undefined;
  readonly show: "page" | "lists" | false;
  readonly reverseLabel: string | undefined;
  readonly box: string | undefined;
}

export interface Layout {
  readonly name: string;
  readonly label: string;
  /** Its own, after those that every row has. */
  readonly fields: Readonly<Record<string, Field>>;
}

/** What templates and programs see of a post type or a taxonomy. */
export interface TypeView {
  readonly name: string;
  readonly label: string;
  readonly labels: { readonly name: string; readonly singular: string };
  readonly description: string;
  readonly public: boolean;
  readonly hierarchical: boolean;
  readonly showInRest: boolean;
  readonly restBase: string;
  /** Its declared fields. */
  readonly fields: Readonly<Record<string, Field>>;
}

export interface PostTypeView extends TypeView {
  readonly taxonomies: readonly string[];
  readonly endpoints: readonly string[];
  readonly orderBy: readonly string[];
  readonly postsPerPage: number;
  readonly excludeFromSearch: boolean;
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

export interface LanguageView {
  /** Its code. */
  readonly language: string;
  readonly label: string;
  readonly direction: "ltr" | "rtl";
  /** Of its home, or in an alternate of that page. */
  readonly url: string;
  /** It is the language of this page. */
  readonly current: boolean;
}

/** One version of a page. */
export interface Alternate extends LanguageView {
  readonly permalink: string | undefined;
  readonly noindex: boolean;
}

export interface SiteView {
  readonly title: string;
  readonly description: string;
  /** Absolute, and ending in `/`. */
  readonly url: string | undefined;
  readonly language: string;
  readonly direction: "ltr" | "rtl";
  /** All of the site's, the default one first. */
  readonly languages: readonly LanguageView[];
  /** Where this language's paths start: `/`, or `/de/`. */
  readonly path: string;
  readonly homeUrl: string;
  /** This language's names for fixed parts of URLs. */
  readonly slugs: Readonly<Record<string, string>>;
  readonly timezone: string | undefined;
  readonly postsPerPage: number;
  readonly params: Readonly<Record<string, unknown>>;
  readonly hasWikiLinks: boolean;
  /** The files in `data/`. */
  readonly data: Readonly<Record<string, unknown>>;
  readonly postTypes: Readonly<Record<string, PostTypeView>>;
  readonly taxonomies: Readonly<Record<string, TaxonomyView>>;
  /** One value of a field as text for readers, in the site's language. */
  formatValue(value: unknown, field: Field): string;
}

export interface RouteInfo {
  /** Decoded, and without the base path. */
  readonly path: string;
  readonly kind: string;
  /** The file that it comes from, from the site's root, or `plugin:<name>`. */
  readonly source: string | null;
  /** The name of the template that renders it. */
  readonly template: string | null;
  /** Only on a site with `languages`. */
  readonly language?: string;
}

/** An HTML page. */
export interface PageInfo {
  readonly path: string;
  readonly kind: string;
  readonly post: Post | undefined;
  /** Search engines should leave it out. */
  readonly noindex: boolean;
  /** False where its `seo` block names another page as the canonical one. */
  readonly isCanonical: boolean;
  readonly alternates: readonly Alternate[];
}

/** A list of posts, with all of its pages. */
export interface ArchiveInfo {
  readonly path: string;
  readonly kind: string;
  /** Of its term, type or page. Undefined for a list that has no name of its own. */
  readonly title: string | undefined;
  /** Plain text, from its introduction. */
  readonly description: string;
  /** The file of that introduction. */
  readonly source: string | undefined;
  /** Newest first, whatever order its pages have. */
  readonly posts: readonly Post[];
  /** Where its pages say that its feed is. */
  readonly feedPath: string | undefined;
}

/** What `loadSite` gives, and plugins are given. Its settings and queries are the default language's. */
export interface Site extends SiteView {
  readonly words: Words;
  /** Every published post, newest first. */
  readonly posts: readonly Post[];
  /** Every URL but those of copied files, by path. */
  readonly routes: readonly RouteInfo[];
  readonly pages: readonly PageInfo[];
  /** The last is the list of the site's own feed, which may have no page. */
  readonly archives: readonly ArchiveInfo[];
  /** The paths of the files that plugins make, other than pages. */
  readonly files: readonly string[];
  /** Former paths, each with the present one. That of a missing translation is temporary. */
  readonly redirects: readonly { readonly from: string; readonly to: string; readonly temporary?: true }[];
  readonly warnings: readonly Diagnostic[];
  query(query?: Query): Post[];
  /** The site with one language's settings, posts and archives. */
  inLanguage(code: string): Site;
  /** What is at a path, copied files included. */
  routeAt(path: string): RouteInfo | undefined;
  /** A path, encoded, after the base path. */
  urlOf(path: string): string;
  /** The same, after the host where the site has a `url`. */
  permalinkOf(path: string): string;
}

/** What a template has as `it.route`. */
export interface RouteView {
  readonly kind: string;
  readonly path: string;
  readonly url: string;
  readonly permalink: string | undefined;
  readonly title: string;
  readonly description: string;
  readonly noindex: boolean;
  readonly seo: Seo;
  readonly breadcrumbs: readonly { readonly title: string; readonly url: string | undefined }[];
  /** This page in each language that has it, its own included. Empty on a site without `languages`. */
  readonly alternates: readonly Alternate[];
  /** What a plugin gave its page. */
  readonly data: unknown;
}

/** The fields of one row of a group. */
export function fieldsOfRow(
  { fields, layouts }: Field,
  row: Readonly<Record<string, unknown>>,
): Field["fields"] {
  return layouts?.[String(row.layout)]?.fields ?? fields;
}
