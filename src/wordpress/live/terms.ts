// Finds where the live site has the archives of terms and authors.

import { unique } from "../../support/collections.js";
import { INTERNAL_TAXONOMIES } from "../internal-names.js";
import type { WxrTerm } from "../wxr.js";
import type { Crawl } from "./crawl.js";

const MAX_AUTHORS_ASKED = 100;

const slugIn = (path: string): string => path.split("/").at(-2) ?? "";

/** The path that a query such as `?cat=4` redirects to. WordPress redirects it to the archive's permalink. */
async function redirectOf(search: string, crawl: Crawl): Promise<string | undefined> {
  const page = await crawl.page("/", search);
  return page?.reply.status === 200 && page.reply.wasRedirected && page.path !== "/" ? page.path : undefined;
}

function termQuery({ taxonomy, slug, id }: WxrTerm): string {
  if (taxonomy === "category" && id) return `?cat=${encodeURIComponent(id)}`;
  return `?${new URLSearchParams(taxonomy === "post_tag" ? { tag: slug } : { taxonomy, term: slug })}`;
}

/**
 * The archive paths of some of a taxonomy's terms, by slug. Empty if the taxonomy has no archives, and
 * undefined if we cannot find out.
 */
async function archivePaths(
  taxonomy: string,
  used: readonly WxrTerm[],
  crawl: Crawl,
): Promise<Map<string, string> | undefined> {
  const { api, sitemap, client, home } = crawl;
  const bySlug = (paths: readonly string[]) => new Map(paths.map((path) => [slugIn(path), path]));
  const isOwnFile = (url: string): boolean =>
    url.includes(`-taxonomies-${taxonomy}-`) || url.includes(`/${taxonomy}-sitemap`);
  const inSitemap = [...sitemap].flatMap(([url, paths]) => (isOwnFile(url) ? paths : []));
  if (inSitemap.length > 0) return bySlug(inSitemap);

  const route = api.routeOf(api.taxonomies[taxonomy]);
  const inApi = (route ? await api.all(route, "link") : []).flatMap(
    ({ link }) => client.site.pageOf(String(link)) ?? [],
  );
  if (inApi.length > 0) return bySlug(inApi);

  // Prefer a child term, because its URL shows whether the taxonomy's URLs include parents.
  const sample = used.find(({ parent }) => parent) ?? (used[0] as WxrTerm);
  const path = await redirectOf(termQuery(sample), crawl);
  if (path) return bySlug([path]);
  const page = /^(category|post_tag)$/.test(taxonomy) ? undefined : await crawl.page("/", termQuery(sample));
  const isNoArchive =
    page && (page.reply.status === 404 || (home.classes.length > 0 && !page.classes.includes("archive")));
  const hasOwnSitemap = [...sitemap.keys()].some((url) => url.includes("wp-sitemap-taxonomies-"));
  return isNoArchive || (page && page.classes.length === 0 && hasOwnSitemap) ? new Map() : undefined;
}

async function authorPaths(crawl: Crawl): Promise<Map<string, string>> {
  const { api, survey, client } = crawl;
  const links = new Map(
    (await api.all("wp/v2/users", "id,link")).map(({ id, link }) => [String(id), String(link)]),
  );
  const logins = unique(crawl.published("post").map(({ creator }) => creator));
  const paths = new Map<string, string>();
  for (const [index, login] of logins.entries()) {
    const id = survey.authors.get(login)?.id;
    if (!id) continue;
    const inApi = client.site.pageOf(links.get(id) ?? "");
    const path =
      inApi ??
      (index < MAX_AUTHORS_ASKED ? await redirectOf(`?author=${encodeURIComponent(id)}`, crawl) : undefined);
    if (path) paths.set(login, path);
  }
  return paths;
}

/** The archive paths of terms, by taxonomy and then by slug. `types` are the post types that have pages. */
export async function termPaths(
  types: readonly string[],
  crawl: Crawl,
): Promise<Map<string, Map<string, string>>> {
  const found = new Map([["author", await authorPaths(crawl)]]);
  const named = new Set(
    types
      .flatMap((type) => crawl.published(type))
      .flatMap(({ terms }) => terms.map(({ taxonomy, slug }) => `${taxonomy} ${slug}`)),
  );
  for (const [taxonomy, terms] of crawl.survey.terms) {
    const used = [...terms.values()].filter(({ slug }) => named.has(`${taxonomy} ${slug}`));
    // Skip Polylang's `language` taxonomy: its archives are the home pages of the languages.
    const isAsked =
      used.length > 0 && !INTERNAL_TAXONOMIES.test(taxonomy) && !/^(language|post_format)$/.test(taxonomy);
    const paths = isAsked ? await archivePaths(taxonomy, used, crawl) : undefined;
    if (paths) found.set(taxonomy, paths);
  }
  return found;
}
