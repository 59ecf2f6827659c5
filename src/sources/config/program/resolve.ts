import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolveModuleURL } from "exsolve";
import { packagePath } from "../../../support/package.js";

const EXTENSIONS = [".js", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts", ".json"];
const TYPESCRIPT = /\.([cm]?ts|tsx)$/;

export interface Target {
  /** For Node's `import()`. */
  readonly url: string;
  /** Undefined for a module that is built in. */
  readonly file?: string;
  /** Node would never read it a second time, or cannot read it at all. */
  readonly needsCompiling: boolean;
}

export function isPathSpecifier(specifier: string): boolean {
  return specifier.startsWith(".") || path.isAbsolute(specifier);
}

/** The files that would mend an import of a path. */
export function candidatesFor(specifier: string, importer: string): string[] {
  const file = path.resolve(path.dirname(importer), specifier);
  const stem = file.replace(/\.[cm]?js$/, "");
  return [file, ...EXTENSIONS.map((extension) => stem + extension)];
}

/** The folder of the installed package that holds a file. A site may itself lie in a `node_modules`. */
export function packageFolderOf(file: string, root: string): string | undefined {
  if (!path.relative(root, file).split(path.sep).includes("node_modules")) return undefined;
  return /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
}

/** Finds a module as Node does, and also as TypeScript does: with no extension, or with `.js` for `.ts`. */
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
