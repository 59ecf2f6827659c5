import type { PostTypeView, SiteView, TaxonomyView, TypeView } from "../../interface/site.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { withViewId } from "../../resolve/model/view-ids.js";
import type { Views } from "../../resolve/model/views.js";
import type { ContentType, PostType } from "../../sources/config/config.js";
import { dictionary } from "../../support/collections.js";
import { directionOf } from "../../support/language-tags.js";
import { languageViews } from "./language-views.js";

function typeView(type: ContentType): TypeView {
  const { name, label, labels, description, hierarchical, fields, showInRest, restBase } = type;
  return {
    name,
    label,
    labels: { ...labels },
    description,
    public: type.public,
    hierarchical,
    fields: Object.freeze(fields),
    showInRest,
    restBase,
  };
}

function postTypeView(site: SiteModel, type: PostType, views: Views): PostTypeView {
  const path = site.archivePathOf(type);
  const intro = site.introOf(type);
  return {
    ...typeView(type),
    taxonomies: [...type.taxonomies],
    endpoints: [...type.endpoints],
    orderBy: [...type.orderBy],
    postsPerPage: type.postsPerPage,
    excludeFromSearch: type.excludeFromSearch,
    url: path && site.url(path),
    title: intro?.title ?? type.label,
    get content() {
      return intro ? views.presenter.content(intro) : "";
    },
  };
}

/** The settings and types of one edition, shared by all pages. Templates get it through `page-site.ts`. */
export function siteView(
  site: SiteModel,
  views: Views,
  shared: Pick<SiteView, "data" | "formatValue">,
): SiteView {
  const { title, description, origin, language, timezone, postsPerPage, params, postTypes } = site.config;
  const postTypeViews = dictionary(
    Object.values(postTypes).map((type) => {
      const view = withViewId(postTypeView(site, type, views), `postType:${language}:${type.name}`);
      return [type.name, Object.freeze(view)];
    }),
  );
  const taxonomies = [...site.vocabularies].map(([name, { taxonomy, terms }]): [string, TaxonomyView] => {
    const view = {
      ...typeView(taxonomy),
      postTypes: [...taxonomy.postTypes],
      get terms() {
        return views.terms(site.orders.sortedTerms(terms));
      },
    };
    return [name, Object.freeze(withViewId(view, `taxonomy:${language}:${name}`))];
  });
  return {
    title,
    description,
    url: origin && origin + site.url("/"),
    language,
    direction: directionOf(language),
    languages: languageViews(site),
    path: site.config.root,
    homeUrl: site.url(site.config.root),
    slugs: site.config.slugs,
    timezone,
    postsPerPage,
    params,
    hasWikiLinks: site.config.markdown.wikilinks,
    ...shared,
    postTypes: postTypeViews,
    taxonomies: dictionary(taxonomies),
  };
}
