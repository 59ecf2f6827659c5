// Config-based choices that the local editor and Sveltia CMS share: the menu's order, the built-in keys
// that a form has, and the selectable templates.

import { SUPPORTS } from "../../interface/options.js";
import { offeredKeys } from "../../schema/keys/lookup.js";
import type { KeyName } from "../../schema/keys/table.js";
import type { Config, ContentType } from "./config.js";

const BUILT_IN_POSITIONS: Readonly<Record<string, number>> = { post: 5, page: 20 };
const DEFAULT_POSITION = 25;
/** Templates that a post cannot select: those the template hierarchy picks, and layouts, partials and shortcodes. */
const NOT_SELECTABLE =
  /^(index|home|front-page|singular|search|date|404|page|(single|archive|category|tag|author|taxonomy|endpoint)(-.*)?)$|^shortcodes\/|(^|\/)(layouts|partials)\//;

/** Lists the post types and then the taxonomies, each sorted by `menuPosition`. */
export function inMenuOrder({ postTypes, taxonomies }: Config): ContentType[] {
  const positionOf = ({ name, ui }: ContentType): number =>
    ui.menuPosition ?? BUILT_IN_POSITIONS[name] ?? DEFAULT_POSITION;
  return [postTypes, taxonomies].flatMap((types) =>
    Object.values<ContentType>(types).sort((a, b) => positionOf(a) - positionOf(b)),
  );
}

/** The built-in front matter keys that the form of a post type or a taxonomy has controls for. */
export function keysInForm(type: ContentType, config: Config): KeyName[] {
  const postType = config.postTypes[type.name];
  return offeredKeys({
    isPostType: postType !== undefined,
    isPublic: type.public,
    isOnHome: config.homeTypes.includes(type.name),
    hasParents: postType ? postType.parentTypes.length > 0 : type.hierarchical,
    supports: type.ui.supports ?? SUPPORTS,
    fields: type.fields,
    taxonomies: postType?.taxonomies ?? [],
  });
}

/** Filters `Templates.standaloneNames` down to those that a post can select with `template:`. */
export function templatesToChoose(names: readonly string[], config: Config): string[] {
  const outputs = [config, ...Object.values(config.postTypes)].flatMap((each) =>
    each.outputs.map(({ template }) => template),
  );
  return names.filter((name) => !NOT_SELECTABLE.test(name) && !outputs.includes(name));
}
