import type { Config } from "./config.js";
import { checkKeys } from "./key-errors.js";
import { configSchema } from "./key-schema.js";
import type { Declaring } from "./plugins/declare.js";
import { declarePlugins } from "./plugins/declare.js";
import { withPluginDefaults } from "./plugins/merge.js";
import { resolveConfig } from "./resolve.js";

/** From what the config file exports to a `Config`. Undefined where one of its plugins is faulty. */
export function settleConfig(
  exported: object,
  url: string | undefined,
  declaring: Declaring,
): Config | undefined {
  const { locate, problems } = declaring;
  const own = checkKeys({ ...exported }, configSchema, locate, problems);
  const plugins = declarePlugins(own.plugins ?? [], declaring);
  if (!plugins) return undefined;
  const merged = withPluginDefaults({ ...own, url: url ?? own.url }, locate, plugins, problems);
  return resolveConfig(merged.user, merged.locate, problems, plugins);
}
