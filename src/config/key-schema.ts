import { z } from "zod";
import type { UserConfig } from "../interface/options.js";
import type { PluginConfig } from "../interface/plugin.js";

const text = z.string();
const flag = z.boolean();
const names = z.array(text);
const oneOrMore = z.union([text, names], { error: "a name or a list of names" });
const pageSize = z.number().refine((size) => size === -1 || (Number.isInteger(size) && size > 0), {
  error: "a whole number from 1 up, or -1 for all on one page",
});
const anyFunction = z.custom((value) => typeof value === "function", { error: "a function" });

export const FIELD_TYPES = [
  "string",
  "markdown",
  "number",
  "boolean",
  "date",
  "url",
  "email",
  "select",
  "image",
  "reference",
] as const;

/** An object whose keys are all optional, and which names its keys when it meets another. */
function options<Shape extends z.ZodRawShape>(shape: Shape) {
  const partial = z.object(shape).partial().shape;
  return z.strictObject(partial, {
    error: (issue) => (issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined),
  });
}

const field = z.preprocess(
  (value) => (typeof value === "string" ? { type: value } : value),
  options({
    type: z.enum(FIELD_TYPES),
    required: flag,
    default: z.unknown(),
    list: flag,
    label: text,
    options: z.array(z.union([text, z.number()], { error: "text" })),
    to: oneOrMore,
  }),
);

const shared = {
  label: text,
  labels: options({ name: text, singular: text }),
  description: text,
  public: flag,
  hierarchical: flag,
  permalink: text,
  fields: z.record(text, field),
  showInRest: flag,
  restBase: text,
};
const rewrite = { slug: text, withFront: flag, feeds: flag, pages: flag };

const postType = options({
  ...shared,
  parent: oneOrMore,
  hasArchive: z.union([flag, text], { error: "true, false or the archive's slug" }),
  rewrite: options(rewrite),
  taxonomies: names,
  inherit: names,
  orderBy: oneOrMore,
  postsPerPage: pageSize,
  archives: names,
  endpoints: names,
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

const forPlugins = {
  postTypes: z.record(text, postType),
  taxonomies: z.record(text, taxonomy),
  words: z.record(text, text.optional()),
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
  menus: z.record(text, z.array(menuItem)),
  markdown: options({
    engine: z.enum(["auto", "satteri", "remark"]),
    plugins: z.array(plugin),
    html: z.enum(["safe", "trusted"]),
    highlight: flag,
  }),
  search: flag,
  api: flag,
  theme: text,
  plugins: z.array(z.unknown()),
  ...forPlugins,
} satisfies Record<keyof UserConfig, z.ZodType>);
