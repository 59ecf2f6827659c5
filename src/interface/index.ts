// The public API for configs and plugins. The built-in plugins, except for Sveltia's, import only from this file.

export { type Diagnostic, SiteError } from "../support/diagnostics/diagnostic.js";
export { escapeHtml } from "../support/html/escape.js";
export { textOf } from "../support/html/text.js";
export { withAbsoluteUrls } from "../support/html/urls.js";
export type { Attachment, Heading, Image, Post, Term } from "./content.js";
export {
  defineConfig,
  type FieldOptions,
  type LanguageOptions,
  type MenuItemOptions,
  type PostTypeOptions,
  type TaxonomyOptions,
  type UserConfig,
} from "./options.js";
export { definePlugin, type LoadedPost, type Plugin, type PluginRoute, type Reporter } from "./plugin.js";
export type { Filter, Query } from "./query.js";
export {
  type Alternate,
  type ArchiveInfo,
  type Field,
  fieldsOfRow,
  type PageInfo,
  type RouteInfo,
  type Site,
} from "./site.js";
