// Finds the pages that have a role: the front page, the posts page, the 404 page and archives' introductions.

import type { ArchiveEntry } from "../../sources/content/entry.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { ArchiveIntro } from "./item.js";
import type { PostNode } from "./post.js";
import type { PublishOptions } from "./resolve.js";
import type { SiteModel } from "./site.js";

function configuredPage(
  site: SiteModel,
  key: "frontPage" | "postsPage",
  problems: Problems,
): PostNode | undefined {
  const reference = site.config[key];
  if (reference === undefined) return undefined;
  const search = { reference, types: ["page"] };
  const found = site.finder.find(search);
  const place = site.config.locate(key);
  const [page] = found;
  if (page && found.length === 1) {
    // If the page is not translated into this language, the language has no such page.
    if (page.site !== site) return undefined;
    if (page.isVisible) return page;
    const message = `The ${key} ${page.source} is not published, so the site goes without it.`;
    const problem = { code: "special-page", ...place, message, hint: "Publish it, or name another page." };
    site.unpublished.problems.push({ problem, causes: site.unpublished.causesOf(page) });
  } else if (!site.finder.mayBeUnreadable(search)) {
    problems.error({ code: "special-page", ...place, ...site.finder.explain(`The ${key}`, search, found) });
  }
  return undefined;
}

export function resolveSpecialPages(site: SiteModel, indexes: readonly PostNode[], problems: Problems): void {
  const rootIndex = indexes.find(
    ({ entry, isVisible }) => isVisible && !entry.isPostsIndex && entry.type.public,
  );
  site.frontPage = configuredPage(site, "frontPage", problems) ?? rootIndex;
  site.postsPage =
    configuredPage(site, "postsPage", problems) ??
    indexes.find(({ entry, isVisible }) => isVisible && entry.isPostsIndex);
  if (site.frontPage && site.frontPage === site.postsPage) {
    const message = "One page cannot be both the front page and the posts page.";
    const hint = "To list posts on the front page, set neither.";
    problems.error({ code: "special-page", ...site.config.locate("postsPage"), message, hint });
  }
}

export function findNotFoundPage(
  { notFoundPath }: SiteModel,
  candidates: readonly PostNode[],
  publishing: PublishOptions,
): PostNode | undefined {
  const shown = candidates.filter(({ isVisible, definition }) => isVisible && definition.public);
  const isNamed404 = ({ type, slug, parent, entry }: PostNode): boolean =>
    type === "page" &&
    slug === "404" &&
    !parent &&
    entry.permalink === undefined &&
    !publishing.isStatic(notFoundPath);
  return shown.find(({ entry }) => entry.permalink === notFoundPath) ?? shown.find(isNamed404);
}

export function resolveIntros(site: SiteModel, entries: readonly ArchiveEntry[], problems: Problems): void {
  for (const entry of entries) {
    const { name, archivePath } = entry.type;
    const earlier = site.intros.get(name)?.entry.source.file;
    if (archivePath && !earlier) {
      site.intros.set(name, new ArchiveIntro(site, entry));
      continue;
    }
    const reason = earlier ? `${earlier} introduces it already` : "the type has no archive";
    const fix = earlier ? "Remove one of them" : `Add hasArchive: true to postTypes.${name}`;
    const message = `This introduces the archive of "${name}", but is not shown: ${reason}.`;
    problems.warn({
      code: "unused-index",
      ...entry.source.placeAt(0),
      message,
      hint: `${fix}, or write type: page.`,
    });
  }
}
