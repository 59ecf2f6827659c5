import type { FileContent } from "../../interface/plugin.js";
import type { OutputTemplate, PostType } from "../../sources/config/config.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { folderOf } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import type { TermNode } from "../model/term.js";

export type ArchiveKind = "home" | "type-archive" | "scoped-archive" | "term" | "author" | "date";
export type ScopeValue = PostNode | TermNode | string;

/** A list of posts, which gets a route for each of its pages. */
export interface Archive {
  readonly site: SiteModel;
  readonly kind: ArchiveKind;
  readonly path: string;
  readonly posts: readonly PostNode[];
  /** -1 for all on one page. */
  readonly pageSize: number;
  /** False where it stops after its first page. */
  readonly paged: boolean;
  /** The page, term or introduction that gives it a title and a body. */
  readonly item?: Item;
  readonly type?: PostType;
  /** The values of the tags in its pattern. */
  readonly scope?: Readonly<Record<string, ScopeValue>>;
  readonly feedPath?: string;
  /** What in the config asks for it. */
  readonly cause?: () => Place;
}

export interface PostRoute {
  readonly kind: "single" | "page" | "front" | "endpoint" | "404";
  readonly path: string;
  readonly post: PostNode;
  readonly page: number;
  readonly endpoint?: string;
  /** Where the endpoint is one of its type's `outputs`. */
  readonly output?: OutputTemplate;
}

export interface ListRoute {
  readonly kind: ArchiveKind;
  readonly path: string;
  readonly archive: Archive;
  readonly page: number;
  readonly pages: number;
}

/** The 404 page of a site that has written none. */
export interface NotFoundRoute {
  readonly kind: "404";
  readonly path: string;
}

/** Who asks for a route that the content does not. */
export interface Maker {
  /** For messages: `the plugin "events"`. */
  readonly name: string;
  /** For `routes`. Undefined for Typecase's own. */
  readonly source: string | undefined;
  place(): Place;
}

interface Custom {
  readonly path: string;
  /** What users see as its kind. */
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

/** Any other file that a function makes. */
export interface GeneratedRoute extends Custom {
  readonly kind: "generated";
  readonly generate: Generate;
}

/** Any other file that a template makes. */
export interface OutputRoute extends Custom {
  readonly kind: "output";
  readonly template: string;
  /** What the template is given. */
  readonly asPage: PostRoute | CustomPageRoute;
}

export type PageRoute = PostRoute | ListRoute | NotFoundRoute | CustomPageRoute;

export interface RedirectRoute {
  readonly kind: "redirect";
  readonly path: string;
  readonly target: string;
  /** Of its target. */
  readonly title: string;
  readonly item?: Item;
  /** It stands in for a missing translation. */
  readonly isTemporary?: boolean;
  /** Its page is `x.html/index.html`, since some hosts would let a file `x.html` hide the page at `x/`. */
  readonly isFolder?: boolean;
}

/** A file that is published as it is, or with `width` a smaller copy of an image. */
export interface FileRoute {
  readonly kind: "static" | "attachment" | "image";
  readonly path: string;
  readonly absolute: string;
  /** From the site's root. */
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
  // A language has the archive of every type, also of one that nobody has translated.
  if (route.kind === "type-archive" && !route.archive.site.isDefault && route.archive.posts.length === 0)
    return true;
  return route.kind === "404" || itemOf(route)?.entry?.seo?.noindex === true;
}

/** The post, term or introduction whose page this is. */
export function itemOf(route: Route): Item | undefined {
  if ("post" in route) return route.post;
  if (route.kind === "redirect") return route.item;
  if (route.kind === "output") return itemOf(route.asPage);
  return "archive" in route ? route.archive.item : undefined;
}

/** The file that a route comes from, from the site's root. */
export function sourceOf(route: Route): string | undefined {
  if ("source" in route) return route.source;
  return "maker" in route ? route.maker.source : itemOf(route)?.entry?.source.file;
}

/** The site in a route's language. `site` may be in any. */
export function editionOf(route: Route, site: SiteModel): SiteModel {
  if (!site.hasLanguages) return site;
  return "archive" in route ? route.archive.site : (itemOf(route)?.site ?? site.editionAt(route.path));
}

export function archivePagePath({ path, site }: Pick<Archive, "path" | "site">, page: number): string {
  return page === 1 ? path : `${folderOf(path)}${site.slugFor("page")}/${page}/`;
}

/** WordPress pages the front page under `/page/`, and any other post right under its URL. */
export function postPagePath({ path = "/", site }: PostNode, page: number): string {
  if (page === 1 || path === site.config.root) return archivePagePath({ path, site }, page);
  return `${folderOf(path)}${page}/`;
}

export function endpointPath({ path = "/", site }: PostNode, endpoint: string): string {
  return `${folderOf(path)}${site.slugFor(endpoint)}/`;
}

/** A route's file, from the output folder. */
export function outputName(route: Route): string {
  const path = route.kind === "redirect" && route.isFolder ? `${route.path}/` : route.path;
  return path.endsWith("/") ? `${path.slice(1)}index.html` : path.slice(1);
}

/** The posts on one page of an archive. Page 1 of home also has all sticky posts, on top. */
export function postsOnPage({ archive, page }: ListRoute): PostNode[] {
  const { posts, pageSize } = archive;
  const onPage = pageSize < 0 ? posts.slice() : posts.slice((page - 1) * pageSize, page * pageSize);
  if (archive.kind !== "home" || page > 1) return onPage;
  return [...posts.filter((post) => post.sticky), ...onPage.filter((post) => !post.sticky)];
}

/** One of the pages that `<!--nextpage-->` makes. */
export function isSplitPage(route: PageRoute): route is PostRoute {
  return "post" in route && route.post.entry.pages > 1 && !route.endpoint;
}
