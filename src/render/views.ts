import { dictionary } from "../collections.js";
import type { ContentType, Field, PostType } from "../config/config.js";
import type { SiteModel } from "../model/site.js";
import type { Term } from "../model/types.js";

/** What templates and programs see of a post type or a taxonomy. */
interface TypeView {
  readonly name: string;
  readonly label: string;
  readonly labels: { readonly name: string; readonly singular: string };
  readonly description: string;
  readonly public: boolean;
  readonly hierarchical: boolean;
  /** Its declared fields. */
  readonly fields: Readonly<Record<string, Field>>;
}

export interface PostTypeView extends TypeView {
  readonly taxonomies: readonly string[];
  readonly endpoints: readonly string[];
  /** Of its archive. */
  readonly url: string | undefined;
  /** From the `index.md` in its folder. */
  readonly title: string;
  readonly content: string;
}

export interface TaxonomyView extends TypeView {
  readonly postTypes: readonly string[];
  /** By `order`, then name. */
  readonly terms: readonly Term[];
}

export interface SiteView {
  readonly title: string;
  readonly description: string;
  /** Absolute, and ending in `/`. */
  readonly url: string | undefined;
  readonly language: string;
  readonly params: Readonly<Record<string, unknown>>;
  readonly postTypes: Readonly<Record<string, PostTypeView>>;
  readonly taxonomies: Readonly<Record<string, TaxonomyView>>;
}

function typeView(type: ContentType): TypeView {
  const { name, label, labels, description, hierarchical, fields } = type;
  return { name, label, labels, description, public: type.public, hierarchical, fields };
}

function postTypeView(site: SiteModel, type: PostType): PostTypeView {
  const path = site.archivePathOf(type);
  const intro = site.introOf(type);
  return {
    ...typeView(type),
    taxonomies: type.taxonomies,
    endpoints: type.endpoints,
    url: path && site.url(path),
    title: intro?.title ?? type.label,
    get content() {
      return intro?.content ?? "";
    },
  };
}

export function siteView(site: SiteModel): SiteView {
  const { title, description, origin, language, params, postTypes } = site.config;
  const taxonomies = [...site.vocabularies].map(([name, { taxonomy, terms }]): [string, TaxonomyView] => {
    const view = {
      ...typeView(taxonomy),
      postTypes: taxonomy.postTypes,
      get terms() {
        return site.orders.sortedTerms(terms).slice();
      },
    };
    return [name, view];
  });
  return {
    title,
    description,
    url: origin && origin + site.url("/"),
    language,
    params,
    postTypes: dictionary(Object.values(postTypes).map((type) => [type.name, postTypeView(site, type)])),
    taxonomies: dictionary(taxonomies),
  };
}
