import { PostNode } from "../../resolve/model/post.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { TermNode } from "../../resolve/model/term.js";
import type { MenuEntry } from "../../resolve/routes/menus.js";
import {
  type Archive,
  archivePagePath,
  itemOf,
  type PageRoute,
  postPagePath,
} from "../../resolve/routes/route.js";
import { LocalDate } from "../../schema/values/local-date.js";
import { dictionary } from "../../support/collections.js";
import { humanize } from "../../support/english.js";
import type { DateFormatter } from "./date-format.js";

export interface MenuItem {
  readonly label: string;
  readonly url: string | undefined;
  /** It points at this page. */
  readonly current: boolean;
  /** This page is somewhere under it, in the menu or in the site. */
  readonly ancestor: boolean;
  readonly children: readonly MenuItem[];
}

export interface Crumb {
  readonly title: string;
  readonly url: string | undefined;
}

export interface Pagination {
  readonly page: number;
  readonly pages: number;
  readonly total: number;
  readonly previous: string | undefined;
  readonly next: string | undefined;
  urlOf(page: number): string;
}

function periodTitle(
  { year, monthnum, day }: Readonly<Record<string, unknown>>,
  dates: DateFormatter,
): string {
  if (!monthnum) return String(year);
  const date = new LocalDate(Date.UTC(Number(year), Number(monthnum) - 1, Number(day ?? 1)), 0);
  return dates.format(date, day ? "long" : { year: "numeric", month: "long" });
}

function archiveTitle(archive: Archive, site: SiteModel, dates: DateFormatter): string {
  const { item, type, scope } = archive;
  if (!scope) return item?.title ?? type?.label ?? site.config.title;
  const isInPeriod = (tag: string): boolean => "year" in scope && ["year", "monthnum", "day"].includes(tag);
  const parts = Object.entries(scope).flatMap(([tag, value]) => (isInPeriod(tag) ? [] : String(value)));
  if ("year" in scope) parts.push(periodTitle(scope, dates));
  return [type?.label, parts.join(", ")].filter(Boolean).join(": ");
}

export function titleOf(route: PageRoute, site: SiteModel, dates: DateFormatter): string {
  if ("post" in route)
    return route.endpoint
      ? `${route.post.title}: ${route.output?.title ?? humanize(site.slugFor(route.endpoint))}`
      : route.post.title;
  if ("archive" in route) return archiveTitle(route.archive, site, dates);
  return route.kind === "custom-page" ? route.title : site.config.words.notFound;
}

export function paginationOf(route: PageRoute, site: SiteModel): Pagination | undefined {
  if (!("page" in route) || ("post" in route && (route.post.entry.pages === 1 || route.endpoint)))
    return undefined;
  const { page } = route;
  const [pages, total] =
    "post" in route ? [route.post.entry.pages, 1] : [route.pages, route.archive.posts.length];
  const urlOf = (number: number): string =>
    site.url("post" in route ? postPagePath(route.post, number) : archivePagePath(route.archive, number));
  const previous = page > 1 ? urlOf(page - 1) : undefined;
  return { page, pages, total, previous, next: page < pages ? urlOf(page + 1) : undefined, urlOf };
}

/** The posts or terms that a page stands under, root first. */
function lineageOf(route: PageRoute): (PostNode | TermNode)[] {
  if ("post" in route && route.endpoint) return [...route.post.ancestors, route.post];
  const item = itemOf(route);
  if (item instanceof PostNode || item instanceof TermNode) return item.ancestors;
  const scoping = "archive" in route ? Object.values(route.archive.scope ?? {}) : [];
  const post = scoping.find((value) => value instanceof PostNode);
  return post ? [...post.ancestors, post] : [];
}

/** The type whose archive is above a page: that of its topmost ancestor. */
function sectionOf(route: PageRoute, lineage: readonly (PostNode | TermNode)[]): string | undefined {
  const [top = "post" in route ? route.post : undefined] = lineage;
  if (top instanceof PostNode) return top.type;
  return route.kind === "scoped-archive" ? route.archive.type?.name : undefined;
}

/** The way from home down to a page, without the page itself. */
export function breadcrumbsOf(route: PageRoute, site: SiteModel): Crumb[] {
  if (route.kind === "front" || ("archive" in route && route.archive.path === site.config.root)) return [];
  const lineage = lineageOf(route);
  const type = site.config.postTypes[sectionOf(route, lineage) ?? ""];
  const sectionPath = type && site.archivePathOf(type);
  const home = { title: site.config.words.home, url: site.url(site.config.root) };
  const section = sectionPath
    ? [{ title: site.introOf(type)?.title ?? type.label, url: site.url(sectionPath) }]
    : [];
  const above = [...section, ...lineage.map(({ title, url }) => ({ title, url }))];
  return [home, ...above.filter(({ url }) => url !== undefined && url !== home.url)];
}

export function menusFor(
  route: PageRoute,
  menus: Readonly<Record<string, readonly MenuEntry[]>>,
): Record<string, MenuItem[]> {
  const lineage = lineageOf(route);
  const ownType = "post" in route ? route.post.type : undefined;
  const types = [
    sectionOf(route, lineage),
    route.kind === "scoped-archive" ? route.archive.type?.name : ownType,
  ];
  let path = "archive" in route ? route.archive.path : route.path;
  if ("post" in route && !route.endpoint) path = route.post.path ?? path;

  function mark(entry: MenuEntry): MenuItem {
    const children = entry.children.map(mark);
    const current = entry.path === path;
    const isAbove =
      lineage.some((item) => item === entry.item) ||
      (entry.archive !== undefined && types.includes(entry.archive));
    const ancestor = children.some((child) => child.current || child.ancestor) || (isAbove && !current);
    return { label: entry.label, url: entry.url, current, ancestor, children };
  }
  return dictionary(Object.entries(menus).map(([name, entries]) => [name, entries.map(mark)]));
}
