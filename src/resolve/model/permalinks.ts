import type { Config } from "../../sources/config/config.js";
import { isDateTag } from "../../sources/config/structure.js";
import { writtenSlug } from "../../sources/content/slugify.js";
import { fail, messageOf, type Problems } from "../../support/diagnostics/diagnostic.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";

/** A post's slug. Where its type nests, after those of the ancestors that no tag has placed. */
function postName(post: PostNode): string {
  const { hierarchical, structure } = post.definition;
  if (!hierarchical || !post.parent) return post.slug;
  const placed = structure.tags.map((tag) => post.nearestAncestor(tag));
  const unplaced = post.ancestors.filter((ancestor) => !placed.includes(ancestor));
  return [...unplaced, post].map(({ slug }) => slug).join("/");
}

/** What one of the site's own tags gives for a post, made safe for a URL. */
function customTagValue(
  post: PostNode,
  tag: string,
  { config, viewsForTags }: SiteModel,
): string | undefined {
  let value: unknown;
  try {
    value = config.rewriteTags[tag]?.(viewsForTags().post(post));
  } catch (error) {
    const message = `The tag %${tag}% failed for ${post.source}: ${messageOf(error)}`;
    fail({ code: "rewrite-tag", ...config.locate("rewriteTags", tag), message, hint: "Mend its function." });
  }
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return String(value).split("/").filter(Boolean).map(writtenSlug).join("/") || undefined;
}

/** What fills a tag in a post's URL, or undefined where the post has nothing for it. */
export function tagValue(post: PostNode, tag: string, site: SiteModel): string | undefined {
  const { config } = site;
  if (tag === "postname") return postName(post);
  if (tag === "post_id") return post.id && writtenSlug(post.id);
  if (isDateTag(tag)) return post.date?.tag(tag);
  if (config.taxonomies[tag]) return post.termsIn(tag)[0]?.urlPart;
  if (config.postTypes[tag]) return post.nearestAncestor(tag)?.slug;
  return customTagValue(post, tag, site);
}

/** What the post lacks for a tag. Undefined for a tag that the config's own check has reported. */
function howToFill(post: PostNode, tag: string, config: Config): string | undefined {
  if (tag === "post_id") return 'Give it an id, such as "id: 42".';
  if (isDateTag(tag)) return 'Give it a date, such as "date: 2024-03-01".';
  if (post.definition.taxonomies.includes(tag)) return `Give it a term: "${tag}: <name>".`;
  if (config.postTypes[tag]) return `Give it a parent, so that one of its ancestors has the type "${tag}".`;
  return config.rewriteTags[tag] && `rewriteTags.${tag} must return text or a number for it.`;
}

export function permalinkPathOf(post: PostNode, site: SiteModel, problems: Problems): string | undefined {
  const { structure } = post.definition;
  const values: string[] = [];
  for (const tag of structure.tags) {
    const value = tagValue(post, tag, site);
    if (value !== undefined) {
      values.push(value);
      continue;
    }
    const hint = howToFill(post, tag, site.config);
    const message = `The tag %${tag}% in ${structure.pattern} cannot be filled for this ${post.type}.`;
    if (hint && !post.hasErrors)
      problems.error({ code: "unfilled-tag", ...post.entry.source.placeOfKey(tag), message, hint });
    return undefined;
  }
  return structure.fill(values);
}

export function resolvePermalinks(site: SiteModel, problems: Problems): void {
  for (const { taxonomy, terms } of site.vocabularies.values()) {
    for (const term of terms) {
      if (!taxonomy.public || term.count === 0) continue;
      term.path =
        term.entry?.permalink ?? taxonomy.structure.fill(taxonomy.structure.tags.map(() => term.urlPart));
    }
  }
  // Parents go first, since a site's own tags may read their URLs.
  function assign(posts: readonly PostNode[]): void {
    for (const post of posts) {
      if (post === site.frontPage) post.path = site.config.root;
      else if (post === site.notFoundPage) post.path = site.notFoundPath;
      else if (post.definition.public)
        post.path = post.entry.permalink ?? problems.attempt(() => permalinkPathOf(post, site, problems));
      assign(site.childrenOf(post));
    }
  }
  assign(site.posts.filter(({ parent }) => parent?.site !== site));
}
