import type { Structure } from "../../sources/config/structure.js";
import { append, unique } from "../../support/collections.js";
import { tagValue } from "../model/permalinks.js";
import { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { TermNode } from "../model/term.js";
import type { ScopeValue } from "./route.js";

/** The posts that share a value for each tag of a pattern, such as all posts of 2024 for `/%year%/`. */
export interface Group {
  readonly path: string;
  readonly scope: Readonly<Record<string, ScopeValue>>;
  readonly posts: PostNode[];
}

export function urlPartOf(value: ScopeValue): string {
  if (value instanceof TermNode) return value.urlPart;
  return value instanceof PostNode ? value.slug : value;
}

/**
 * A post's values for a tag. A taxonomy's tag gives all the post's terms and their ancestors. Other tags give at
 * most one value.
 */
function tagValuesOf(post: PostNode, tag: string, site: SiteModel): readonly ScopeValue[] {
  const { config } = site;
  if (config.taxonomies[tag]) return unique(post.termsIn(tag).flatMap((term) => [term, ...term.ancestors]));
  const value = config.postTypes[tag] ? post.nearestAncestor(tag) : tagValue(post, tag, site);
  return value ? [value] : [];
}

/** Groups posts by the values of a pattern's tags. Each group keeps the order of `posts`. */
export function groupByPattern(posts: readonly PostNode[], pattern: Structure, site: SiteModel): Group[] {
  const groups: Group[] = [];
  function split(members: PostNode[], chosen: readonly ScopeValue[]): void {
    const tag = pattern.tags[chosen.length];
    if (tag === undefined) {
      const scope = Object.fromEntries(chosen.map((value, index) => [pattern.tags[index], value]));
      groups.push({ path: pattern.fill(chosen.map(urlPartOf)), scope, posts: members });
      return;
    }
    const byValue = new Map<ScopeValue, PostNode[]>();
    for (const post of members)
      for (const value of tagValuesOf(post, tag, site)) append(byValue, value, post);
    for (const [value, group] of byValue) split(group, [...chosen, value]);
  }
  if (posts.length > 0) split(posts.slice(), []);
  return groups;
}
