import type { Post, Term } from "./content.js";
import type { UserConfig } from "./options.js";
import type { RouteView, Site } from "./site.js";

type Awaitable<T> = T | Promise<T>;
export type FileContent = string | Uint8Array;

/**
 * A post that a plugin loads, as its front matter keys plus `content`: `{ type: "event", title: "Opening" }`. With
 * `taxonomy` instead of `type`, it is a term.
 */
export interface LoadedPost {
  readonly type?: string;
  readonly taxonomy?: string;
  readonly title?: string;
  readonly slug?: string;
  /** The body, in Markdown. */
  readonly content?: string;
  readonly [key: string]: unknown;
}

interface AnyRoute {
  /**
   * The route's path, decoded and without the base path: `"/schedule/"`. A path that ends in `/` or `.html` is a page.
   */
  readonly path: string;
  /** The route's kind, as shown by `typecase routes` and `it.route.kind`. Default: `"plugin"`. */
  readonly kind?: string;
  /** The source file to show in `typecase routes` and `typecase explain`. Default: `plugin:<name>`. */
  readonly source?: string;
  /**
   * What to do if the site already has something at this path. By default that is an error. `"keep"` keeps the existing
   * one. `"extend"` replaces it, and passes its text to `render` as `original`.
   */
  readonly existing?: "keep" | "extend";
}

interface PageOptions {
  readonly title?: string;
  readonly description?: string;
  /** Any value, which the template gets as `it.route.data`. */
  readonly data?: unknown;
  /** Leaves the page out of the sitemap, and asks search engines not to index it. */
  readonly noindex?: boolean;
}

/**
 * A page, file or folder that a plugin adds. It has a `path` and one of `template`, `render`, `file` or `files`: `{
 * path: "/events.json", render: () => JSON.stringify(events) }`.
 */
export type PluginRoute = AnyRoute &
  (
    | (PageOptions & { readonly template: string })
    | (PageOptions & {
        /** Generates the content on demand. With `existing: "extend"`, `original` is the existing file's text. */
        render(given: { readonly original: string | undefined }): Awaitable<FileContent>;
      })
    | { /** A file to copy. */ readonly file: URL | string }
    | {
        /** Generates a whole folder as `{ name: content }`, for files whose names are not known in advance. */
        files(): Awaitable<Readonly<Record<string, FileContent>>>;
      }
  );

/**
 * A problem that a plugin reports: `{ post, key: "room", message: "This event has no room." }`. With `post` or `term`,
 * it points at the line of `key` in that one's file.
 */
export interface PluginProblem {
  readonly message: string;
  readonly hint?: string;
  readonly post?: Post;
  readonly term?: Term;
  readonly key?: string;
  /** For a problem in any other file, that file's path relative to the site's root. */
  readonly file?: string;
  readonly line?: number;
  /** Names the kind of problem. Default: the plugin's name. */
  readonly code?: string;
}

export interface Reporter {
  /** Reports a warning, which fails the build only with `--strict`. */
  warn(problem: PluginProblem): void;
  /** Reports an error, which fails the build. */
  error(problem: PluginProblem): void;
}

export interface LoadContext extends Reporter {
  /** The absolute path of the site's folder. */
  readonly root: string;
  /** Makes the preview run `load` again when a file or folder changes. A path is relative to the site's root. */
  watch(path: string | URL): void;
}

export interface RoutesContext extends Reporter {
  readonly site: Site;
  /**
   * Caches a JSON value in `.typecase/` between builds: `await cache(key, () => summarize(text))`. The key must change
   * whenever any input of `make` does.
   */
  cache<T>(key: string, make: () => Awaitable<T>): Promise<T>;
}

export type PluginConfig = Pick<
  UserConfig,
  "postTypes" | "taxonomies" | "helpers" | "rewriteTags" | "words" | "params"
>;

export interface Plugin {
  readonly name: string;
  /** Default settings, such as the plugin's post types. The site's own config overrides them key by key. */
  readonly config?: PluginConfig;
  /**
   * The folder with the plugin's `templates/`, `static/` and `assets/`, usually `new URL("./", import.meta.url)`. The
   * site and its theme can override any file in them.
   */
  readonly folder?: URL | string;
  /** Adds posts and terms from any source, such as a JSON file or an API. */
  load?(context: LoadContext): Awaitable<Iterable<LoadedPost> | undefined>;
  /** Adds pages and files. It runs once every post has its URL. */
  routes?(context: RoutesContext): Awaitable<readonly PluginRoute[] | undefined>;
  /** Transforms each body's HTML, like WordPress's `the_content`. It runs once per body, wherever that is shown. */
  content?(
    html: string,
    context: { readonly post?: Post; readonly term?: Term; readonly site: Site },
  ): string;
  /** Transforms the complete HTML of each page, for example to add a tag to `<head>`. */
  page?(
    html: string,
    context: { readonly route: RouteView; readonly post?: Post; readonly site: Site },
  ): Awaitable<string>;
  /** Validates the site once all routes are known, and reports problems with `warn` or `error`. */
  check?(context: Reporter & { readonly site: Site }): Awaitable<void>;
  /** Runs after a successful build, and never in the preview. `out` is the output folder. */
  done?(context: { readonly out: string; readonly site: Site }): Awaitable<unknown>;
}

export type PluginOption = Plugin | false | null | undefined | readonly PluginOption[];

/** Returns the plugin unchanged, with type checking and completion: `definePlugin({ name: "events" })`. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
