import { chunk } from "../collections.js";
import type { SiteModel } from "../model/site.js";
import type { Plan } from "../routes/plan.js";
import type { Route } from "../routes/route.js";
import { encodePath } from "../urls.js";
import { element, XML_DECLARATION, xmlText } from "./xml.js";

const URLS_PER_SITEMAP = 50_000;

function document(root: string, children: readonly string[]): string {
  return `${XML_DECLARATION}<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${children.join("")}</${root}>\n`;
}

function urlset(routes: readonly Route[], site: SiteModel): string {
  // Encoding leaves nothing in a path for XML to escape.
  const start = xmlText(site.config.origin + site.config.base);
  const urls = routes.map((route) => {
    const modified = "post" in route ? route.post.modified : undefined;
    const lastmod = modified ? `<lastmod>${modified}</lastmod>` : "";
    return `<url><loc>${start}${encodePath(route.path)}</loc>${lastmod}</url>\n`;
  });
  return document("urlset", urls);
}

/** Adds the sitemap and `robots.txt`, unless `static/` has its own. */
export function planCrawlerFiles({ site, routes }: Plan): void {
  const { origin } = site.config;
  if (origin && !routes.get("/sitemap.xml")) {
    const pages = [...routes.values()].filter((route) => "page" in route && route.kind !== "404");
    const sitemap = (path: string, generate: () => string): void =>
      routes.add({ kind: "sitemap", path, generate });
    if (pages.length <= URLS_PER_SITEMAP) {
      sitemap("/sitemap.xml", () => urlset(pages, site));
    } else {
      const parts = chunk(pages, URLS_PER_SITEMAP).map((part, index) => {
        const path = `/sitemap-${index + 1}.xml`;
        sitemap(path, () => urlset(part, site));
        return `<sitemap>\n${element("loc", origin + site.url(path))}</sitemap>\n`;
      });
      sitemap("/sitemap.xml", () => document("sitemapindex", parts));
    }
  }
  const sitemapLine = origin ? `\nSitemap: ${origin}${site.url("/sitemap.xml")}\n` : "";
  routes.offer({
    kind: "robots",
    path: "/robots.txt",
    generate: () => `User-agent: *\nAllow: /\n${sitemapLine}`,
  });
}
