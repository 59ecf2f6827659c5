import type { Post, Term } from "../../interface/content.js";
import { PostNode } from "../../resolve/model/post.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { withViewId } from "../../resolve/model/view-ids.js";
import type { Views } from "../../resolve/model/views.js";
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
import type { Crumb, MenuItem, Menus, Pagination } from "./template-data.js";

/** A route, with the edition and the views through which its posts and terms are read. */
export interface PageContext {
  readonly route: PageRoute;
  readonly site: SiteModel;
  readonly views: Views;
}

function periodTitle(
  { year, monthnum, day }: Readonly<Record<string, unknown>>,
  dates: DateFormatter,
): string {
  // A rewrite tag or a field may be named `year` too, and hold any text.
  if (!/^\d{4}$/.test(String(year))) return String(year);
  if (!monthnum) return dates.period(Number(year));
  if (!day) return dates.period(Number(year), Number(monthnum));
  return dates.format(new LocalDate(Date.UTC(Number(year), Number(monthnum) - 1, Number(day)), 0));
}

/** The view of the post or term that a page is about, if there is one. */
function subjectOf({ route, views }: PageContext): Post | Term | undefined {
  const item = itemOf(route);
  return item && views.postOrTerm(item);
}

function archiveTitle(archive: Archive, page: PageContext, dates: DateFormatter): string {
  const { item, type } = archive;
  if (!archive.scope) return (subjectOf(page) ?? item)?.title ?? type?.label ?? page.site.config.title;
  const scope = page.views.scope(archive.scope);
  const isInPeriod = (tag: string): boolean => "year" in scope && ["year", "monthnum", "day"].includes(tag);
  const parts = Object.entries(scope).flatMap(([tag, value]) => (isInPeriod(tag) ? [] : String(value)));
  if ("year" in scope) parts.push(periodTitle(scope, dates));
  return [type?.label, parts.join(", ")].filter(Boolean).join(": ");
}

export function pageTitleOf(page: PageContext, dates: DateFormatter): string {
  const { route, site, views } = page;
  if ("post" in route) {
    const { title } = views.post(route.post);
    if (!route.endpoint) return title;
    return `${title}: ${route.output?.title ?? humanize(site.slugFor(route.endpoint))}`;
  }
  if ("archive" in route) return archiveTitle(route.archive, page, dates);
  return route.kind === "custom-page" ? route.title : site.config.words.notFound;
}

/** `it.pagination`, which only archives and split posts have. */
export function paginationOf(route: PageRoute, site: SiteModel): Pagination | undefined {
  if (!("page" in route) || ("post" in route && (route.post.entry.pages === 1 || route.endpoint)))
    return undefined;
  const { page } = route;
  const [pages, total] =
    "post" in route ? [route.post.entry.pages, 1] : [route.pages, route.archive.posts.length];
  const urlOf = (number: number): string =>
    site.url("post" in route ? postPagePath(route.post, number) : archivePagePath(route.archive, number));
  const previous = page > 1 ? urlOf(page - 1) : undefined;
  const next = page < pages ? urlOf(page + 1) : undefined;
  return withViewId({ page, pages, total, previous, next, urlOf }, `pagination:${route.path}`);
}

/** The posts or terms above a page in the site's hierarchy, root first. */
function lineageOf(page: PageContext): readonly (Post | Term)[] {
  const { route, views } = page;
  const withAncestors = (post: Post): Post[] => [...post.ancestors, post];
  if ("post" in route && route.endpoint) return withAncestors(views.post(route.post));
  const subject = subjectOf(page);
  if (subject) return subject.ancestors;
  const scopeValues = "archive" in route ? Object.values(route.archive.scope ?? {}) : [];
  const post = scopeValues.find((value) => value instanceof PostNode);
  return post ? withAncestors(views.post(post)) : [];
}

/** The name of the post type whose archive is above a page, which is the type of the page's topmost ancestor. */
function sectionOf({ route, views }: PageContext, lineage: readonly (Post | Term)[]): string | undefined {
  const top = lineage[0] ?? ("post" in route ? views.post(route.post) : undefined);
  if (top && "type" in top) return top.type;
  return route.kind === "scoped-archive" ? route.archive.type?.name : undefined;
}

/** The trail from the home page down to a page, without the page itself. */
export function breadcrumbsOf(page: PageContext): Crumb[] {
  const { route, site } = page;
  if (route.kind === "front" || ("archive" in route && route.archive.path === site.config.root)) return [];
  const lineage = lineageOf(page);
  const type = site.config.postTypes[sectionOf(page, lineage) ?? ""];
  const sectionPath = type && site.archivePathOf(type);
  const home = { title: site.config.words.home, url: site.url(site.config.root) };
  const section = sectionPath
    ? [{ title: site.introOf(type)?.title ?? type.label, url: site.url(sectionPath) }]
    : [];
  const above = [...section, ...lineage.map(({ title, url }) => ({ title, url }))];
  return [home, ...above.filter(({ url }) => url !== undefined && url !== home.url)];
}

/** The site's menus, with `current` and `ancestor` set for one page. */
export function menusFor(page: PageContext, menus: Readonly<Record<string, readonly MenuEntry[]>>): Menus {
  const { route, views } = page;
  const lineage = lineageOf(page);
  const ownType = "post" in route ? views.post(route.post).type : undefined;
  const types = [
    sectionOf(page, lineage),
    route.kind === "scoped-archive" ? route.archive.type?.name : ownType,
  ];
  let path = "archive" in route ? route.archive.path : route.path;
  if ("post" in route && !route.endpoint) path = views.post(route.post).path ?? path;

  function mark(entry: MenuEntry): MenuItem {
    const children = entry.children.map(mark);
    const current = entry.path === path;
    const target = entry.item && views.postOrTerm(entry.item);
    const isAbove =
      (target !== undefined && lineage.includes(target)) ||
      (entry.archive !== undefined && types.includes(entry.archive));
    const ancestor = children.some((child) => child.current || child.ancestor) || (isAbove && !current);
    return { label: entry.label, url: entry.url, current, ancestor, children };
  }
  return dictionary(Object.entries(menus).map(([name, entries]) => [name, entries.map(mark)]));
}
