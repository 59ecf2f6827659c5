import type { FileContent } from "../../interface/plugin.js";
import type { OutputTemplate, PostType } from "../../sources/config/config.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { folderOf } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import type { TermNode } from "../model/term.js";

export type ArchiveKind = "home" | "type-archive" | "scoped-archive" | "term" | "author" | "date";
/** The value of one tag in an archive's pattern: a post, a term, or text such as a year. */
export type ScopeValue = PostNode | TermNode | string;

/** A list of posts, which gets a route for each of its pages. */
export interface Archive {
  readonly site: SiteModel;
  readonly kind: ArchiveKind;
  readonly path: string;
  readonly posts: readonly PostNode[];
  /** Posts per page, or -1 to put them all on one page. */
  readonly pageSize: number;
  /** False if the archive has only its first page, however many posts there are. */
  readonly paged: boolean;
  /** The page, term or introduction that supplies the archive's title and body. */
  readonly item?: Item;
  readonly type?: PostType;
  /** The value of each tag in the archive's pattern, such as `{ year: "2024" }` for `/%year%/`. */
  readonly scope?: Readonly<Record<string, ScopeValue>>;
  readonly feedPath?: string;
  /** The config option or front matter that causes this archive, for diagnostics. */
  readonly cause?: () => Place;
}

export interface PostRoute {
  readonly kind: "single" | "page" | "front" | "endpoint" | "404";
  readonly path: string;
  readonly post: PostNode;
  readonly page: number;
  readonly endpoint?: string;
  /** Set if the route comes from the `outputs` of the post's type. */
  readonly output?: OutputTemplate;
}

export interface ListRoute {
  readonly kind: ArchiveKind;
  readonly path: string;
  readonly archive: Archive;
  readonly page: number;
  readonly pages: number;
}

/** The default 404 page, for a site that has no 404 page in its content. */
export interface NotFoundRoute {
  readonly kind: "404";
  readonly path: string;
}

/** The origin of a route that does not come from content: a plugin, an `outputs` option or a built-in feature. */
export interface Maker {
  /** How diagnostics name the origin: `the plugin "events"`. */
  readonly name: string;
  /** The source that `typecase routes` lists. Undefined for built-in routes. */
  readonly source: string | undefined;
  place(): Place;
}

interface Custom {
  readonly path: string;
  /** The kind of route that users see, such as `search` or `output`. */
  readonly label: string;
  readonly maker: Maker;
}

export type Generate = () => FileContent | Promise<FileContent>;

/** A page that a template or a function makes. */
export interface CustomPageRoute extends Custom {
  readonly kind: "custom-page";
  readonly title: string;
  readonly description?: string;
  readonly data?: unknown;
  readonly noindex: boolean;
  readonly template?: string;
  readonly generate?: Generate;
}

/** A file other than a page, such as a feed, that a function generates. */
export interface GeneratedRoute extends Custom {
  readonly kind: "generated";
  readonly generate: Generate;
}

/** A file other than a page, such as `calendar.ics`, that a template renders. */
export interface OutputRoute extends Custom {
  readonly kind: "output";
  readonly template: string;
  /** The page whose data the template receives. */
  readonly asPage: PostRoute | CustomPageRoute;
}

export type PageRoute = PostRoute | ListRoute | NotFoundRoute | CustomPageRoute;

export interface RedirectRoute {
  readonly kind: "redirect";
  readonly path: string;
  readonly target: string;
  /** The title of the target page. */
  readonly title: string;
  readonly item?: Item;
  /** True for a redirect from a missing translation, which ends once the translation is written. */
  readonly isTemporary?: boolean;
  /** Write the redirect to `x.html/index.html`, because on some hosts a file `x.html` would hide the page at `x/`. */
  readonly isFolder?: boolean;
}

/** A file that is copied to the output. With `width`, the route is a resized copy of an image. */
export interface FileRoute {
  readonly kind: "static" | "attachment" | "image";
  readonly path: string;
  readonly absolute: string;
  /** The file's path from the site's root. */
  readonly source: string;
  readonly width?: number;
  readonly maker?: Maker;
}

export type Route = PageRoute | RedirectRoute | FileRoute | GeneratedRoute | OutputRoute;

export function isPage(route: Route): route is PageRoute {
  return "page" in route || route.kind === "404" || route.kind === "custom-page";
}

export function kindOf(route: Route): string {
  return "label" in route ? route.label : route.kind;
}

export function isNoindex(route: PageRoute): boolean {
  if (route.kind === "custom-page") return route.noindex;
  // Every language gets each type's archive, so hide the empty archive of an untranslated type from search engines.
  if (route.kind === "type-archive" && !route.archive.site.isDefault && route.archive.posts.length === 0)
    return true;
  return route.kind === "404" || itemOf(route)?.entry?.seo?.noindex === true;
}

/** The post, term or archive introduction that a route belongs to. */
export function itemOf(route: Route): Item | undefined {
  if ("post" in route) return route.post;
  if (route.kind === "redirect") return route.item;
  if (route.kind === "output") return itemOf(route.asPage);
  return "archive" in route ? route.archive.item : undefined;
}

/** The file that a route comes from, as a path from the site's root. */
export function sourceOf(route: Route): string | undefined {
  if ("source" in route) return route.source;
  return "maker" in route ? route.maker.source : itemOf(route)?.entry?.source.file;
}

/** The edition that a route belongs to. `site` can be any edition of the site. */
export function editionOf(route: Route, site: SiteModel): SiteModel {
  if (!site.hasLanguages) return site;
  return "archive" in route ? route.archive.site : (itemOf(route)?.site ?? site.editionAt(route.path));
}

export function archivePagePath({ path, site }: Pick<Archive, "path" | "site">, page: number): string {
  return page === 1 ? path : `${folderOf(path)}${site.slugFor("page")}/${page}/`;
}

/**
 * The path of one page of a split post. As in WordPress, that is `/page/2/` for the front page and `/my-post/2/`
 * for other posts.
 */
export function postPagePath({ path = "/", site }: PostNode, page: number): string {
  if (page === 1 || path === site.config.root) return archivePagePath({ path, site }, page);
  return `${folderOf(path)}${page}/`;
}

export function endpointPath({ path = "/", site }: PostNode, endpoint: string): string {
  return `${folderOf(path)}${site.slugFor(endpoint)}/`;
}

/** The file that a route is written to, within the output folder: `about/index.html` for `/about/`. */
export function outputName(route: Route): string {
  const path = route.kind === "redirect" && route.isFolder ? `${route.path}/` : route.path;
  return path.endsWith("/") ? `${path.slice(1)}index.html` : path.slice(1);
}

/** The posts on one page of an archive. The first page of the blog's home also lists all sticky posts, at the top. */
export function postsOnPage({ archive, page }: ListRoute): PostNode[] {
  const { posts, pageSize } = archive;
  const onPage = pageSize < 0 ? posts.slice() : posts.slice((page - 1) * pageSize, page * pageSize);
  if (archive.kind !== "home" || page > 1) return onPage;
  return [...posts.filter((post) => post.sticky), ...onPage.filter((post) => !post.sticky)];
}

/** Whether a route is one page of a post that `<!--nextpage-->` splits. */
export function isSplitPage(route: PageRoute): route is PostRoute {
  return "post" in route && route.post.entry.pages > 1 && !route.endpoint;
}
