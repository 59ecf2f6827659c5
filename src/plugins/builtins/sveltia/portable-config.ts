// Serialises the parts of the config that are needed to resolve a site, for the hosted editor's browser code.

import type { Post } from "../../../interface/content.js";
import type { Field } from "../../../interface/site.js";
import { FIELD_TYPES } from "../../../schema/fields/field-types.js";
import type { Config } from "../../../sources/config/config.js";
import { Structure } from "../../../sources/config/structure.js";
import { dictionary, isRecord } from "../../../support/collections.js";

const PORTABLE_KEYS = [
  "title",
  "base",
  "origin",
  "language",
  "root",
  "slugs",
  "untranslated",
  "timezone",
  "postsPerPage",
  "dateArchives",
  "homeTypes",
  "frontPage",
  "postsPage",
  "postTypes",
  "taxonomies",
  "menus",
  "words",
] as const satisfies (keyof Config)[];
const PLAIN_TYPES = ["string", "text", "markdown", "url", "email", "select", "number", "boolean"];

/**
 * A field's default, if it is a plain value that is safe to publish. Other defaults may name a post or a term
 * that is not public.
 */
export function plainDefault({ type, list, default: value }: Field): unknown {
  return PLAIN_TYPES.includes(FIELD_TYPES[type].sveltiaInput) && !list ? value : undefined;
}

/** A `JSON.stringify` replacer. Encodes class instances, and removes defaults that may be private. */
function packValue(_: string, value: unknown): unknown {
  if (value instanceof Structure) return { $structure: value.pattern };
  if (value instanceof RegExp) return { $pattern: [value.source, value.flags] };
  if (!isRecord(value)) return value;
  if (value.defaultTerm && value.public === false) return { ...value, defaultTerm: "Default" };
  const field = Array.isArray(value.options) && value.default !== undefined && (value as unknown as Field);
  return field ? { ...field, required: false, default: plainDefault(field) } : value;
}

function unpackValue(_: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  if (typeof value.$structure === "string") return new Structure(value.$structure);
  if (Array.isArray(value.$pattern)) return new RegExp(value.$pattern[0], value.$pattern[1]);
  return dictionary(Object.entries(value));
}

export function packConfig(config: Config): string {
  const hasLanguages = config.editions.length > 0;
  const editions = (hasLanguages ? config.editions : [config]).map((edition) =>
    Object.fromEntries(PORTABLE_KEYS.map((key) => [key, edition[key]])),
  );
  // Of the Markdown options, only these two affect URLs, through `aliases`. Plugins' options may be private.
  const { wikilinks, obsidian } = config.markdown;
  const markdown = wikilinks || obsidian ? { wikilinks, obsidian } : undefined;
  return JSON.stringify(
    { hasLanguages, editions, markdown, tags: Object.keys(config.rewriteTags) },
    packValue,
  );
}

export function unpackConfig(text: string): Config {
  const packed: { hasLanguages: boolean; editions: Config[]; markdown?: object; tags: string[] } = JSON.parse(
    text,
    unpackValue,
  );
  const { hasLanguages, editions, markdown = {}, tags } = packed;
  // The site's `rewriteTags` functions cannot be sent to the browser. Each is replaced by one that gives
  // every post a unique value, so that no false URL conflict is reported.
  const rewriteTags = dictionary(tags.map((tag) => [tag, (post: Post) => post.source] as const));
  const rest = {
    editions: hasLanguages ? editions : [],
    rewriteTags,
    markdown,
    outputs: [],
    locate: () => ({}),
  };
  for (const edition of editions) Object.assign(edition, rest);
  return editions[0] as Config;
}
