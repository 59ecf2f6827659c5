import {
  type Alternate,
  definePlugin,
  type PageInfo,
  type PluginRoute,
  type Site,
} from "../../interface/index.js";
import { paginate } from "./lists.js";
import { XML_DECLARATION, xmlElement, xmlText } from "./xml.js";

const SITEMAP = "/sitemap.xml";
const URLS_PER_SITEMAP = 50_000;

function sitemapXml(root: string, children: readonly string[], namespaces = ""): string {
  return `${XML_DECLARATION}<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${namespaces}>\n${children.join("")}</${root}>\n`;
}

/** The `hreflang` links of a sitemap entry: one for each translation of the page, including the page itself. */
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
  // All translations of a page have the same links, so they are cached by permalink.
  const known = new Map<string | undefined, string>();
  function linksOf(page: PageInfo, permalink: string): string {
    if (site.languages.length === 1 || known.has(permalink)) return known.get(permalink) ?? "";
    const indexed = page.alternates.filter(({ noindex, isCanonical }) => !noindex && isCanonical);
    const links = alternateLinks(indexed);
    for (const translation of indexed) known.set(translation.permalink, links);
    return links;
  }
  const urls = pages.map((page) => {
    const permalink = site.permalinkOf(page.path);
    const modified = page.post?.modified;
    const lastmod = modified ? `<lastmod>${modified}</lastmod>` : "";
    return `<url><loc>${xmlText(permalink)}</loc>${lastmod}${linksOf(page, permalink)}</url>\n`;
  });
  return sitemapXml(
    "urlset",
    urls,
    site.languages.length > 1 ? ' xmlns:xhtml="http://www.w3.org/1999/xhtml"' : "",
  );
}

function sitemaps(site: Site): PluginRoute[] {
  if (!site.url || site.routeAt(SITEMAP)) return [];
  const sitemap = (path: string, render: () => string): PluginRoute => ({ path, kind: "sitemap", render });
  const pages = site.pages.filter(({ noindex, isCanonical }) => !noindex && isCanonical);
  // A sitemap is limited to 50 MB. Each language adds a link to every entry, so more languages mean fewer entries
  // per file.
  const size = Math.floor(URLS_PER_SITEMAP / site.languages.length);
  if (pages.length <= size) return [sitemap(SITEMAP, () => urlset(pages, site))];
  const parts = paginate(pages, size).map((part, index) =>
    sitemap(`/sitemap-${index + 1}.xml`, () => urlset(part, site)),
  );
  const entries = parts.map(
    ({ path }) => `<sitemap>\n${xmlElement("loc", site.permalinkOf(path))}</sitemap>\n`,
  );
  return [...parts, sitemap(SITEMAP, () => sitemapXml("sitemapindex", entries))];
}

function robots(site: Site): string {
  return `User-agent: *\nAllow: /\n${site.url ? `\nSitemap: ${site.permalinkOf(SITEMAP)}\n` : ""}`;
}

/** Adds `sitemap.xml` and `robots.txt`, unless the site has its own. */
export const crawlers = definePlugin({
  name: "crawlers",
  routes: ({ site }) => [
    ...sitemaps(site),
    { path: "/robots.txt", kind: "robots", existing: "keep", render: () => robots(site) },
  ],
});
