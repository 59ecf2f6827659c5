import { definePlugin, type PageInfo, type PluginRoute, type Site } from "../interface/index.js";
import { pagesOf } from "./lists.js";
import { element, XML_DECLARATION, xmlText } from "./xml.js";

const SITEMAP = "/sitemap.xml";
const URLS_PER_SITEMAP = 50_000;

function document(root: string, children: readonly string[]): string {
  return `${XML_DECLARATION}<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${children.join("")}</${root}>\n`;
}

function urlset(pages: readonly PageInfo[], site: Site): string {
  const urls = pages.map(({ path, post }) => {
    const modified = post?.modified;
    const lastmod = modified ? `<lastmod>${modified}</lastmod>` : "";
    return `<url><loc>${xmlText(site.permalinkOf(path))}</loc>${lastmod}</url>\n`;
  });
  return document("urlset", urls);
}

function sitemaps(site: Site): PluginRoute[] {
  if (!site.url || site.routeAt(SITEMAP)) return [];
  const sitemap = (path: string, render: () => string): PluginRoute => ({ path, kind: "sitemap", render });
  const pages = site.pages.filter(({ noindex }) => !noindex);
  if (pages.length <= URLS_PER_SITEMAP) return [sitemap(SITEMAP, () => urlset(pages, site))];
  const parts = pagesOf(pages, URLS_PER_SITEMAP).map((part, index) =>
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
