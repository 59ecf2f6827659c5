import type { Plugin } from "../interface/index.js";
import { api } from "./api/api.js";
import { crawlers } from "./crawlers.js";
import { feeds } from "./feeds.js";
import { hostRules } from "./host-rules/host-rules.js";
import { search } from "./search.js";

/** Typecase's own plugins. They run after the site's, and each sees the routes of those before it. */
export function builtinPlugins(wanted: { readonly search: boolean; readonly api: boolean }): Plugin[] {
  return [feeds, ...(wanted.search ? [search] : []), ...(wanted.api ? [api] : []), crawlers, hostRules];
}
