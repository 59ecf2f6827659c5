import type { Config } from "./config.js";
import { checkKeys } from "./key-errors.js";
import { configSchema } from "./key-schema.js";
import type { ConfigContext } from "./plugins/declare.js";
import { declarePlugins } from "./plugins/declare.js";
import { withPluginDefaults } from "./plugins/merge.js";
import { resolveConfig } from "./resolve.js";

/**
 * Turns the config file's export into a `Config`: validates its keys and plugins, merges the plugins' defaults, and
 * fills in the rest. Returns undefined if a plugin is invalid.
 */
export function configFromExport(
  exported: object,
  url: string | undefined,
  context: ConfigContext,
): Config | undefined {
  const { locate, problems } = context;
  const own = checkKeys({ ...exported }, configSchema, locate, problems);
  const plugins = declarePlugins(own.plugins ?? [], context);
  if (!plugins) return undefined;
  const merged = withPluginDefaults({ ...own, url: url ?? own.url }, locate, plugins, problems);
  return resolveConfig(merged.user, merged.locate, problems, plugins);
}
