import {
  type ArchiveInfo,
  definePlugin,
  escapeHtml,
  type PluginRoute,
  type Post,
  type Site,
  withAbsoluteUrls,
} from "../../interface/index.js";
import { editionsOf } from "./languages.js";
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

function item(post: Post, site: Site): string {
  const terms = Object.values(post.terms)
    .flat()
    .filter((term) => site.taxonomies[term.taxonomy]?.public);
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

function feed(archive: ArchiveInfo, path: string, site: Site): string {
  const { title, description, language } = site;
  const posts = archive.posts.slice(0, FEED_LENGTH);
  return [
    `${XML_DECLARATION}<rss version="2.0" ${NAMESPACES}>\n<channel>\n`,
    element("title", archive.title ? `${archive.title} – ${title}` : title),
    element("link", site.permalinkOf(archive.path)),
    `<atom:link href="${xmlText(site.permalinkOf(path))}" rel="self" type="application/rss+xml"/>\n`,
    element("description", escapeHtml(archive.description || description || title)),
    element("language", language),
    element("lastBuildDate", rfc822(posts[0]?.date)),
    ...posts.map((post) => item(post, site)),
    "</channel>\n</rss>\n",
  ].join("");
}

function feedsOf(site: Site): PluginRoute[] {
  return site.archives.flatMap((archive) => {
    const path = archive.feedPath;
    return path
      ? { path, kind: "feed", source: archive.source, render: () => feed(archive, path, site) }
      : [];
  });
}

/** RSS 2.0: the newest posts of each archive that has a feed. */
export const feeds = definePlugin({ name: "feeds", routes: ({ site }) => editionsOf(site).flatMap(feedsOf) });
