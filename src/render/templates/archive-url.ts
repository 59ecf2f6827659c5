import { PostNode } from "../../resolve/model/post.js";
import { postsMeantBy } from "../../resolve/model/query/comparisons.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { TermNode } from "../../resolve/model/term.js";
import { urlPartOf } from "../../resolve/routes/grouping.js";
import type { RouteTable } from "../../resolve/routes/table.js";
import { isDateTag } from "../../sources/config/structure.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";
import { listOf, suggest } from "../../support/diagnostics/suggest.js";

function partFor(tag: string, value: unknown, site: SiteModel): string {
  if (value instanceof PostNode || value instanceof TermNode)
    return urlPartOf(site.translations.itemIn(site, value) as typeof value);
  const text = String(value);
  if (isDateTag(tag)) return text.padStart(2, "0");
  const [meant] = site.config.postTypes[tag]
    ? postsMeantBy(text, site)
    : (site.vocabularies.get(tag)?.find(text) ?? []);
  return meant ? urlPartOf(meant) : text;
}

/**
 * `it.archiveUrl`: the URL of a type's archive, or with `scope` of a scoped archive. Undefined if that archive does not
 * exist.
 */
export function archiveUrl(
  site: SiteModel,
  routes: RouteTable,
  name: string,
  scope: Readonly<Record<string, unknown>> = {},
): string | undefined {
  const { postTypes } = site.config;
  const type = postTypes[name];
  if (!type) throw new UsageError(`Unknown type "${name}".`, suggest(String(name), Object.keys(postTypes)));
  const tags = Object.keys(scope);
  if (tags.length === 0) {
    const path = site.archivePathOf(type);
    return path && site.url(path);
  }
  const pattern = type.archives.find(
    (each) => each.tags.every((tag) => tag in scope) && tags.every((tag) => each.tags.includes(tag)),
  );
  if (!pattern) {
    const message = `The type "${name}" has no archive by ${listOf(tags)}.`;
    throw new UsageError(
      message,
      `Add a pattern with ${tags.map((tag) => `%${tag}%`).join(" and ")} to its archives.`,
    );
  }
  const route = routes.get(pattern.fill(pattern.tags.map((tag) => partFor(tag, scope[tag], site))));
  return route?.kind === "scoped-archive" ? site.url(route.path) : undefined;
}
