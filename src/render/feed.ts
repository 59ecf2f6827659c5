import { escapeHtml } from "../html/escape.js";
import { withAbsoluteUrls } from "../html/urls.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import type { Post } from "../model/types.js";
import type { Views } from "../model/views.js";
import type { FeedRoute } from "../routes/route.js";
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

function item(node: PostNode, post: Post): string {
  const terms = node.definition.taxonomies
    .flatMap((name) => node.termsIn(name))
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
export function renderFeed({ path, archive }: FeedRoute, site: SiteModel, views: Views): string {
  const { title, description, language, origin } = site.config;
  const posts = archive.posts.toSorted((a, b) => a.rank - b.rank).slice(0, FEED_LENGTH);
  const name = archive.item?.title ?? archive.type?.label;
  return [
    `${XML_DECLARATION}<rss version="2.0" ${NAMESPACES}>\n<channel>\n`,
    element("title", name ? `${name} – ${title}` : title),
    element("link", origin + site.url(archive.path)),
    `<atom:link href="${xmlText(origin + site.url(path))}" rel="self" type="application/rss+xml"/>\n`,
    element(
      "description",
      escapeHtml((archive.item && views.presenter.excerpt(archive.item)) || description || title),
    ),
    element("language", language),
    element("lastBuildDate", rfc822(posts[0]?.date)),
    ...posts.map((post) => item(post, views.post(post))),
    "</channel>\n</rss>\n",
  ].join("");
}
