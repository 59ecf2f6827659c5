import { escapeHtml, rewriteAllUrls } from "../markdown/html.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import type { FeedRoute } from "../routes/route.js";
import { isExternal } from "../urls.js";
import { element, XML_DECLARATION, xmlText } from "./xml.js";

const FEED_LENGTH = 10;
const NAMESPACES = [
  'xmlns:atom="http://www.w3.org/2005/Atom"',
  'xmlns:content="http://purl.org/rss/1.0/modules/content/"',
  'xmlns:dc="http://purl.org/dc/elements/1.1/"',
].join(" ");

function rfc822(date: Date | undefined): string | undefined {
  return date?.toUTCString().replace("GMT", "+0000");
}

/** A body for readers outside the site, where relative links would lead nowhere. */
export function withAbsoluteUrls(html: string, permalink: string | undefined): string {
  if (!permalink) return html;
  return rewriteAllUrls(html, (url) => {
    const staysAsItIs = (isExternal(url) && !url.startsWith("//")) || !URL.canParse(url, permalink);
    return staysAsItIs ? url : new URL(url, permalink).href;
  });
}

function item(post: PostNode): string {
  const terms = post.definition.taxonomies
    .flatMap((name) => post.termsIn(name))
    .filter((term) => term.definition.public);
  return [
    "<item>\n",
    element("title", post.title),
    element("link", post.permalink),
    element("guid", post.guid, ' isPermaLink="false"'),
    element("pubDate", rfc822(post.date)),
    ...terms.map((term) => element(term.taxonomy === "author" ? "dc:creator" : "category", term.name)),
    // Readers take a description to be HTML.
    element("description", escapeHtml(post.excerpt)),
    element("content:encoded", withAbsoluteUrls(post.content, post.permalink)),
    "</item>\n",
  ].join("");
}

/** RSS 2.0: the newest posts of an archive, whatever order its pages have. */
export function renderFeed({ path, archive }: FeedRoute, site: SiteModel): string {
  const { title, description, language, origin } = site.config;
  const posts = archive.posts.toSorted((a, b) => a.rank - b.rank).slice(0, FEED_LENGTH);
  const name = archive.item?.title ?? archive.type?.label;
  return [
    `${XML_DECLARATION}<rss version="2.0" ${NAMESPACES}>\n<channel>\n`,
    element("title", name ? `${name} – ${title}` : title),
    element("link", origin + site.url(archive.path)),
    `<atom:link href="${xmlText(origin + site.url(path))}" rel="self" type="application/rss+xml"/>\n`,
    element("description", escapeHtml(archive.item?.excerpt || description || title)),
    element("language", language),
    element("lastBuildDate", rfc822(posts[0]?.date)),
    ...posts.map(item),
    "</channel>\n</rss>\n",
  ].join("");
}
