import { unique } from "../../support/collections.js";
import type { PostNode } from "../model/post.js";
import { TermNode } from "../model/term.js";
import type { Archive, PageRoute } from "./route.js";

type Names = (string | undefined)[];

/**
 * Template names from specific to general. A translation also tries its original's slug: `page-ueber`,
 * `page-about`, `page`.
 */
function withSlugs(start: string, slug: string, originalSlug: string | undefined): Names {
  return [`${start}-${slug}`, originalSlug && `${start}-${originalSlug}`, start];
}

function namesForPost({ type, slug, entry }: PostNode): Names {
  const original = entry.translation?.original?.slug;
  const byType =
    type === "page"
      ? withSlugs("page", slug, original)
      : [...withSlugs(`single-${type}`, slug, original), "single"];
  return [entry.template, ...byType, "singular"];
}

function namesForTerm({ taxonomy, slug, original }: TermNode): Names {
  if (["category", "tag", "author"].includes(taxonomy)) return withSlugs(taxonomy, slug, original?.slug);
  return [...withSlugs(`taxonomy-${taxonomy}`, slug, original?.slug), "taxonomy"];
}

function namesForArchive({ kind, path, item, type, site }: Archive): Names {
  if (kind === "home") return [path === site.config.root ? "front-page" : undefined, "home"];
  if (item instanceof TermNode) return [...namesForTerm(item), "archive"];
  return [type ? `archive-${type.name}` : "date", "archive"];
}

function namesFor(route: PageRoute): Names {
  if ("archive" in route) return namesForArchive(route.archive);
  if (route.kind === "custom-page") return [route.template];
  if (!("post" in route)) return [route.kind];
  const { kind, post, endpoint } = route;
  if (route.output) return [route.output.template];
  if (endpoint) return [`endpoint-${post.type}-${endpoint}`, `endpoint-${endpoint}`, ...namesForPost(post)];
  if (kind === "404" && !post.entry.permalink) return [post.entry.template, "404", ...namesForPost(post)];
  return [kind === "front" ? "front-page" : undefined, ...namesForPost(post)];
}

/** WordPress's template hierarchy: the names to try for a route, in order. */
export function templateNames(route: PageRoute): string[] {
  return unique([...namesFor(route), "index"]).filter((name) => name !== undefined);
}
