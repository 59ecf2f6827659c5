import path from "node:path";
import type { BuildFailure, BuildOptions, BuildResult, Plugin } from "esbuild";
import { fail } from "../../../support/diagnostics/diagnostic.js";
import { failToLoad } from "../../../support/native.js";
import { requireNow } from "../../../support/package.js";

/** A module compiled to the body of a function that takes `PARAMETERS`. It is plain data, so it can be cached. */
export interface CompiledModule {
  readonly code: string;
  readonly sourceMap: string;
  /** The specifiers in the module's `import` and `export … from` statements, in order. */
  readonly imports: readonly string[];
  readonly isEsModule: boolean;
  /** True if the module has top-level `await`. */
  readonly waits: boolean;
}

export interface ModuleSource {
  /** The file's path, relative to the site's root. */
  readonly name: string;
  readonly text: string;
}

/**
 * The parameters of a compiled module's function. In compiled code, `require` implements `import` statements. The
 * module's own `require()` and `import()` calls are renamed to `__ownRequire` and `__ownImport`.
 */
export const PARAMETERS = [
  "module",
  "exports",
  "require",
  "__ownRequire",
  "__ownImport",
  "__importMeta",
  "__exported",
];

const SELF = "typecase-self";
const EARLY = "typecase-early";

const COMMON_OPTIONS = {
  write: false,
  metafile: true,
  outfile: "module.js",
  platform: "node",
  target: "node20.19",
  logLevel: "silent",
  sourcesContent: false,
  tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
} satisfies BuildOptions;

const esbuild = (): typeof import("esbuild") => requireNow("esbuild");

/**
 * Options for the first esbuild pass, which strips types and renames the module's own `require`. It also compiles
 * `import()` to `require()`, which the second pass can then rename separately.
 */
function toJavaScript({ name, text }: ModuleSource): BuildOptions {
  const extension = path.extname(name);
  const loader = /^\.[cm]?ts$/.test(extension) ? "ts" : extension === ".tsx" ? "tsx" : "js";
  return {
    ...COMMON_OPTIONS,
    stdin: { contents: text, loader },
    define: { require: "__ownRequire", "import.meta": "__importMeta" },
    supported: { "dynamic-import": false },
    sourcemap: "inline",
  };
}

/** Options for the second esbuild pass, which turns `import` and `export` statements into CommonJS. */
function toCommonJs(javaScript: string): BuildOptions {
  return {
    ...COMMON_OPTIONS,
    stdin: { contents: javaScript },
    format: "cjs",
    define: { require: "__ownImport" },
    sourcemap: "external",
  };
}

/**
 * Replaces the second pass for a module with top-level `await`, which esbuild cannot compile to CommonJS. Bundling the
 * module by itself as ESM keeps the `await`, and leaves no `import` statements either.
 */
function toAsyncBody(javaScript: string): BuildOptions {
  // The module's exports are published twice: before it runs, for circular imports, and afterwards, when `export *` has
  // added to them.
  const publishExports = `import * as self from "${SELF}"; __exported(self);`;
  const singleModule: Plugin = {
    name: "alone",
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ path: specifier }) => ({
        path: specifier,
        namespace: [SELF, EARLY].includes(specifier) ? specifier : "other",
      }));
      build.onLoad({ filter: /^/, namespace: SELF }, () => ({
        contents: `${javaScript}\nimport "${EARLY}";`,
      }));
      build.onLoad({ filter: /^/, namespace: EARLY }, () => ({ contents: publishExports }));
      build.onLoad({ filter: /^/, namespace: "other" }, ({ path: specifier }) => ({
        contents: `module.exports = __imported(${JSON.stringify(specifier)});`,
      }));
    },
  };
  return {
    ...toCommonJs(""),
    stdin: { contents: publishExports },
    banner: { js: "const __imported = require;" },
    format: "esm",
    bundle: true,
    treeShaking: false,
    plugins: [singleModule],
  };
}

function outputOf({ outputFiles = [] }: BuildResult, extension: string): string {
  return outputFiles.find((file) => file.path.endsWith(extension))?.text ?? "";
}

function combine(first: BuildResult, second: BuildResult, waits: boolean): CompiledModule {
  const { inputs = {}, outputs = {} } = first.metafile ?? {};
  const imports = Object.values(outputs).flatMap((output) => output.imports);
  return {
    code: outputOf(second, ".js").replace(/^#!/, "//"),
    sourceMap: outputOf(second, ".map"),
    imports: imports.filter(({ kind }) => kind === "import-statement").map((each) => each.path),
    isEsModule: Object.values(inputs).some(({ format }) => format === "esm"),
    waits,
  };
}

function errorsOf(failure: unknown): BuildFailure["errors"] {
  return failure instanceof Error && "errors" in failure ? (failure as BuildFailure).errors : [];
}

const isAboutAwait = (failure: unknown): boolean =>
  errorsOf(failure).some(({ text }) => text.startsWith("Top-level await"));

/** The hint for a config that imports a data file, such as YAML, which is not a module. */
export function howToReadData(specifier: string): string {
  return `Convert it to JSON, or read it with readFileSync(new URL("${specifier}", import.meta.url), "utf8") and a parser for its format.`;
}

function failToCompile(failure: unknown, { name }: ModuleSource): never {
  const [first] = errorsOf(failure);
  if (!first) return failToLoad("esbuild", "compiles the config", failure);
  return fail({
    code: "config-failed",
    file: name,
    line: first.location?.line ?? 1,
    message: `The config cannot be loaded: ${first.text}`,
    hint: /\.([cm]?[jt]s|tsx|json)$/.test(name)
      ? "The config is a program; mend this line."
      : howToReadData(`./${path.basename(name)}`),
  });
}

export function throwCannotRequire({ name }: ModuleSource): never {
  throw new Error(`${name} has top-level await, so it needs import and not require`);
}

/** Compiles one module of the config. Throws a `SiteError` if the text has a syntax error. */
export async function compileModule(source: ModuleSource): Promise<CompiledModule> {
  try {
    const first = await esbuild().build(toJavaScript(source));
    const javaScript = outputOf(first, ".js");
    try {
      return combine(first, await esbuild().build(toCommonJs(javaScript)), false);
    } catch (failure) {
      if (!isAboutAwait(failure)) throw failure;
      return combine(first, await esbuild().build(toAsyncBody(javaScript)), true);
    }
  } catch (failure) {
    return failToCompile(failure, source);
  }
}

/** A synchronous `compileModule`, for `require()`. It is slower, because esbuild has to start a thread for it. */
export function compileModuleNow(source: ModuleSource): CompiledModule {
  try {
    const first = esbuild().buildSync(toJavaScript(source));
    return combine(first, esbuild().buildSync(toCommonJs(outputOf(first, ".js"))), false);
  } catch (failure) {
    return isAboutAwait(failure) ? throwCannotRequire(source) : failToCompile(failure, source);
  }
}
