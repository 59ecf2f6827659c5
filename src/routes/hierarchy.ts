import { unique } from "../collections.js";
import type { PostNode } from "../model/post.js";
import { TermNode } from "../model/term.js";
import type { Archive, PageRoute } from "./route.js";

type Names = (string | undefined)[];

function namesForPost({ type, slug, entry }: PostNode): Names {
  const byType =
    type === "page" ? [`page-${slug}`, "page"] : [`single-${type}-${slug}`, `single-${type}`, "single"];
  return [entry.template, ...byType, "singular"];
}

function namesForTerm({ taxonomy, slug }: TermNode): Names {
  if (["category", "tag", "author"].includes(taxonomy)) return [`${taxonomy}-${slug}`, taxonomy];
  return [`taxonomy-${taxonomy}-${slug}`, `taxonomy-${taxonomy}`, "taxonomy"];
}

function namesForArchive({ kind, path, item, type }: Archive): Names {
  if (kind === "home") return [path === "/" ? "front-page" : undefined, "home"];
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
