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

/** What WordPress and other tools call our keys. */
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

export interface Declaring {
  readonly root: string;
  readonly program: ConfigProgram;
  readonly locate: Config["locate"];
  readonly problems: Problems;
}

/** A path from the site's root, or a file's URL, as an absolute path. Undefined for anything else. */
export function absolutePathOf(given: unknown, root: string): string | undefined {
  if (typeof given !== "string" && !(given instanceof URL)) return undefined;
  return String(given).startsWith("file:")
    ? path.resolve(fileURLToPath(given))
    : path.resolve(root, String(given));
}

function whyNoPlugin(given: unknown): string | undefined {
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
  { root, program, problems }: Declaring,
): DeclaredPlugin | undefined {
  const { name } = hooks;
  const locate = pluginLocator(name, program, inConfig);
  let isSound = true;
  function refuse(key: string, fault: string, hint: string): void {
    problems.error({ code: "plugin", ...locate(key), message: `The plugin "${name}" ${fault}.`, hint });
    isSound = false;
  }
  for (const key of Object.keys(hooks).filter((each) => !KEYS.includes(each)))
    refuse(key, `has an unknown hook, "${key}"`, didYouMean(OTHER_NAMES.get(key)) ?? suggest(key, KEYS));
  for (const hook of HOOKS.filter((each) => hooks[each] !== undefined && typeof hooks[each] !== "function"))
    refuse(
      hook,
      `has a "${hook}" that is no function`,
      `Write ${hook}() { … }, and return the result from it.`,
    );
  if (hooks.config !== undefined && (typeof hooks.config !== "object" || Array.isArray(hooks.config)))
    refuse("config", 'has a "config" that is no object', "Write config: { postTypes: { … } }.");
  const folder = absolutePathOf(hooks.folder, root);
  if (hooks.folder !== undefined && !(folder && statSync(folder, { throwIfNoEntry: false })?.isDirectory()))
    refuse(
      "folder",
      `names a folder that is not there: ${hooks.folder}`,
      'Write folder: new URL("./", import.meta.url).',
    );
  return isSound
    ? { name, hooks, folder: folder && realPath(folder), locate, placeOf: (error) => program.placeOf(error) }
    : undefined;
}

/** Checks the shape of each plugin in the config. Undefined where one is faulty, since the site depends on them all. */
export function declarePlugins(
  given: readonly unknown[],
  declaring: Declaring,
): DeclaredPlugin[] | undefined {
  const declared = given.flatMap((option, index) => {
    const inConfig = (): Place => declaring.locate("plugins", index);
    return [option]
      .flat(LIMITS.frontMatterDepth)
      .filter(Boolean)
      .map((plugin) => {
        const hint = whyNoPlugin(plugin);
        if (!hint) return declare(plugin as Plugin, inConfig, declaring);
        declaring.problems.error({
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
