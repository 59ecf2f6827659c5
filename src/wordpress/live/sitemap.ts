import { DomUtils, parseDocument } from "htmlparser2";
import type { Visitor } from "./client.js";

/** The usual sitemap paths: WordPress's own, then those of SEO plugins. */
const USUAL = ["/wp-sitemap.xml", "/sitemap_index.xml", "/sitemap.xml"];
const MOST_FILES = 2000;

/** The paths that each sitemap file lists, by the file's URL. Empty if the site has no sitemap. */
export async function readSitemap(visitor: Visitor): Promise<Map<string, string[]>> {
  const { site } = visitor;
  const files = new Map<string, string[]>();
  const asked = new Set<string>();
  async function read(url: string): Promise<void> {
    if (asked.has(url) || asked.size >= MOST_FILES || !site.own(url)) return;
    asked.add(url);
    const reply = await visitor.get(url);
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
  const robots = await visitor.get(visitor.urlOf("/robots.txt"));
  for (const [, url = ""] of robots?.text.matchAll(/^sitemap:\s*(\S+)/gim) ?? []) await read(url);
  for (const url of [...USUAL.map((path) => visitor.urlOf(path)), visitor.urlOf("/", "?sitemap=index")])
    if (files.size === 0) await read(url);
  return files;
}
