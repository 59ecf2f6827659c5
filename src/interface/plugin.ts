import type { Post, Term } from "./content.js";
import type { UserConfig } from "./options.js";
import type { RouteView, Site } from "./site.js";

type Awaitable<T> = T | Promise<T>;
export type FileContent = string | Uint8Array;

/** A post, or with `taxonomy` a term: its front matter, and its body. */
export interface LoadedPost {
  readonly type?: string;
  readonly taxonomy?: string;
  readonly title?: string;
  readonly slug?: string;
  /** Markdown. */
  readonly content?: string;
  readonly [key: string]: unknown;
}

interface AnyRoute {
  /** From the site's root, decoded, and without the base path. One that ends in `/` or `.html` is a page. */
  readonly path: string;
  /** What `routes` and `it.route.kind` call it. Default: `"plugin"`. */
  readonly kind?: string;
  /** The file that it comes from, for `routes` and `explain`. Default: `plugin:<name>`. */
  readonly source?: string;
  /** Where the site has something at that path: fail (the default), or `"keep"` that, or `"extend"` it. */
  readonly existing?: "keep" | "extend";
}

interface PageOptions {
  readonly title?: string;
  readonly description?: string;
  /** For `it.route.data`. */
  readonly data?: unknown;
  /** Keeps a page out of the sitemap and of search engines. */
  readonly noindex?: boolean;
}

export type PluginRoute = AnyRoute &
  (
    | (PageOptions & { readonly template: string })
    | (PageOptions & {
        /** Runs when the file is asked for. `original` is the text of the file that it extends. */
        render(given: { readonly original: string | undefined }): Awaitable<FileContent>;
      })
    | { /** A file to copy. */ readonly file: URL | string }
    | {
        /** All of a folder, by name, where the names are known only once it is made. */
        files(): Awaitable<Readonly<Record<string, FileContent>>>;
      }
  );

/** A problem that a plugin has found. With a post or a term, it points at that `key`'s line. */
export interface PluginProblem {
  readonly message: string;
  readonly hint?: string;
  readonly post?: Post;
  readonly term?: Term;
  readonly key?: string;
  /** From the site's root, for a problem in another file. */
  readonly file?: string;
  readonly line?: number;
  /** Names the kind of problem. Default: the plugin's name. */
  readonly code?: string;
}

export interface Reporter {
  warn(problem: PluginProblem): void;
  error(problem: PluginProblem): void;
}

export interface LoadContext extends Reporter {
  /** The site's folder. */
  readonly root: string;
  /** The preview loads again when this file or folder changes. A path is from the site's root. */
  watch(path: string | URL): void;
}

export interface RoutesContext extends Reporter {
  readonly site: Site;
  /** Keeps a costly JSON value in `.typecase/`, under a key that stands for all that it is made from. */
  cache<T>(key: string, make: () => Awaitable<T>): Promise<T>;
}

export type PluginConfig = Pick<
  UserConfig,
  "postTypes" | "taxonomies" | "helpers" | "rewriteTags" | "words" | "params"
>;

export interface Plugin {
  readonly name: string;
  /** Defaults. The site's own settings win, key by key. */
  readonly config?: PluginConfig;
  /** Holds `templates/`, `static/` and `assets/`, which the site and its theme override file by file. */
  readonly folder?: URL | string;
  load?(context: LoadContext): Awaitable<Iterable<LoadedPost> | undefined>;
  routes?(context: RoutesContext): Awaitable<readonly PluginRoute[] | undefined>;
  /** Filters the HTML of each body, once. */
  content?(
    html: string,
    context: { readonly post?: Post; readonly term?: Term; readonly site: Site },
  ): string;
  /** Filters each finished page. */
  page?(
    html: string,
    context: { readonly route: RouteView; readonly post?: Post; readonly site: Site },
  ): Awaitable<string>;
  check?(context: Reporter & { readonly site: Site }): Awaitable<void>;
  /** Runs after a build that succeeded. */
  done?(context: { readonly out: string; readonly site: Site }): Awaitable<unknown>;
}

export type PluginOption = Plugin | false | null | undefined | readonly PluginOption[];

/** Gives a plugin its types. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
