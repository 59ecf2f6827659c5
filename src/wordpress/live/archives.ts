// Finds where the live site has each post type's archive, and how many posts it lists per page.

import { isRecord, unique } from "../../support/collections.js";
import { plural } from "../../support/english.js";
import type { WxrItem } from "../wxr.js";
import type { Crawl } from "./crawl.js";
import type { Page } from "./page.js";

const MAX_GUESSES = 25;
const USUAL_PAGE_SIZE = 10;

const archiveQuery = (type: string): string => `?post_type=${encodeURIComponent(type)}`;

function itemPaths(items: readonly WxrItem[], { survey }: Crawl): string[] {
  return items.flatMap(({ link }) => survey.site.pageOf(link) ?? []);
}

/**
 * The paths to try for a post type's archive: the slug that the API reports, the prefixes of its posts' URLs,
 * and the links on the home page and in the sitemap.
 */
function candidatePaths(type: string, slug: unknown, crawl: Crawl): string[] {
  const [example = "/"] = itemPaths(crawl.published(type), crawl);
  const starts = (path: string): string[] =>
    [...path.slice(0, -1).matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
  const fronts = unique([...starts(example), ...starts(itemPaths(crawl.published("post"), crawl)[0] ?? "/")]);
  const names = typeof slug === "string" ? [slug] : [type, plural(type)];
  const ofPosts = new Set(
    itemPaths(
      [...crawl.survey.items.values()].filter((item) => item.type !== "page"),
      crawl,
    ),
  );
  const linked = [
    ...crawl.home.links(),
    ...[...crawl.sitemap].flatMap(([url, paths]) => (url.includes(`/${type}-sitemap`) ? paths : [])),
  ];
  const named = fronts.flatMap((front) => names.map((name) => `${front}${name}/`));
  const guesses = typeof slug === "string" ? named : [...starts(example).reverse(), ...named, ...linked];
  return unique(guesses)
    .filter((path) => path !== "/" && !ofPosts.has(path))
    .slice(0, MAX_GUESSES);
}

/**
 * The path of a post type's archive. False if the type has no archive, and undefined if we cannot find out.
 */
export async function archiveOf(type: string, crawl: Crawl): Promise<string | false | undefined> {
  const described = crawl.api.types[type];
  const slug = isRecord(described) ? described.has_archive : undefined;
  if (slug === false) return false;
  const own = itemPaths(crawl.published(type), crawl);
  const isArchive = ({ reply, classes, links, postId }: Page): boolean =>
    reply.status === 200 &&
    (classes.length > 0
      ? classes.includes(`post-type-archive-${type}`)
      : postId === undefined && own.some((path) => links().has(path)));

  const byQuery = await crawl.page("/", archiveQuery(type));
  if (byQuery && byQuery.classes.length > 0 && !isArchive(byQuery)) return false;
  // The archive's `<head>` links to its feed, and `/boats/feed/` shows that the archive is at `/boats/`.
  const feeds =
    byQuery?.related("alternate").filter((url) => !crawl.home.related("alternate").includes(url)) ?? [];
  const named = [
    byQuery?.path,
    ...feeds.map((url) => /^(.*\/)feed\/$/.exec(crawl.client.site.pageOf(url) ?? "")?.[1]),
  ];
  for (const path of unique([...named, ...candidatePaths(type, slug, crawl)])) {
    const page = path && path !== "/" ? await crawl.page(path) : undefined;
    if (page && page.path === path && isArchive(page)) return path;
  }
  return undefined;
}

/**
 * Works out a post type's page size. A search for the number of the archive's last page gives a range of
 * possible sizes, with any theme. Counting the posts on one page then picks a size in that range.
 */
export async function pageSizeOf(
  type: string,
  items: readonly WxrItem[],
  crawl: Crawl,
): Promise<number | undefined> {
  const pages = new Map<number, Page | undefined>();
  async function exists(number: number): Promise<boolean> {
    const page = await crawl.page("/", `${archiveQuery(type)}&paged=${number}`);
    pages.set(number, page);
    return (
      page?.reply.status === 200 &&
      (number === 1 || new RegExp(`(page/|paged=)${number}\\b`).test(page.reply.url))
    );
  }
  // If even an impossible page number gets a page, the site's answers prove nothing.
  if (items.length < 2 || (await exists(items.length + 1))) return undefined;
  let [last, missing] = [1, items.length + 1];
  while (missing - last > 1) {
    const number = Math.min(2 * last, Math.floor((last + missing) / 2));
    if (await exists(number)) last = number;
    else missing = number;
  }
  if (last === 1) return items.length > USUAL_PAGE_SIZE ? items.length : undefined;
  // Count page 2 if it is full: page 1 may have extra sticky posts, and the last page is rarely full.
  if (last === 2) await exists(1);
  const page = pages.get(last === 2 ? 1 : 2);
  const listed =
    page?.countListed(type) || itemPaths(items, crawl).filter((path) => page?.links().has(path)).length;
  const [least, most] = [Math.ceil(items.length / last), Math.floor((items.length - 1) / (last - 1))];
  const onLast = pages.get(last)?.countListed(type) ?? 0;
  const byLast = (items.length - onLast) / (last - 1);
  if (onLast > 0 && Number.isInteger(byLast) && byLast >= least && byLast <= most) return byLast;
  return Math.max(least, Math.min(most, listed || USUAL_PAGE_SIZE));
}
