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
import { XML_DECLARATION, xmlElement, xmlText } from "./xml.js";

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
    xmlElement("title", post.title),
    xmlElement("link", post.permalink),
    xmlElement("guid", post.guid, ' isPermaLink="false"'),
    xmlElement("pubDate", rfc822(post.date)),
    ...terms.map((term) => xmlElement(term.taxonomy === "author" ? "dc:creator" : "category", term.name)),
    // Feed readers parse the description as HTML, so the plain-text excerpt is escaped for HTML as well as for XML.
    xmlElement("description", escapeHtml(post.excerpt)),
    xmlElement("content:encoded", withAbsoluteUrls(post.content, post.permalink)),
    "</item>\n",
  ].join("");
}

function feed(archive: ArchiveInfo, path: string, site: Site): string {
  const { title, description, language } = site;
  const posts = archive.posts.slice(0, FEED_LENGTH);
  return [
    `${XML_DECLARATION}<rss version="2.0" ${NAMESPACES}>\n<channel>\n`,
    xmlElement("title", archive.title ? `${archive.title} – ${title}` : title),
    xmlElement("link", site.permalinkOf(archive.path)),
    `<atom:link href="${xmlText(site.permalinkOf(path))}" rel="self" type="application/rss+xml"/>\n`,
    xmlElement("description", escapeHtml(archive.description || description || title)),
    xmlElement("language", language),
    xmlElement("lastBuildDate", rfc822(posts[0]?.date)),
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

/** Adds an RSS 2.0 feed of the newest posts for each archive that has a `feedPath`. */
export const feeds = definePlugin({ name: "feeds", routes: ({ site }) => editionsOf(site).flatMap(feedsOf) });
