import { SUPPORTS } from "../interface/options.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { ContentType, PostType } from "../sources/config/config.js";
import { inMenuOrder, keysInForm, templatesToChoose } from "../sources/config/ui.js";
import { digest } from "../support/files/cache.js";
import { directionOf, ownNameOf } from "../support/language-tags.js";
import { columnsOf } from "./columns.js";
import type { EditorContext } from "./context.js";
import type { Schema, Section } from "./protocol.js";

const MAX_PROBLEMS = 100;

/** True if the type's posts are sorted by their `order` key: either `orderBy` says so, or it is unset and they have parents. */
export function isOrdered({ orderBy: [first], parentTypes }: PostType): boolean {
  return first === "order" || (first === "-date" && parentTypes.length > 0);
}

function sectionOf(type: ContentType, site: SiteModel): Section {
  const { name, label, labels, hierarchical, fields, ui } = type;
  const postType = site.config.postTypes[name];
  const count = postType
    ? site.finder.posts.filter((post) => post.type === name && post.status !== "trash").length
    : (site.vocabularies.get(name)?.terms.length ?? 0);
  return {
    name,
    kind: postType ? "post" : "term",
    label,
    singular: labels.singular,
    icon: ui.menuIcon ?? (name === "author" ? "users" : name),
    count,
    isInMenu: ui.showUi ?? true,
    isPublic: type.public,
    isHierarchical: hierarchical,
    isOrdered: postType !== undefined && isOrdered(postType),
    parentTypes: postType?.parentTypes ?? (hierarchical ? [name] : []),
    taxonomies: postType?.taxonomies ?? [],
    fields: Object.values(fields),
    supports: ui.supports ?? SUPPORTS,
    keys: keysInForm(type, site.config),
    columns: columnsOf(type, site),
  };
}

/** Describes the site's types, languages and problems to the editor's browser code. */
export function schemaOf(
  { site, root, current }: EditorContext,
  recoveryNotices: Schema["recoveryNotices"],
): Schema {
  const { config } = site;
  return {
    id: digest(root).slice(0, 12),
    title: config.title,
    url: site.url(config.root),
    timezone: config.timezone,
    hasWikiLinks: config.markdown.wikilinks,
    languages: site.editions.map(({ config: { language: code, languageLabel } }) => ({
      code,
      label: languageLabel ?? ownNameOf(code) ?? code,
      direction: directionOf(code),
    })),
    sections: inMenuOrder(config).map((type) => sectionOf(type, site)),
    templates: templatesToChoose(current.snapshot.templates.standaloneNames(), config),
    problems: current.problems.all.slice(0, MAX_PROBLEMS),
    recoveryNotices,
  };
}
