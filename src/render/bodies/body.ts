import type { Heading } from "../../interface/content.js";
import type { Item } from "../../resolve/model/item.js";
import { PostNode } from "../../resolve/model/post.js";
import { postPagePath } from "../../resolve/routes/route.js";
import { anchorFor, anchorsOf } from "../../support/html/anchors.js";
import { firstWordsOf, teaserOf } from "../../support/html/text.js";
import { rewriteAllUrls } from "../../support/html/urls.js";
import type { FoundHeading } from "../markdown/finish.js";
import type { Rendered } from "../markdown/pipeline.js";

/** A rendered text, as it is kept in memory. */
export interface Body extends Pick<Rendered, "pages" | "teaser" | "anchors"> {
  readonly toc: readonly Heading[];
  /** True if a shortcode used `params`, say, or set a property on its post. */
  readonly usesSharedState?: boolean;
}

export const withUrl = ({ level, text, id }: FoundHeading): Heading => ({ level, text, id, url: `#${id}` });

/** In a split post, rewrites each `#fragment` link whose target is on another page to that page's URL. */
export function linkPages({ pages: parts, headings, teaser, anchors }: Rendered, item: Item): Body {
  // A shortcode that prints its content twice can duplicate a page break. Routes exist only for the breaks that the
  // author wrote, so any extra parts join the last page.
  const last = item instanceof PostNode ? item.entry.pages - 1 : 0;
  const pages = parts.length > last + 1 ? [...parts.slice(0, last), parts.slice(last).join("")] : parts;
  if (pages.length === 1 || item.path === undefined || !(item instanceof PostNode)) {
    return { pages, teaser, anchors, toc: headings.map(withUrl) };
  }
  const pageOf = new Map(
    pages.flatMap((html, index) => [...anchorsOf(html)].map((id) => [id, index + 1] as const)),
  );
  const locate = (href: string, from?: number): string => {
    const page = href.startsWith("#") ? pageOf.get(anchorFor(href.slice(1), pageOf) ?? "") : undefined;
    return page === undefined || page === from ? href : item.site.url(postPagePath(item, page)) + href;
  };
  return {
    pages: pages.map((html, index) => rewriteAllUrls(html, (href) => locate(href, index + 1))),
    teaser,
    anchors,
    toc: headings.map((heading) => ({ ...heading, url: locate(`#${heading.id}`) })),
  };
}

/** The text before `<!--more-->`, or else the body's first words. */
export function excerptOf({ teaser, pages }: Body): string {
  const text = teaser === undefined ? firstWordsOf(pages.join("")) : teaserOf(teaser);
  // V8 keeps a whole string in memory while a slice of it is alive, so the excerpt is copied out of the body.
  return Buffer.from(text).toString();
}
