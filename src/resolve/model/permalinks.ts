import type { Config } from "../../sources/config/config.js";
import { FOLDER_TAG, isDateTag } from "../../sources/config/structure.js";
import { writtenSlug } from "../../sources/content/slugify.js";
import { fail, messageOf, type Problems } from "../../support/diagnostics/diagnostic.js";
import { parentFolder } from "../../support/files/paths.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";

/** True for `%folder%`, unless the site has its own meaning for that tag. */
function isFolderTag(tag: string, { taxonomies, postTypes, rewriteTags }: Config): boolean {
  return tag === FOLDER_TAG && !taxonomies[tag] && !postTypes[tag] && !rewriteTags[tag];
}

/** The value of `%folder%`: `blog/old-boats` for `blog/Old Boats/oars.md` and for `blog/Old Boats/oars/index.md`. */
function folderPath({ entry }: PostNode): string {
  const names = parentFolder(entry.folder).split("/").filter(Boolean);
  return names.map((name) => writtenSlug(name.toLowerCase())).join("/");
}

/**
 * The value of `%postname%`: the post's slug. In a hierarchical type the ancestors' slugs come first
 * (`about/team`), except for ancestors that another tag already puts in the URL.
 */
function postName(post: PostNode): string {
  const { hierarchical, structure } = post.definition;
  if (!hierarchical || !post.parent) return post.slug;
  const placed = structure.tags.map((tag) => post.nearestAncestor(tag));
  const hasFolder = structure.tags.some((tag) => isFolderTag(tag, post.site.config));
  const isInFolderOf = ({ entry }: PostNode): boolean => post.entry.folder.startsWith(`${entry.folder}/`);
  const unplaced = post.ancestors.filter(
    (ancestor) => !placed.includes(ancestor) && !(hasFolder && isInFolderOf(ancestor)),
  );
  return [...unplaced, post].map(({ slug }) => slug).join("/");
}

/** Calls a `rewriteTags` function from the config, and makes its result safe for a URL. */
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

/** The value of a permalink tag such as `%year%` for a post, or undefined if the post has none. */
export function tagValue(post: PostNode, tag: string, site: SiteModel): string | undefined {
  const { config } = site;
  if (tag === "postname") return postName(post);
  if (tag === "post_id") return post.id && writtenSlug(post.id);
  if (isDateTag(tag)) return post.date?.tag(tag);
  if (config.taxonomies[tag]) return post.termsIn(tag)[0]?.urlPart;
  if (config.postTypes[tag]) return post.nearestAncestor(tag)?.slug;
  if (isFolderTag(tag, config)) return folderPath(post);
  return customTagValue(post, tag, site);
}

/**
 * A hint on how to give a post a value for a tag. Undefined for an unknown tag, which config validation has already
 * reported.
 */
function howToFill(post: PostNode, tag: string, config: Config): string | undefined {
  if (tag === "post_id") return 'Give it an id, such as "id: 42".';
  if (isDateTag(tag)) return 'Give it a date, such as "date: 2024-03-01".';
  if (post.definition.taxonomies.includes(tag)) return `Give it a term: "${tag}: <name>".`;
  if (config.postTypes[tag]) return `Give it a parent, so that one of its ancestors has the type "${tag}".`;
  return config.rewriteTags[tag] && `rewriteTags.${tag} must return text or a number for it.`;
}

/** Fills in the permalink pattern of a post's type. If a tag has no value, reports that and returns undefined. */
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

/** Sets `path` on each public post, and on each public term that lists any posts. */
export function resolvePermalinks(site: SiteModel, problems: Problems): void {
  for (const { taxonomy, terms } of site.vocabularies.values()) {
    for (const term of terms) {
      if (!taxonomy.public || term.count === 0) continue;
      term.path =
        term.entry?.permalink ?? taxonomy.structure.fill(taxonomy.structure.tags.map(() => term.urlPart));
    }
  }
  // Parents get their paths before their children, because a `rewriteTags` function may read a parent's URL.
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
