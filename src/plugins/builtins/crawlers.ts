import {
  type Alternate,
  definePlugin,
  type PageInfo,
  type PluginRoute,
  type Site,
} from "../../interface/index.js";
import { pagesOf } from "./lists.js";
import { element, XML_DECLARATION, xmlText } from "./xml.js";

const SITEMAP = "/sitemap.xml";
const URLS_PER_SITEMAP = 50_000;

function document(root: string, children: readonly string[], namespaces = ""): string {
  return `${XML_DECLARATION}<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${namespaces}>\n${children.join("")}</${root}>\n`;
}

/** Each version of a page names all of them, itself included. */
function alternateLinks(indexed: readonly Alternate[]): string {
  if (indexed.length < 2) return "";
  const link = (language: string, href = ""): string =>
    `<xhtml:link rel="alternate" hreflang="${language}" href="${xmlText(href)}"/>`;
  return (
    indexed.map(({ language, permalink }) => link(language, permalink)).join("") +
    link("x-default", indexed[0]?.permalink)
  );
}

function urlset(pages: readonly PageInfo[], site: Site): string {
  // They are the same for each version, and so are made once.
  const known = new Map<string | undefined, string>();
  function linksOf(page: PageInfo, permalink: string): string {
    if (site.languages.length === 1 || known.has(permalink)) return known.get(permalink) ?? "";
    const indexed = page.alternates.filter(({ noindex }) => !noindex);
    const links = alternateLinks(indexed);
    for (const version of indexed) known.set(version.permalink, links);
    return links;
  }
  const urls = pages.map((page) => {
    const permalink = site.permalinkOf(page.path);
    const modified = page.post?.modified;
    const lastmod = modified ? `<lastmod>${modified}</lastmod>` : "";
    return `<url><loc>${xmlText(permalink)}</loc>${lastmod}${linksOf(page, permalink)}</url>\n`;
  });
  return document(
    "urlset",
    urls,
    site.languages.length > 1 ? ' xmlns:xhtml="http://www.w3.org/1999/xhtml"' : "",
  );
}

function sitemaps(site: Site): PluginRoute[] {
  if (!site.url || site.routeAt(SITEMAP)) return [];
  const sitemap = (path: string, render: () => string): PluginRoute => ({ path, kind: "sitemap", render });
  const pages = site.pages.filter(({ noindex, isCanonical }) => !noindex && isCanonical);
  // A sitemap may have 50 MB, and each language adds a link to every entry.
  const size = Math.floor(URLS_PER_SITEMAP / site.languages.length);
  if (pages.length <= size) return [sitemap(SITEMAP, () => urlset(pages, site))];
  const parts = pagesOf(pages, size).map((part, index) =>
    sitemap(`/sitemap-${index + 1}.xml`, () => urlset(part, site)),
  );
  const entries = parts.map(({ path }) => `<sitemap>\n${element("loc", site.permalinkOf(path))}</sitemap>\n`);
  return [...parts, sitemap(SITEMAP, () => document("sitemapindex", entries))];
}

function robots(site: Site): string {
  return `User-agent: *\nAllow: /\n${site.url ? `\nSitemap: ${site.permalinkOf(SITEMAP)}\n` : ""}`;
}

/** The sitemap and `robots.txt`, unless the site has its own. */
export const crawlers = definePlugin({
  name: "crawlers",
  routes: ({ site }) => [
    ...sitemaps(site),
    { path: "/robots.txt", kind: "robots", existing: "keep", render: () => robots(site) },
  ],
});
