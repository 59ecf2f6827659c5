import { DomUtils, parseDocument } from "htmlparser2";
import type { SiteClient } from "./client.js";

/** The usual sitemap paths: WordPress's own, then those of SEO plugins. */
const USUAL = ["/wp-sitemap.xml", "/sitemap_index.xml", "/sitemap.xml"];
const MAX_FILES = 2000;

/** The paths that each sitemap file lists, by the file's URL. Empty if the site has no sitemap. */
export async function readSitemap(client: SiteClient): Promise<Map<string, string[]>> {
  const { site } = client;
  const files = new Map<string, string[]>();
  const asked = new Set<string>();
  async function read(url: string): Promise<void> {
    if (asked.has(url) || asked.size >= MAX_FILES || !site.ownUrl(url)) return;
    asked.add(url);
    const reply = await client.get(url);
    // Check the text, not the status: WordPress serves a valid sitemap with status 404 if there are no posts.
    if (!reply || !/<(urlset|sitemapindex)\b/.test(reply.text)) return;
    const locations = DomUtils.getElementsByTagName("loc", parseDocument(reply.text, { xmlMode: true }));
    const named = (holder: string): string[] =>
      locations.flatMap((each) =>
        each.parent && "name" in each.parent && each.parent.name === holder
          ? DomUtils.textContent(each).trim()
          : [],
      );
    files.set(
      url,
      named("url").flatMap((link) => site.pageOf(link) ?? []),
    );
    for (const part of named("sitemap")) await read(part);
  }
  const robots = await client.get(client.urlOf("/robots.txt"));
  for (const [, url = ""] of robots?.text.matchAll(/^sitemap:\s*(\S+)/gim) ?? []) await read(url);
  for (const url of [...USUAL.map((path) => client.urlOf(path)), client.urlOf("/", "?sitemap=index")])
    if (files.size === 0) await read(url);
  return files;
}
