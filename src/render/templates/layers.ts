import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Config } from "../../sources/config/config.js";
import { toList, unique } from "../../support/collections.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import { isLeftover, isSystemFile, listFiles } from "../../support/files/list.js";
import { realPath, relativeName } from "../../support/files/paths.js";
import { packagePath } from "../../support/package.js";

export interface LayerFile {
  readonly absolute: string;
  /** The file's name in messages, such as `templates/index.eta`. */
  readonly source: string;
  readonly isBuiltIn: boolean;
  /** 0 for the built-in theme, and highest for the site. */
  readonly layer: number;
  /** The file with the same name in a lower layer, which this file overrides. */
  readonly replaces: LayerFile | undefined;
}

/**
 * The merged files of `templates/`, `static/` and `assets/`. The site overrides its theme, the theme overrides plugins,
 * and plugins override the built-in theme.
 */
export interface Layers {
  /** Templates by name, without `.eta`. */
  readonly templates: ReadonlyMap<string, LayerFile>;
  readonly statics: ReadonlyMap<string, LayerFile>;
  readonly assets: ReadonlyMap<string, LayerFile>;
  readonly assetFolders: readonly string[];
  /** The `templates/` and `static/` folders of the site, its theme and its plugins. */
  readonly folders: readonly string[];
  /** The targets of symbolic links in those folders, which the preview must watch too. */
  readonly linked: readonly string[];
}

const BUILT_IN = packagePath("theme");
const isJunk = (name: string): boolean => name === ".DS_Store" || name === ".git" || isSystemFile(name);

function findTheme(root: string, config: Config | undefined, problems: Problems): string | undefined {
  const name = config?.theme;
  if (!name) return undefined;
  const packages = createRequire(path.join(root, "package.json")).resolve.paths(name) ?? [];
  const folder = [root, ...packages]
    .map((base) => path.resolve(base, name))
    .find((candidate) =>
      ["templates", "static", "assets"].some((part) => existsSync(path.join(candidate, part))),
    );
  if (folder) return realPath(folder);
  const message = `The theme "${name}" is not a folder or an installed package with templates/ or static/ in it.`;
  const hint = "Give the folder's path from the site's root, or install the package.";
  problems.error({ code: "theme", ...config.locate("theme"), message, hint });
  return undefined;
}

/** Lists the files of the built-in theme, plugins, the theme and the site, and merges them by name. */
export function loadLayers(root: string, config: Config | undefined, problems: Problems): Layers {
  const theme = findTheme(root, config, problems);
  const pluginFolders = config?.plugins.flatMap(({ folder }) => folder ?? []) ?? [];
  const own = unique([...pluginFolders, ...toList(theme)].filter((folder) => folder !== root)).concat(root);
  const linked: string[] = [];

  function merge(
    folder: string,
    ignore: (name: string) => boolean,
    found = problems,
  ): Map<string, LayerFile> {
    const merged = new Map<string, LayerFile>();
    for (const [layer, base] of [BUILT_IN, ...own].entries()) {
      const isBuiltIn = base === BUILT_IN;
      const prefix = isBuiltIn ? "typecase/theme/" : `${relativeName(root, base)}/`.replace(/^\/$/, "");
      const { files, links, diagnostics } = listFiles(base, folder, ignore);
      found.addAll(diagnostics.map((diagnostic) => ({ ...diagnostic, file: prefix + diagnostic.file })));
      linked.push(...links.values());
      for (const [name, absolute] of files)
        merged.set(name, {
          absolute,
          source: `${prefix}${folder}/${name}`,
          isBuiltIn,
          layer,
          replaces: merged.get(name),
        });
    }
    return merged;
  }

  const templates = [...merge("templates", isLeftover)].filter(([name]) => name.endsWith(".eta"));
  const statics = merge("static", isJunk);
  return {
    templates: new Map(templates.map(([name, file]) => [name.slice(0, -".eta".length), file])),
    statics,
    // Problems in assets/ are ignored, because a site that never calls `it.asset` may keep anything there.
    assets: merge("assets", isLeftover, new Problems()),
    assetFolders: own.map((base) => path.join(base, "assets")),
    folders: own.flatMap((base) => [path.join(base, "templates"), path.join(base, "static")]),
    linked,
  };
}
