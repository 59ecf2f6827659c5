import path from "node:path";
import type { BuildFailure, BuildOptions, BuildResult, Plugin } from "esbuild";
import { fail } from "../../../support/diagnostics/diagnostic.js";
import { failToLoad } from "../../../support/native.js";
import { requireNow } from "../../../support/package.js";

/** A module as the body of a function, whose parameters are `PARAMETERS`. It is plain data, and can be cached. */
export interface CompiledModule {
  readonly code: string;
  readonly sourceMap: string;
  /** What its `import` and `export … from` statements name, in order. */
  readonly imports: readonly string[];
  readonly isEsModule: boolean;
  /** It has `await` at its top level. */
  readonly waits: boolean;
}

export interface ModuleSource {
  /** From the site's root. */
  readonly name: string;
  readonly text: string;
}

/** In compiled code, `require` stands for an `import` statement, and the module's own `require` has a new name. */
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

const SHARED = {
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

/** The first pass removes types, and turns `import()` into the only call that is named `require`. */
function toJavaScript({ name, text }: ModuleSource): BuildOptions {
  const extension = path.extname(name);
  const loader = /^\.[cm]?ts$/.test(extension) ? "ts" : extension === ".tsx" ? "tsx" : "js";
  return {
    ...SHARED,
    stdin: { contents: text, loader },
    define: { require: "__ownRequire", "import.meta": "__importMeta" },
    supported: { "dynamic-import": false },
    sourcemap: "inline",
  };
}

/** The second pass turns `import` and `export` statements into CommonJS. */
function toCommonJs(javaScript: string): BuildOptions {
  return {
    ...SHARED,
    stdin: { contents: javaScript },
    format: "cjs",
    define: { require: "__ownImport" },
    sourcemap: "external",
  };
}

/** CommonJS cannot have top-level `await`. A bundle of one module can, and needs no `import` statement either. */
function toAsyncBody(javaScript: string): BuildOptions {
  // Its exports are handed over before it runs, for a circle of imports, and again once `export *` has added to them.
  const handOver = `import * as self from "${SELF}"; __exported(self);`;
  const alone: Plugin = {
    name: "alone",
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ path: specifier }) => ({
        path: specifier,
        namespace: [SELF, EARLY].includes(specifier) ? specifier : "other",
      }));
      build.onLoad({ filter: /^/, namespace: SELF }, () => ({
        contents: `${javaScript}\nimport "${EARLY}";`,
      }));
      build.onLoad({ filter: /^/, namespace: EARLY }, () => ({ contents: handOver }));
      build.onLoad({ filter: /^/, namespace: "other" }, ({ path: specifier }) => ({
        contents: `module.exports = __imported(${JSON.stringify(specifier)});`,
      }));
    },
  };
  return {
    ...toCommonJs(""),
    stdin: { contents: handOver },
    banner: { js: "const __imported = require;" },
    format: "esm",
    bundle: true,
    treeShaking: false,
    plugins: [alone],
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

export function howToReadData(specifier: string): string {
  return `Convert it to JSON, or read it with readFileSync(new URL("${specifier}", import.meta.url), "utf8") and a parser for its format.`;
}

function refuse(failure: unknown, { name }: ModuleSource): never {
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

export function refuseToRequire({ name }: ModuleSource): never {
  throw new Error(`${name} has top-level await, so it needs import and not require`);
}

/** Throws a `SiteError` for text that is no module. */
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
    return refuse(failure, source);
  }
}

/** For `require`, which cannot wait. It is slower, since esbuild needs a thread for it. */
export function compileModuleNow(source: ModuleSource): CompiledModule {
  try {
    const first = esbuild().buildSync(toJavaScript(source));
    return combine(first, esbuild().buildSync(toCommonJs(outputOf(first, ".js"))), false);
  } catch (failure) {
    return isAboutAwait(failure) ? refuseToRequire(source) : refuse(failure, source);
  }
}
