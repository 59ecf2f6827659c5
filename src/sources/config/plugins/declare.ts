import { statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "../../../interface/plugin.js";
import type { Place, Problems } from "../../../support/diagnostics/diagnostic.js";
import { didYouMean, suggest } from "../../../support/diagnostics/suggest.js";
import { realPath } from "../../../support/files/paths.js";
import { LIMITS } from "../../../support/limits.js";
import type { Config, DeclaredPlugin } from "../config.js";
import type { ConfigProgram } from "../program/program.js";
import { pluginLocator } from "./locate.js";

const HOOKS = ["load", "routes", "content", "page", "check", "done"] as const;
const KEYS: readonly string[] = ["name", "config", "folder", ...HOOKS] satisfies (keyof Plugin)[];

/** Maps hook names from WordPress and other tools to ours, for "Did you mean" hints. */
const OTHER_NAMES = new Map(
  Object.entries({
    config: "init setup postTypes taxonomies helpers rewriteTags words params",
    folder: "templates static assets dir",
    load: "posts source loader sourceNodes",
    routes: "pages createPages add_rewrite_rule generateBundle",
    content: "the_content filter transform",
    page: "html transformIndexHtml wp_head wp_footer template_redirect",
    check: "validate lint",
    done: "after afterBuild postBuild buildEnd closeBundle shutdown",
  }).flatMap(([ours, theirs]) => theirs.split(" ").map((name) => [name, ours] as const)),
);

/** What validation needs to know about the config that is being loaded. */
export interface ConfigContext {
  readonly root: string;
  readonly program: ConfigProgram;
  readonly locate: Config["locate"];
  readonly problems: Problems;
}

/** Converts a `file:` URL, or a path relative to the site's root, to an absolute path. Undefined for other types. */
export function absolutePathOf(given: unknown, root: string): string | undefined {
  if (typeof given !== "string" && !(given instanceof URL)) return undefined;
  return String(given).startsWith("file:")
    ? path.resolve(fileURLToPath(given))
    : path.resolve(root, String(given));
}

function hintIfNotPlugin(given: unknown): string | undefined {
  if (typeof given === "function")
    return `Call it: ${given.name || "plugin"}(). A remark plugin goes under markdown: { plugins: [] }.`;
  if (given instanceof Promise) return "Put await before it.";
  if (typeof given !== "object") return "Import the plugin, and list what it gives: plugins: [events()].";
  const { name } = given as Partial<Plugin>;
  return typeof name === "string" && name.trim() !== ""
    ? undefined
    : 'Give it a name: definePlugin({ name: "events" }).';
}

function declare(
  hooks: Plugin,
  inConfig: () => Place,
  { root, program, problems }: ConfigContext,
): DeclaredPlugin | undefined {
  const { name } = hooks;
  const locate = pluginLocator(name, program, inConfig);
  let isValid = true;
  function reportError(key: string, fault: string, hint: string): void {
    problems.error({ code: "plugin", ...locate(key), message: `The plugin "${name}" ${fault}.`, hint });
    isValid = false;
  }
  for (const key of Object.keys(hooks).filter((each) => !KEYS.includes(each)))
    reportError(key, `has an unknown hook, "${key}"`, didYouMean(OTHER_NAMES.get(key)) ?? suggest(key, KEYS));
  for (const hook of HOOKS.filter((each) => hooks[each] !== undefined && typeof hooks[each] !== "function"))
    reportError(
      hook,
      `has a "${hook}" that is no function`,
      `Write ${hook}() { … }, and return the result from it.`,
    );
  if (hooks.config !== undefined && (typeof hooks.config !== "object" || Array.isArray(hooks.config)))
    reportError("config", 'has a "config" that is no object', "Write config: { postTypes: { … } }.");
  const folder = absolutePathOf(hooks.folder, root);
  if (hooks.folder !== undefined && !(folder && statSync(folder, { throwIfNoEntry: false })?.isDirectory()))
    reportError(
      "folder",
      `names a folder that is not there: ${hooks.folder}`,
      'Write folder: new URL("./", import.meta.url).',
    );
  return isValid
    ? { name, hooks, folder: folder && realPath(folder), locate, placeOf: (error) => program.placeOf(error) }
    : undefined;
}

/** Validates each plugin in the config. Returns undefined if any is invalid, since the site needs them all to build. */
export function declarePlugins(
  given: readonly unknown[],
  context: ConfigContext,
): DeclaredPlugin[] | undefined {
  const declared = given.flatMap((option, index) => {
    const inConfig = (): Place => context.locate("plugins", index);
    return [option]
      .flat(LIMITS.frontMatterDepth)
      .filter(Boolean)
      .map((plugin) => {
        const hint = hintIfNotPlugin(plugin);
        if (!hint) return declare(plugin as Plugin, inConfig, context);
        context.problems.error({
          code: "plugin",
          ...inConfig(),
          message: `Item ${index + 1} of plugins is no plugin.`,
          hint,
        });
        return undefined;
      });
  });
  return declared.every((plugin) => plugin !== undefined) ? declared : undefined;
}
