import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolveModuleURL } from "exsolve";
import { packagePath } from "../../../support/package.js";

const EXTENSIONS = [".js", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts", ".json"];
const TYPESCRIPT = /\.([cm]?ts|tsx)$/;

/** The module that an import specifier resolves to. */
export interface Target {
  /** The URL to pass to Node's `import()`. */
  readonly url: string;
  /** The module's absolute path. Undefined for one of Node's built-in modules. */
  readonly file?: string;
  /** True if we must load the file ourselves, because Node would cache it across edits or cannot load it at all. */
  readonly needsCompiling: boolean;
}

export function isPathSpecifier(specifier: string): boolean {
  return specifier.startsWith(".") || path.isAbsolute(specifier);
}

/** The files that would satisfy a missing relative import, so that the preview can watch for them. */
export function candidatesFor(specifier: string, importer: string): string[] {
  const file = path.resolve(path.dirname(importer), specifier);
  const stem = file.replace(/\.[cm]?js$/, "");
  return [file, ...EXTENSIONS.map((extension) => stem + extension)];
}

/**
 * The folder of the installed package that contains `file`, if any. The test is relative to `root`, because the site
 * itself may be inside a `node_modules` folder.
 */
export function packageFolderOf(file: string, root: string): string | undefined {
  if (!path.relative(root, file).split(path.sep).includes("node_modules")) return undefined;
  return /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
}

/** Resolves a specifier as Node does. As in TypeScript, it may also omit the extension, or say `.js` for `.ts`. */
export function resolveModule(
  specifier: string,
  importer: string,
  kind: "import" | "require",
  root: string,
): Target | undefined {
  if (isBuiltin(specifier) || specifier.startsWith("data:")) return { url: specifier, needsCompiling: false };
  if (specifier === "typecase") {
    const file = packagePath("dist/index.js");
    return { url: pathToFileURL(file).href, file, needsCompiling: false };
  }
  const options = {
    from: pathToFileURL(importer),
    extensions: EXTENSIONS,
    suffixes: ["", "/index"],
    cache: false,
    try: true,
  };
  const find = (name: string, condition: string): string | undefined =>
    resolveModuleURL(name, { ...options, conditions: ["node", condition] });
  const url =
    find(specifier, kind) ??
    find(specifier, kind === "import" ? "require" : "import") ??
    find(specifier.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), kind);
  if (url === undefined) return undefined;
  const file = fileURLToPath(url);
  const isForNode = file.endsWith(".node") || file.startsWith(packagePath("dist/"));
  const isInstalled = packageFolderOf(file, root) !== undefined;
  const needsCompiling = !isForNode && (!isInstalled || TYPESCRIPT.test(file) || file.endsWith(".json"));
  return { url, file, needsCompiling };
}
