// What the editors offer, by a site's config.

import type { Config, ContentType } from "./config.js";

const BUILT_IN_POSITIONS: Readonly<Record<string, number>> = { post: 5, page: 20 };
const USUAL_POSITION = 25;
/** Templates that the hierarchy picks by itself, and parts of others. */
const NOT_FOR_CHOOSING =
  /^(index|home|front-page|singular|search|date|404|page|(single|archive|category|tag|author|taxonomy|endpoint)(-.*)?)$|^(layouts|partials|shortcodes)\//;

/** The post types, and then the taxonomies. */
export function inMenuOrder({ postTypes, taxonomies }: Config): ContentType[] {
  const positionOf = ({ name, ui }: ContentType): number =>
    ui.menuPosition ?? BUILT_IN_POSITIONS[name] ?? USUAL_POSITION;
  return [postTypes, taxonomies].flatMap((types) =>
    Object.values<ContentType>(types).sort((a, b) => positionOf(a) - positionOf(b)),
  );
}

/** Those of a site's own templates that a post may name. */
export function templatesToChoose(names: readonly string[], config: Config): string[] {
  const outputs = [config, ...Object.values(config.postTypes)].flatMap((each) =>
    each.outputs.map(({ template }) => template),
  );
  return names.filter((name) => !NOT_FOR_CHOOSING.test(name) && !outputs.includes(name));
}
