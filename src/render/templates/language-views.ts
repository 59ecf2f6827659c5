import type { Alternate, LanguageView } from "../../interface/site.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { isCanonical } from "../../resolve/routes/alternates.js";
import type { Plan } from "../../resolve/routes/plan.js";
import { editionOf, isNoindex, type PageRoute } from "../../resolve/routes/route.js";
import { directionOf, localeOf, ownNameOf } from "../../support/language-tags.js";

const cachedViews = new WeakMap<SiteModel, LanguageView>();

function languageViewOf(site: SiteModel): LanguageView {
  const { language, languageLabel, root } = site.config;
  const view = cachedViews.get(site) ?? {
    language,
    label: languageLabel ?? (site.hasLanguages ? ownNameOf(language) : undefined) ?? language,
    locale: localeOf(language),
    direction: directionOf(language),
    url: site.url(root),
    current: false,
  };
  cachedViews.set(site, view);
  return view;
}

/** `site.languages`, with `current` set for one edition. */
export function languageViews(site: SiteModel): readonly LanguageView[] {
  return Object.freeze(
    site.editions.map((edition) => Object.freeze({ ...languageViewOf(edition), current: edition === site })),
  );
}

/** `route.alternates`: a page in each language that has it, including its own. */
export function alternateViews(route: PageRoute, { site, alternates }: Plan): Alternate[] {
  const { origin } = site.config;
  return alternates.of(route).map((page) => {
    const { language, label, locale, direction } = languageViewOf(editionOf(page, site));
    const url = site.url(page.path);
    return {
      language,
      label,
      locale,
      direction,
      url,
      current: page === route,
      permalink: origin && origin + url,
      noindex: isNoindex(page),
      isCanonical: isCanonical(page),
      isEmpty: "archive" in page && page.archive.posts.length === 0,
    };
  });
}
