import type { Pluggable } from "unified";
import type { Post } from "./content.js";
import type { PluginOption } from "./plugin.js";
import type { WordOptions } from "./words.js";

export type FieldType =
  | "string"
  | "text"
  | "markdown"
  | "number"
  | "boolean"
  | "date"
  | "time"
  | "url"
  | "email"
  | "select"
  | "image"
  | "file"
  | "reference"
  | "term"
  | "group";

/** Custom fields by name, each a type or its options: `{ pages: "number", due: { type: "date", required: true } }`. */
export type Fields = Record<string, FieldType | FieldOptions>;

export interface FieldOptions {
  /** The field's type. Default: `"group"` if the field has `fields` or `layouts`, otherwise `"string"`. */
  type?: FieldType;
  required?: boolean;
  default?: unknown;
  /** Makes the field hold a list of values. A group with `list: true` holds rows, like ACF's repeater. */
  list?: boolean;
  label?: string;
  description?: string;
  /** The values that a `select` allows: `["ba", "ma"]`, or with labels, `{ ba: "Bachelor", ma: "Master" }`. */
  options?: readonly (string | number)[] | Readonly<Record<string, string>>;
  /** The post types that a `reference` may point at (default: all), or the taxonomy of a `term`. */
  to?: string | readonly string[];
  /** A group's sub-fields: `{ name: "string", price: "number" }`. */
  fields?: Fields;
  /**
   * The kinds of row that a group may have, like ACF's flexible content: `{ hero: { fields: { photo: "image" } } }`.
   * Each row names its kind in `layout`.
   */
  layouts?: Record<string, { label?: string; fields?: Fields }>;
  /** The lowest number, date or time allowed. For text it limits the length, and for a list the number of items. */
  min?: number | string;
  /** The highest number, date or time allowed. For text it limits the length, and for a list the number of items. */
  max?: number | string;
  /**
   * A regular expression that the text must match. Given as a string, such as `"[0-9]{4}"`, it must match all of it.
   */
  pattern?: string | RegExp;
  /** `Intl` options for showing a number, a date or a time: `{ style: "currency", currency: "EUR" }`. */
  format?: Intl.NumberFormatOptions | Intl.DateTimeFormatOptions;
  /**
   * Where the theme shows the field: `"page"` on the post's page (the default), `"lists"` in lists too, `false`
   * nowhere.
   */
  show?: "page" | "lists" | false;
  /**
   * For a `reference`: the heading on the target's page over the posts that point at it, such as `"Books by this
   * author"`.
   */
  reverseLabel?: string;
  /** The heading of the box in the editor's form that holds this field, like a meta box in WordPress. */
  box?: string;
}

/**
 * Extra files, each a path and the template that renders it: `{ "events.ics": "calendar" }`. A path that ends in `/` is
 * a page.
 */
export type Outputs = Record<string, string | { template: string; title?: string }>;

export interface RewriteOptions {
  /** The start of the URL, such as `"books"` for `/books/dune/`. It may contain permalink tags. Default: the name. */
  slug?: string;
  /** Whether URLs begin with the fixed start of `permalink`, such as `/blog/` in `/blog/%postname%/`. Default: true. */
  withFront?: boolean;
  /** Whether archives have an RSS feed. Default: true. */
  feeds?: boolean;
  /** Whether archives have further pages, at `page/2/` and so on. Default: true. */
  pages?: boolean;
}

/**
 * The values of `supports`, named as in WordPress. Those that the editor has no control for are accepted and ignored.
 */
export const SUPPORTS = [
  "title",
  "editor",
  "excerpt",
  "thumbnail",
  "author",
  "page-attributes",
  "custom-fields",
  "revisions",
  "comments",
  "trackbacks",
  "post-formats",
] as const;
export type Support = (typeof SUPPORTS)[number];

/** The options that post types and taxonomies have in common. */
export interface SharedOptions {
  /** The plural name, such as `"Books"`. Default: made from the type's name. */
  label?: string;
  labels?: { name?: string; singular?: string };
  description?: string;
  /** Set it to false for a type with no pages or URLs, which templates can still query. Default: true. */
  public?: boolean;
  /** Whether a post or term may have a parent of its own type, as pages and categories do. Default: false. */
  hierarchical?: boolean;
  /** A complete URL structure, such as `"/books/%year%/%postname%/"`. It replaces `rewrite.slug`. */
  permalink?: string;
  fields?: Fields;
  /** A data file in which each row becomes a post or a term, such as `"data/books.csv"`. */
  from?: string;
  /** Whether the JSON API includes this type. Default: the same as `public`. */
  showInRest?: boolean;
  /** The type's name in the JSON API's URLs. Default: the type's name. */
  restBase?: string;
  /** Set it to false to hide the type from the editor's menu. */
  showUi?: boolean;
  /** The parts of the editor's form to show, such as `["editor", "excerpt"]`. Default: all. */
  supports?: readonly Support[];
  /** The icon in the editor's menu: an emoji, or a Dashicons name such as `"dashicons-book"`. */
  menuIcon?: string;
  /** The position in the editor's menu, lowest first. Posts are at 5 and pages at 20. Default: 25. */
  menuPosition?: number;
  /**
   * The columns of the editor's list, such as `["price", "genre", "date"]`. Each is a field, a taxonomy, `status`,
   * `date`, `modified`, `slug`, `order` or `parent`.
   */
  columns?: readonly string[];
}

/** A post type's options, modelled on WordPress's `register_post_type`. */
export interface PostTypeOptions extends SharedOptions {
  /** The other post types that a post's parent may have: `parent: "book"` on a `chapter` type. */
  parent?: string | readonly string[];
  /** Gives the type an archive: `true` for one at `rewrite.slug`, or a slug such as `"library"`. Default: false. */
  hasArchive?: boolean | string;
  rewrite?: RewriteOptions;
  /** The taxonomies to attach, such as `["genre", "tag"]`. */
  taxonomies?: readonly string[];
  /** Taxonomies in which a post also has its ancestors' terms: with `["genre"]`, a chapter has its book's genres. */
  inherit?: readonly string[];
  /** The order of the type's archives, with `-` for descending: `["order", "title"]`. Default: `"-date"`. */
  orderBy?: string | readonly string[];
  postsPerPage?: number;
  /**
   * Extra archives, as URL patterns. `["/books/%genre%/%year%/"]` gives a paged list for each genre and year that has
   * posts.
   */
  archives?: readonly string[];
  /** Extra pages for each post: `["quiz"]` adds `/lesson/tides/quiz/`, rendered by the template `endpoint-quiz`. */
  endpoints?: readonly string[];
  /** Extra files under each post's URL, each a name and its template: `{ "event.ics": "event-calendar" }`. */
  outputs?: Outputs;
  excludeFromSearch?: boolean;
}

/** A taxonomy's options, modelled on WordPress's `register_taxonomy`. */
export interface TaxonomyOptions extends SharedOptions {
  /** The post types to attach the taxonomy to, such as `["book"]`. */
  postTypes?: readonly string[];
  /** How terms' URLs are formed. With `hierarchical: true` they nest, as in `/genre/fiction/crime/`. */
  rewrite?: RewriteOptions & { hierarchical?: boolean };
  /** The name of the term that a post gets if it has no other, such as `"Uncategorized"`. */
  defaultTerm?: string;
  /** The post types that the terms' archives list. Default: every attached public type. */
  archiveTypes?: readonly string[];
}

/**
 * A menu item, which links to one of `post`, `term`, `archive` or `url`: `{ post: "about" }`. An item with only `label`
 * and `children` is a heading.
 */
export interface MenuItemOptions {
  label?: string;
  /** A reference to a post or a page, such as `"about"`. */
  post?: string;
  /** A term's slug or name, optionally after its taxonomy: `"news"` or `"category/news"`. */
  term?: string;
  taxonomy?: string;
  /** The name of a post type whose archive to link to, such as `"book"`. */
  archive?: string;
  url?: string;
  children?: readonly MenuItemOptions[];
}

export interface MarkdownOptions {
  /** The Markdown engine. The default, `"auto"`, uses the fast satteri engine unless there are remark `plugins`. */
  engine?: "auto" | "satteri" | "remark";
  /** Imported remark plugins, each alone or as `[plugin, options]`. */
  plugins?: readonly Pluggable[];
  /** `"safe"`, the default, removes HTML that could run code, such as `<script>`. `"trusted"` keeps all HTML. */
  html?: "safe" | "trusted";
  /** Highlights the syntax in code blocks. Default: true. */
  highlight?: boolean;
  /** Turns `"quotes"`, `--` and `...` into the language's typographic quotes, dashes and ellipses. Default: false. */
  typography?: boolean;
  /** Renders TeX between `$` or `$$`, such as `$x^2$`, as MathML. Default: false. */
  math?: boolean;
  /** Turns a quote that starts with `> [!NOTE]` or `> [!WARNING]` into an alert, as on GitHub. Default: false. */
  alerts?: boolean;
  /** Turns `[[Title]]` into a link to the post with that title. Default: false. */
  wikilinks?: boolean;
  /**
   * Reads notes as Obsidian does: embedded notes and players, `^block` ids, folded callouts, `==highlights==` and
   * `%%comments%%`. Also turns on `wikilinks` and `alerts`. Default: false.
   */
  obsidian?: boolean;
  /** Allows attributes in braces: `## Setup {#install .wide}`. Default: false. */
  attributes?: boolean;
  /** Turns a term with `: its definition` on the next line into a definition list. Default: false. */
  definitionLists?: boolean;
}

/** Gives a custom permalink tag's value for a post. */
export type RewriteTag = (post: Post) => string | number | undefined;
export type Helper = (...parameters: never[]) => unknown;

/** Overrides a field's labels, format and default in one language: `{ label: "Preis" }`. */
export interface FieldTranslation
  extends Pick<FieldOptions, "label" | "description" | "reverseLabel" | "box" | "format" | "default"> {
  /** The translated labels of a `select`, by value: `{ red: "Rot" }`. */
  options?: Readonly<Record<string, string>>;
  fields?: Record<string, FieldTranslation>;
  layouts?: Record<string, { label?: string; fields?: Record<string, FieldTranslation> }>;
}

export interface TaxonomyTranslation
  extends Pick<SharedOptions, "label" | "labels" | "description" | "permalink"> {
  rewrite?: Pick<RewriteOptions, "slug" | "withFront">;
  fields?: Record<string, FieldTranslation>;
}

export type PostTypeTranslation = TaxonomyTranslation & Pick<PostTypeOptions, "hasArchive" | "archives">;

/** The settings that differ in one language. Its URL structures are prefixed with its `path`. */
export interface LanguageOptions
  extends Pick<
    UserConfig,
    "title" | "description" | "words" | "params" | "menus" | "permalink" | "untranslated"
  > {
  /** The language's name in a language switcher. Default: its name in that language, such as "Deutsch". */
  label?: string;
  /** The path that the language's URLs start with. Default: `/` for the default language, `/<code>/` for the others. */
  path?: string;
  /** Translations of `page`, `search`, `feed` and endpoints in URLs: `{ page: "seite" }`. */
  slugs?: Record<string, string>;
  postTypes?: Record<string, PostTypeTranslation>;
  taxonomies?: Record<string, TaxonomyTranslation>;
}

/** Sveltia CMS's configuration, in the shape of its `config.yml`. */
export interface CmsConfig {
  collections: {
    name: string;
    fields?: { name: string; [option: string]: unknown }[];
    [option: string]: unknown;
  }[];
  [option: string]: unknown;
}

export interface CmsOptions {
  /** The git host, as Sveltia's `backend` option: `{ name: "github", repo: "ann/site" }`. */
  backend: { name: "github" | "gitlab" | "gitea" | "test-repo"; repo?: string; [option: string]: unknown };
  /** The path at which the editor is published. Default: `"/admin/"`. */
  path?: string;
  /** The site's folder within its repository, such as `"website"`. Default: its location in the local clone. */
  folder?: string;
  /** Other origins that the editor may send requests to, besides the git host, such as a media library's. */
  hosts?: readonly string[];
  /** Set it to false to silence the warning about files that the hosted editor cannot edit. */
  warnOfUnreachable?: boolean;
  /** Customises the Sveltia config that is generated from the types. Modify it in place, or return a new one. */
  config?: (config: CmsConfig) => unknown;
}

/** What `site.config.ts` exports. */
export interface UserConfig {
  title?: string;
  description?: string;
  /**
   * Where the site is published, including any sub-path: `"https://example.com/blog/"`. Feeds and the sitemap need it.
   */
  url?: string;
  /** The site's language, such as `"de-AT"`. With `languages`, it picks the default language. Default: `"en"`. */
  language?: string;
  /** The languages of a multilingual site, by code: `{ en: {}, de: { title: "Hafen" } }`. */
  languages?: Record<string, LanguageOptions>;
  /** `"redirect"` sends the URL of a missing translation to the original. Default: `"none"`, which leaves a 404. */
  untranslated?: "none" | "redirect";
  /** The site's time zone: an IANA name such as `"Europe/Vienna"`, or an offset such as `"+05:30"`. Default: UTC. */
  timezone?: string;
  /** The URL structure of posts, with WordPress's tags: `"/%year%/%postname%/"`. Default: `"/%postname%/"`. */
  permalink?: string;
  /** How many posts each page of a list has. -1 puts them all on one page. Default: 10. */
  postsPerPage?: number;
  /** Whether to build year, month and day archives. Default: true. */
  dateArchives?: boolean;
  /** The post types that the home page, the site's feed and the date archives list. Default: `["post"]`. */
  homeTypes?: readonly string[];
  /** A reference to the page to show at `/` instead of the latest posts, such as `"welcome"`. */
  frontPage?: string;
  /** A reference to the page that lists the latest posts, such as `"blog"`. */
  postsPage?: string;
  /** Custom post types, by name: `{ book: { hasArchive: true } }`. Name `post` or `page` to change its options. */
  postTypes?: Record<string, PostTypeOptions>;
  /** Custom taxonomies, by name: `{ genre: { postTypes: ["book"] } }`. */
  taxonomies?: Record<string, TaxonomyOptions>;
  /** Menus, by name: `{ main: [{ post: "about" }, { archive: "book" }] }`. */
  menus?: Record<string, readonly MenuItemOptions[]>;
  markdown?: MarkdownOptions;
  outputs?: Outputs;
  /** Adds a search page and its index. Default: false. */
  search?: boolean;
  /** Publishes the content as a JSON API. Default: false. */
  api?: boolean;
  /** Redirects WordPress's short links, such as `/?p=12`, to the post with that `id`. Default: false. */
  shortlinks?: boolean;
  /** Publishes an editor, Sveltia CMS, with the site. It saves changes to the git host. */
  cms?: CmsOptions;
  /** Reads git's history for `post.revisions`, and for the default of `post.modified`. Default: false. */
  revisions?: boolean;
  /** The theme: a folder or an installed package that has `templates/` and `static/`. */
  theme?: string;
  words?: WordOptions;
  /** Any values for templates: `{ phone: "555 0100" }` gives `it.site.params.phone`. */
  params?: Record<string, unknown>;
  /** Functions for templates: `{ shout }` gives `it.shout()`. */
  helpers?: Record<string, Helper>;
  /** Custom permalink tags: `{ season: (post) => "winter" }` fills in `%season%`. */
  rewriteTags?: Record<string, RewriteTag>;
  /** The plugins, in the order in which they run: `[events()]`. Nested lists are flattened, and falsy items skipped. */
  plugins?: readonly PluginOption[];
}

/**
 * Returns the config unchanged, with type checking and completion: `export default defineConfig({ title: "Tides" })`.
 */
export function defineConfig(config: UserConfig): UserConfig {
  return config;
}
