// The complete type of `it`, the object that templates are given. Everything in it is a view or a copy.

import type { Post, Term } from "../../interface/content.js";
import type { Query } from "../../interface/query.js";
import type { PostTypeView, RouteView, SiteView } from "../../interface/site.js";
import type { Words } from "../../interface/words.js";
import type { embedUrl } from "../markdown/embeds.js";
import type { ShortcodeMark } from "../markdown/marks.js";
import type { DateFormat } from "./date-format.js";

export interface MenuItem {
  readonly label: string;
  readonly url: string | undefined;
  /** True if the item links to the current page. */
  readonly current: boolean;
  /** True if the current page is below the item, in the menu or in the site's hierarchy. */
  readonly ancestor: boolean;
  readonly children: readonly MenuItem[];
}

export type Menus = Readonly<Record<string, readonly MenuItem[]>>;

export type Crumb = RouteView["breadcrumbs"][number];

export interface Pagination {
  readonly page: number;
  readonly pages: number;
  /** The number of posts on all pages together. */
  readonly total: number;
  readonly previous: string | undefined;
  readonly next: string | undefined;
  urlOf(page: number): string;
}

/** The URLs of well-known files. Each is undefined if the site has no such file. */
export interface SiteLinks {
  readonly feedUrl: string | undefined;
  readonly searchUrl: string | undefined;
  readonly stylesheetUrl: string | undefined;
  readonly iconUrl: string | undefined;
}

/** `it.site` on a page. */
export interface TemplateSite extends SiteView, SiteLinks {
  readonly menus: Menus;
}

/** `it.route`. */
export interface TemplateRoute extends RouteView {
  /** The template names that the hierarchy tries, in order. */
  readonly templates: readonly string[];
  /** The name of the endpoint, if this page is one. */
  readonly endpoint: string | undefined;
  readonly endpoints: readonly { readonly name: string; readonly title: string; readonly url: string }[];
  readonly feedUrl: string | undefined;
  /** True if the author wrote `seo.title`, which a theme should then print unchanged. */
  readonly hasSeoTitle: boolean;
  /** On an archive, the HTML of its introduction. */
  readonly content: string;
}

export type ImageOptions = Readonly<Record<string, string | number | undefined>>;

/** The helpers that every template has. The config's `helpers` are added to these. */
export interface Helpers {
  readonly words: Words;
  t(key: string, values?: Readonly<Record<string, unknown>> | number): string;
  asset(name: string): string;
  query(query?: Query): Post[];
  url(path?: string): string;
  archiveUrl(type: string, scope?: Readonly<Record<string, unknown>>): string | undefined;
  addDays(date: unknown, days: number): Date | undefined;
  formatDate(date: unknown, format?: DateFormat): string;
}

interface CommonData extends Helpers {
  readonly post: Post | undefined;
  readonly term: Term | undefined;
  image(image: unknown, options?: ImageOptions): string;
}

/** `it` in the template of a page or of an output file. Eta adds `body` in a layout. */
export interface PageData extends CommonData {
  readonly site: TemplateSite;
  readonly route: TemplateRoute;
  readonly posts: readonly Post[] | undefined;
  readonly pagination: Pagination | undefined;
  readonly postType: PostTypeView | undefined;
  /** On a scoped archive, the value of each tag in its pattern. */
  readonly scope: Readonly<Record<string, Post | Term | string>> | undefined;
}

/** `it` in a shortcode. A body is the same on every page that shows it, so there is no route and there are no menus. */
export interface ShortcodeData extends CommonData, Pick<ShortcodeMark, "attributes" | "source"> {
  readonly site: SiteView & SiteLinks;
  /** The HTML between the shortcode's opening and closing tags. */
  readonly content: string;
  readonly embedUrl: typeof embedUrl;
  link(href: unknown): string | undefined;
}

export type TemplateData = PageData | ShortcodeData;
