// The posts and terms that Sveltia's pickers list. Its config is published, so it may name only what is public.

import type { PostNode } from "../../../resolve/model/post.js";
import { isPublished } from "../../../resolve/model/post.js";
import type { SiteModel } from "../../../resolve/model/site.js";
import { type TermNode, termNameOf } from "../../../resolve/model/term.js";
import type { Plan } from "../../../resolve/routes/plan.js";
import { outputName } from "../../../resolve/routes/route.js";
import { allFields } from "../../../schema/fields/declare.js";
import { FIELD_TYPES } from "../../../schema/fields/field-types.js";
import { isRow } from "../../../sources/content/entry.js";
import { unique } from "../../../support/collections.js";
import type { Choice, StandIn } from "./protocol.js";

/** Checks the status itself, because the model of a preview or of a build with `--drafts` has drafts too. */
function isPublic(post: PostNode): boolean {
  return post.path !== undefined && isPublished(post);
}

/** How front matter should name a term. One with a file is named by its slug, which still works if it is renamed. */
export function nameToWrite(term: TermNode): string {
  const isUnique = term.entry && term.site.vocabularies.get(term.taxonomy)?.find(term.slug).length === 1;
  return isUnique ? term.slug : termNameOf(term);
}

export function termChoices(site: SiteModel, taxonomy: string): Choice[] {
  const terms = site.vocabularies.get(taxonomy)?.terms ?? [];
  return terms
    .filter((term) => term.path !== undefined && term.allPosts.some(isPublic))
    .map((term) => ({ label: [...term.ancestors, term].join(" › "), value: nameToWrite(term) }))
    .sort((a, b) => a.label.localeCompare(b.label, site.config.language));
}

/** The post types that any parent or reference field can point at. */
function targetTypes({ config }: SiteModel): string[] {
  const postTypes = Object.values(config.postTypes);
  const references = [...postTypes, ...Object.values(config.taxonomies)]
    .flatMap(({ fields }) => [...allFields(fields, [])].map(([field]) => field))
    .filter(({ type }) => FIELD_TYPES[type].pointsAt === "post");
  return unique([
    ...postTypes.flatMap(({ parentTypes }) => parentTypes),
    ...references.flatMap(({ to }) => (to.length > 0 ? to : Object.keys(config.postTypes))),
  ]);
}

/** Stubs for the posts that can be picked but that Sveltia does not load: rows of data files and of plugins. */
export function standInsOf(site: SiteModel): StandIn[] {
  const posts = targetTypes(site).flatMap((type) => site.postsOfType(type));
  return posts
    .filter((post) => isRow(post.entry) && isPublic(post))
    .map(({ type, title, slug, path = "", parent }, index) => ({
      name: `typecase-rows/${index}/${slug}.md`,
      data: {
        type,
        title,
        slug,
        permalink: path,
        parent: parent && isPublic(parent) ? parent.slug : undefined,
      },
    }));
}

/** The paths of the pages that plugins or `static/` make. The hosted editor refuses a post at one of these. */
export function takenPathsIn({ routes }: Plan): string[] {
  const own = [...routes.values()].filter(({ kind }) => kind === "static" || kind === "custom-page");
  return own.map((route) => `/${outputName(route)}`).filter((path) => path.endsWith("/index.html"));
}
