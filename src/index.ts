export * from "./interface/index.js";
export type { PreviewServer, ServeOptions } from "./preview/options.js";
export { serve } from "./serve.js";
export { type BuildResult, build } from "./site/build.js";
export { loadSite } from "./site/load-site.js";
export type { BuildOptions, SiteOptions } from "./site/options.js";
export { slugify } from "./sources/content/slugify.js";
