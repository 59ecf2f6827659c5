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
  /** The values that a `select` field allows. */
  readonly options: readonly string[];
  /** The labels of a `select` field's values, where it declares any: `{ ba: "Bachelor" }`. */
  readonly optionLabels: Readonly<Record<string, string>>;
  /** The post types that a `reference` may point at, or the taxonomy of a `term`. */
  readonly to: readonly string[];
  /** A group's sub-fields. If the group has `layouts`, these are the fields that every row has. */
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

/** One kind of row in a group, like a layout in ACF's flexible content. */
export interface Layout {
  readonly name: string;
  readonly label: string;
  /** All the fields of such a row: the group's shared fields, followed by the layout's own. */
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
  /** The custom fields that the config declares for this type, by name. */
  readonly fields: Readonly<Record<string, Field>>;
}

export interface PostTypeView extends TypeView {
  readonly taxonomies: readonly string[];
  readonly endpoints: readonly string[];
  readonly orderBy: readonly string[];
  readonly postsPerPage: number;
  readonly excludeFromSearch: boolean;
  /** The URL of the type's archive. Undefined if it has none. */
  readonly url: string | undefined;
  /** The archive's title. An `index.md` in the type's folder sets this and `content`, the introduction's HTML. */
  readonly title: string;
  readonly content: string;
}

export interface TaxonomyView extends TypeView {
  readonly postTypes: readonly string[];
  /** All the taxonomy's terms, sorted by `order` and then by name. */
  readonly terms: readonly Term[];
}

export interface LanguageView {
  /** The language's code, such as `"de"`. */
  readonly language: string;
  readonly label: string;
  readonly direction: "ltr" | "rtl";
  /** The language with its country, as `og:locale` wants it: `de_DE`. */
  readonly locale: string;
  /** The URL of the language's home page. In `alternates`, the URL of the current page in this language. */
  readonly url: string;
  /** True for the language of the page that is being rendered. */
  readonly current: boolean;
}

/** A page in one of its languages, for a language switcher or an `hreflang` link. */
export interface Alternate extends LanguageView {
  readonly permalink: string | undefined;
  readonly noindex: boolean;
  /** False if the page's `seo.canonical` names another URL. */
  readonly isCanonical: boolean;
  /** True for an archive that has no posts. */
  readonly isEmpty: boolean;
}

export interface SiteView {
  readonly title: string;
  readonly description: string;
  /** The site's absolute URL, ending in `/`: `https://example.com/blog/`. Undefined if the config has no `url`. */
  readonly url: string | undefined;
  readonly language: string;
  readonly direction: "ltr" | "rtl";
  /** All of the site's languages, the default one first. */
  readonly languages: readonly LanguageView[];
  /** Where this language's paths start: `/`, or `/de/`. */
  readonly path: string;
  readonly homeUrl: string;
  /** This language's translations of the fixed parts of URLs: `{ page: "seite" }`. */
  readonly slugs: Readonly<Record<string, string>>;
  readonly timezone: string | undefined;
  readonly postsPerPage: number;
  readonly params: Readonly<Record<string, unknown>>;
  /** Whether `markdown.wikilinks` is on. */
  readonly hasWikiLinks: boolean;
  /** The parsed files in `data/`: `data/team.yaml` is `it.site.data.team`. */
  readonly data: Readonly<Record<string, unknown>>;
  readonly postTypes: Readonly<Record<string, PostTypeView>>;
  readonly taxonomies: Readonly<Record<string, TaxonomyView>>;
  /** Formats a field's value for readers, in the site's language, using the field's `format` or its option's label. */
  formatValue(value: unknown, field: Field): string;
}

/** One URL of the site, as `typecase routes` lists it. */
export interface RouteInfo {
  /** The route's path, decoded and without the base path: `/café/`. */
  readonly path: string;
  readonly kind: string;
  /** The source file, such as `content/about.md`, or `plugin:<name>` for a route that a plugin adds. */
  readonly source: string | null;
  /** The name of the template that renders the route, such as `single`. */
  readonly template: string | null;
  /** The route's language code. It is set only on a site with `languages`. */
  readonly language?: string;
}

/** An HTML page. */
export interface PageInfo {
  readonly path: string;
  readonly kind: string;
  readonly post: Post | undefined;
  /** True if search engines should not index the page. */
  readonly noindex: boolean;
  /** False if the page's `seo.canonical` points at another page. */
  readonly isCanonical: boolean;
  readonly alternates: readonly Alternate[];
}

/** An archive: a list of posts, such as a category's, taken across all of its pages. */
export interface ArchiveInfo {
  readonly path: string;
  readonly kind: string;
  /** The title of the archive's term, post type or page. Undefined for a list with no name of its own. */
  readonly title: string | undefined;
  /** The archive's introduction, as plain text. */
  readonly description: string;
  /** The file that holds the archive's introduction. */
  readonly source: string | undefined;
  /** The archive's posts, newest first, even if its pages show them in another order. */
  readonly posts: readonly Post[];
  /** The path of the feed that the archive's pages link to, such as `/category/news/feed/index.xml`. */
  readonly feedPath: string | undefined;
}

/** The site that `loadSite` returns and plugins receive. Its settings and queries use the default language. */
export interface Site extends SiteView {
  readonly words: Words;
  /** Every published post, newest first. */
  readonly posts: readonly Post[];
  /** Every route, sorted by path, except for files that are only copied. */
  readonly routes: readonly RouteInfo[];
  readonly pages: readonly PageInfo[];
  /** Every archive. The last one is the list behind the site's main feed, and may have no page. */
  readonly archives: readonly ArchiveInfo[];
  /** The paths of the files that plugins generate, other than pages: `/sitemap.xml`, for example. */
  readonly files: readonly string[];
  /** Redirects from old paths to current ones. A redirect that stands in for a missing translation is `temporary`. */
  readonly redirects: readonly { readonly from: string; readonly to: string; readonly temporary?: true }[];
  readonly warnings: readonly Diagnostic[];
  /** Finds published posts: `site.query({ type: "book", limit: 5 })`. */
  query(query?: Query): Post[];
  /** Returns the site with one language's settings, posts and archives: `site.inLanguage("de")`. */
  inLanguage(code: string): Site;
  /** Finds the route at a path, such as `"/about/"`. Unlike `routes`, it also finds copied files. */
  routeAt(path: string): RouteInfo | undefined;
  /** Encodes a path and adds the base path: `urlOf("/café/")` is `/blog/caf%C3%A9/` for a site at `/blog/`. */
  urlOf(path: string): string;
  /** Like `urlOf`, but absolute if the config has a `url`: `https://example.com/blog/about/`. */
  permalinkOf(path: string): string;
}

/** The page that is being rendered, which templates get as `it.route`. */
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
  /** This page in each language that has it, including the current one. Empty on a site without `languages`. */
  readonly alternates: readonly Alternate[];
  /** On a page that a plugin adds, the `data` of its route. */
  readonly data: unknown;
}

/** Returns the declared fields of one row of a group field, taking the row's `layout` into account. */
export function fieldsOfRow(
  { fields, layouts }: Field,
  row: Readonly<Record<string, unknown>>,
): Field["fields"] {
  return layouts?.[String(row.layout)]?.fields ?? fields;
}
