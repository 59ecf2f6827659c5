import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { TermNode } from "../resolve/model/term.js";
import { translationKeyOf } from "../resolve/model/translation-index.js";
import { lazy } from "../support/collections.js";

/** The terms that a filter such as `category/Crime` means: in the list's language, or else in any other. */
function termsMeantBy(filter: string, site: SiteModel): readonly TermNode[] {
  const [, taxonomy = "", name = ""] = /^([^/]+)\/(.+)/.exec(filter) ?? [];
  const found = [site, ...site.editions].map(({ vocabularies }) => vocabularies.get(taxonomy)?.find(name));
  return found.find((terms) => terms?.length) ?? [];
}

export function termFilterLabel(filter: string, site: SiteModel): string {
  return termsMeantBy(filter, site)[0]?.name ?? filter.replace(/^[^/]+\//, "");
}

/** Returns a test of whether a post has the filter's term, a descendant of it, or a translation of either. */
export function termFilter(filter: string, site: SiteModel): (post: PostNode) => boolean {
  const keysIn = (edition: SiteModel | undefined): Set<string> =>
    new Set(edition ? termsMeantBy(filter, edition).map(translationKeyOf) : []);
  const hasAny = (post: PostNode | undefined, keys: Set<string>): boolean =>
    post?.filedUnder.some((own) =>
      [own, ...own.ancestors].some((term) => keys.has(translationKeyOf(term))),
    ) ?? false;
  const keys = keysIn(site);
  const wholeKeys = lazy(() => keysIn(site.unpublished.whole?.inLanguage(site.config.language)));
  return (post) => {
    if (post.isVisible) return hasAny(post, keys);
    // The model does not file private or trashed posts, so ask where this one would be filed if it were published.
    const whole = site.unpublished.whole?.inLanguage(post.site.config.language);
    return hasAny(whole?.finder.named(post.entry.name), wholeKeys());
  };
}
