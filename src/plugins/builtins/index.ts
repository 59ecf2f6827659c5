import type { Plugin } from "../../interface/index.js";
import { api } from "./api/api.js";
import { crawlers } from "./crawlers.js";
import { feeds } from "./feeds.js";
import { hostRules } from "./host-rules/host-rules.js";
import { search } from "./search/search.js";
import { shortlinks } from "./shortlinks.js";

/**
 * The built-in plugins, in running order. They run after the site's plugins, and each sees the routes that earlier
 * plugins added.
 */
export function builtinPlugins(wanted: Readonly<Record<"search" | "api" | "shortlinks", boolean>>): Plugin[] {
  const optional = [wanted.search && search, wanted.api && api, wanted.shortlinks && shortlinks];
  return [feeds, ...optional.filter((plugin) => plugin !== false), crawlers, hostRules];
}
