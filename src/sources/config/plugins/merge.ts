import { isDeepStrictEqual } from "node:util";
import type { UserConfig } from "../../../interface/options.js";
import type { KeyPath } from "../../../schema/values/source.js";
import { isRecord, unique, valueAt } from "../../../support/collections.js";
import type { Place, Problems } from "../../../support/diagnostics/diagnostic.js";
import type { Config, DeclaredPlugin } from "../config.js";
import { isBuiltInType } from "../content-types.js";
import { checkKeys } from "../key-errors.js";
import { pluginConfigSchema } from "../key-schema.js";

/** Keys whose values are replaced as a whole instead of merged, even if they are objects. */
const NEVER_MERGED = ["default", "options", "format"];
const NOUNS = {
  postTypes: "post type",
  taxonomies: "taxonomy",
  helpers: "helper",
  rewriteTags: "permalink tag",
};

interface Defaults {
  readonly plugin: DeclaredPlugin;
  readonly config: UserConfig;
  locate(...keys: KeyPath): Place;
}

function merge(under: unknown, over: unknown): unknown {
  if (!isRecord(under) || !isRecord(over)) return over === undefined ? under : over;
  const keys = unique([...Object.keys(under), ...Object.keys(over)]);
  return Object.fromEntries(
    keys.map((key) => [
      key,
      NEVER_MERGED.includes(key) ? (over[key] ?? under[key]) : merge(under[key], over[key]),
    ]),
  );
}

/**
 * Whether two plugins' declarations of one name conflict. Both may extend a built-in type such as `post`, as long as
 * neither overwrites what the other sets. Any other declarations must be equal.
 */
function conflicts(name: string, first: unknown, second: unknown): boolean {
  // A plugin that is listed twice creates two copies of each function, so compare their source code.
  if (typeof first === "function") return String(first) !== String(second);
  return isBuiltInType(name)
    ? !isDeepStrictEqual(merge(first, second), merge(second, first))
    : !isDeepStrictEqual(first, second);
}

function reportConflicts(all: readonly Defaults[], own: UserConfig, problems: Problems): void {
  for (const [section, noun] of Object.entries(NOUNS)) {
    for (const [index, { plugin, config, locate }] of all.entries()) {
      for (const [name, value] of Object.entries(valueAt(config, [section]) ?? {})) {
        const conflicting = all.slice(0, index).find((other) => {
          const theirs = valueAt(other.config, [section, name]);
          return theirs !== undefined && conflicts(name, theirs, value);
        });
        if (!conflicting || typeof valueAt(own, [section, name]) === "function") continue;
        const { file, line } = locate(section, name);
        const message = `The plugins "${conflicting.plugin.name}" and "${plugin.name}" declare the ${noun} "${name}" differently.`;
        problems.error({
          code: "plugin",
          file,
          line,
          message,
          hint: "Remove one of them, or have one use another name.",
        });
      }
    }
  }
}

/** Merges the plugins' `config` defaults under the site's settings. The returned `locate` finds who set a key. */
export function withPluginDefaults(
  own: UserConfig,
  locateOwn: Config["locate"],
  plugins: readonly DeclaredPlugin[],
  problems: Problems,
): { user: UserConfig; locate: Config["locate"] } {
  const all = plugins.flatMap((plugin): Defaults[] => {
    if (!plugin.hooks.config) return [];
    const locate = (...keys: KeyPath): Place => ({
      ...plugin.locate("config", ...keys),
      origin: `in the plugin "${plugin.name}"`,
    });
    return [
      { plugin, locate, config: checkKeys({ ...plugin.hooks.config }, pluginConfigSchema, locate, problems) },
    ];
  });
  if (all.length === 0) return { user: own, locate: locateOwn };
  reportConflicts(all, own, problems);

  const lastFirst = [{ config: own, locate: locateOwn }, ...all.toReversed()];
  function locate(...keys: KeyPath): Place {
    for (let end = keys.length; end > 1; end--) {
      const setter = lastFirst.find(({ config }) => valueAt(config, keys.slice(0, end)) !== undefined);
      if (setter) return setter.locate(...keys);
    }
    return locateOwn(...keys);
  }
  const merged = [...all.map(({ config }) => config), own].reduce(
    (under, over) => merge(under, over) as UserConfig,
  );
  // Put the site's own types before the plugins' types, since lists such as the default menu follow this order.
  const postTypes = { ...own.postTypes, ...merged.postTypes };
  return { user: { ...merged, postTypes, taxonomies: { ...own.taxonomies, ...merged.taxonomies } }, locate };
}
