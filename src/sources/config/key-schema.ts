import * as z from "zod";
import type {
  CmsOptions,
  FieldOptions,
  FieldTranslation,
  FieldType,
  LanguageOptions,
  UserConfig,
} from "../../interface/options.js";
import { SUPPORTS } from "../../interface/options.js";
import type { PluginConfig } from "../../interface/plugin.js";
import { FIELD_TYPES } from "../../schema/fields/field-types.js";

const text = z.string();
const flag = z.boolean();
const names = z.array(text);
const oneOrMore = z.union([text, names], { error: "a name or a list of names" });
const pageSize = z.number().refine((size) => size === -1 || (Number.isInteger(size) && size > 0), {
  error: "a whole number from 1 up, or -1 for all on one page",
});
const anyFunction = z.custom((value) => typeof value === "function", { error: "a function" });

/** An object whose keys are all optional, and which names its keys when it meets another. */
function options<Shape extends z.ZodRawShape>(shape: Shape) {
  const partial = z.object(shape).partial().shape;
  return z.strictObject(partial, {
    error: (issue) => (issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined),
  });
}

const limit = z.union([z.number(), text], { error: "a number, or a date or a time in quotes" });
const fields: z.ZodType = z.record(
  text,
  z.lazy(() => field),
);

const field = z.preprocess(
  (value) => (typeof value === "string" ? { type: value } : value),
  options({
    type: z.enum(Object.keys(FIELD_TYPES) as FieldType[]),
    required: flag,
    default: z.unknown(),
    list: flag,
    label: text,
    description: text,
    options: z.union([z.array(z.union([text, z.number()])), z.record(text, text)], {
      error: 'a list of values, or labels by value: { ba: "Bachelor" }',
    }),
    to: oneOrMore,
    fields,
    layouts: z.record(text, options({ label: text, fields })),
    min: limit,
    max: limit,
    pattern: z.union([text, z.instanceof(RegExp)], { error: "a regular expression" }),
    format: z.record(text, z.unknown()),
    show: z.union([z.enum(["page", "lists"]), z.literal(false)], { error: '"page", "lists" or false' }),
    reverseLabel: text,
    box: text,
  } satisfies Record<keyof FieldOptions, z.ZodType>),
);

const outputs = z.record(
  text,
  z.union([text, z.strictObject({ template: text, title: text.optional() })], {
    error: "a template's name, or { template, title }",
  }),
);

const shared = {
  label: text,
  labels: options({ name: text, singular: text }),
  description: text,
  public: flag,
  hierarchical: flag,
  permalink: text,
  fields,
  from: text,
  showInRest: flag,
  restBase: text,
  showUi: flag,
  supports: z.array(z.enum(SUPPORTS)),
  menuIcon: text,
  menuPosition: z.number(),
  columns: names,
};
const rewrite = { slug: text, withFront: flag, feeds: flag, pages: flag };

const hasArchive = z.union([flag, text], { error: "true, false or the archive's slug" });

const postType = options({
  ...shared,
  parent: oneOrMore,
  hasArchive,
  rewrite: options(rewrite),
  taxonomies: names,
  inherit: names,
  orderBy: oneOrMore,
  postsPerPage: pageSize,
  archives: names,
  endpoints: names,
  outputs,
  excludeFromSearch: flag,
});

const taxonomy = options({
  ...shared,
  postTypes: names,
  rewrite: options({ ...rewrite, hierarchical: flag }),
  defaultTerm: text,
  archiveTypes: names,
});

const menuItem: z.ZodType = options({
  label: text,
  post: text,
  term: text,
  taxonomy: text,
  archive: text,
  url: text,
  children: z.array(z.lazy(() => menuItem)),
});

const plugin = z.custom(
  (value) => {
    const first: unknown = Array.isArray(value) ? value[0] : value;
    return typeof first === "function" || (typeof first === "object" && first !== null);
  },
  { error: "an imported remark plugin, or [plugin, options]" },
);

const form = text.optional();
const words = z.record(
  text,
  z
    .union([text, z.strictObject({ zero: form, one: form, two: form, few: form, many: form, other: text })], {
      error: 'text, or plural forms with "other": { one: "{count} seat", other: "{count} seats" }',
    })
    .optional(),
);
const menus = z.record(text, z.array(menuItem));
const untranslated = z.enum(["none", "redirect"]);

const translatedFields: z.ZodType = z.record(
  text,
  z.lazy(() =>
    options({
      label: text,
      description: text,
      reverseLabel: text,
      box: text,
      format: z.record(text, z.unknown()),
      default: z.unknown(),
      options: z.record(text, text),
      fields: translatedFields,
      layouts: z.record(text, options({ label: text, fields: translatedFields })),
    } satisfies Record<keyof FieldTranslation, z.ZodType>),
  ),
);

/** The schema for one entry of `languages`. It is built lazily, so that a site with one language does not pay for it. */
const language = z.lazy(() => {
  const { label, labels, description, permalink } = shared;
  const translated = {
    label,
    labels,
    description,
    permalink,
    rewrite: options({ slug: text, withFront: flag }),
    fields: translatedFields,
  };
  return options({
    label,
    path: text,
    title: text,
    description,
    permalink,
    untranslated,
    words,
    menus,
    params: z.record(text, z.unknown()),
    slugs: z.record(text, text),
    postTypes: z.record(text, options({ ...translated, hasArchive, archives: names })),
    taxonomies: z.record(text, options(translated)),
  } satisfies Record<keyof LanguageOptions, z.ZodType>);
});

const cms = z.lazy(() =>
  options({
    backend: z.record(text, z.unknown()),
    path: text,
    folder: text,
    hosts: names,
    warnOfUnreachable: flag,
    config: anyFunction,
  } satisfies Record<keyof CmsOptions, z.ZodType>),
);

const forPlugins = {
  postTypes: z.record(text, postType),
  taxonomies: z.record(text, taxonomy),
  words,
  params: z.record(text, z.unknown()),
  helpers: z.record(text, anyFunction),
  rewriteTags: z.record(text, anyFunction),
} satisfies Record<keyof PluginConfig, z.ZodType>;

export const pluginConfigSchema = options(forPlugins);

export const configSchema = options({
  title: text,
  description: text,
  url: text,
  language: text,
  timezone: text,
  permalink: text,
  postsPerPage: pageSize,
  dateArchives: flag,
  homeTypes: names,
  frontPage: text,
  postsPage: text,
  menus,
  languages: z.record(text, language),
  untranslated,
  markdown: options({
    engine: z.enum(["auto", "satteri", "remark"]),
    plugins: z.array(plugin),
    html: z.enum(["safe", "trusted"]),
    highlight: flag,
    typography: flag,
    math: flag,
    alerts: flag,
    wikilinks: flag,
    obsidian: flag,
    attributes: flag,
    definitionLists: flag,
  }),
  outputs,
  search: flag,
  api: flag,
  shortlinks: flag,
  cms,
  revisions: flag,
  theme: text,
  plugins: z.array(z.unknown()),
  ...forPlugins,
} satisfies Record<keyof UserConfig, z.ZodType>);
