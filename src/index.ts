export {
  defineConfig,
  type FieldOptions,
  type MenuItemOptions,
  type PostTypeOptions,
  type TaxonomyOptions,
  type UserConfig,
} from "./config/user-config.js";
export { slugify } from "./content/slugify.js";
export { type Diagnostic, SiteError } from "./diagnostics/diagnostic.js";
export type { Attachment, Filter, Heading, Image, Post, Query, Term } from "./model/types.js";
export { type PreviewServer, type ServeOptions, serve } from "./server/serve.js";
export { type BuildResult, build } from "./site/build.js";
export { loadSite, type RouteInfo, type Site } from "./site/load-site.js";
export type { BuildOptions, SiteOptions } from "./site/options.js";
