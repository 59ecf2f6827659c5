import type { Item } from "../../resolve/model/item.js";
import type { PostNode } from "../../resolve/model/post.js";
import type { SiteModel } from "../../resolve/model/site.js";
import type { WikiMark } from "../../sources/content/wikilinks.js";
import { append } from "../../support/collections.js";
import type { MarkupPipeline } from "../markdown/pipeline.js";
import type { Links } from "./links.js";

/** Maps each post to the published posts whose bodies link to it, newest first. This converts every body once more. */
export function findBacklinks(
  site: SiteModel,
  pipeline: MarkupPipeline,
  links: Links,
): Map<unknown, PostNode[]> {
  function targetOf(link: string | WikiMark, from: Item): unknown {
    if (typeof link === "string") return links.itemAt(link, from);
    const [target, rival] = links.wiki.find(link.target, from);
    return rival ? undefined : target;
  }
  const backlinks = new Map<unknown, PostNode[]>();
  for (const post of site.posts) {
    const targets = new Set(pipeline.linksIn(post.entry.body).map((link) => targetOf(link, post)));
    for (const target of targets) if (target && target !== post) append(backlinks, target, post);
  }
  return backlinks;
}
