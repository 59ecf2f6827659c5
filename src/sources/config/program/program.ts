import nodeModule, { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { remember } from "../../../support/collections.js";
import { fail, type Place, systemCode } from "../../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../../support/diagnostics/excerpt.js";
import { framesOf } from "../../../support/diagnostics/stack.js";
import { cacheKey } from "../../../support/files/cache.js";
import { readText } from "../../../support/files/decode.js";
import { relativeName } from "../../../support/files/paths.js";
import { packagePath } from "../../../support/package.js";
import { howToReadData } from "./compile.js";
import { importView, isEsExports } from "./interop.js";
import { candidatesFor, isPathSpecifier, packageFolderOf, resolveModule, type Target } from "./resolve.js";
import { type Linkage, type ModuleOptions, SiteModule } from "./site-module.js";

const LOCKFILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock"];
const NON_CODE_FILE =
  /\.(ya?ml|toml|csv|tsv|xml|txt|md|markdown|html?|css|svg|eta|ini|env|png|jpe?g|webp|gif|xlsx?)$/i;
/** The error codes that Node gives when it imports a package that only works with a bundler. */
const NEEDS_A_BUNDLER =
  /^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT|UNKNOWN_FILE_EXTENSION|IMPORT_|REQUIRE_ESM)/;
const TIME_LIMIT = 60_000;

/**
 * Runs a config file and the site's own modules that it imports, and records which files were used. Node caches a
 * module forever and would miss edits, so esbuild compiles each one to a function instead. Installed packages are
 * loaded by Node as usual.
 */
export class ConfigProgram {
  /** The site's own modules that have been loaded, by absolute path. */
  readonly modules = new Map<string, SiteModule>();
  readonly #missing: string[] = [];
  /** The entry file of each package in use. */
  readonly #packages = new Set<string>();
  readonly #link = (module: SiteModule): Linkage => this.#linkageOf(module);

  constructor(private readonly options: ModuleOptions) {}

  /** Runs a config file, and returns its default export, or all of its exports if it has no default. */
  async run(file: string): Promise<unknown> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      const reason = `it is still waiting for something after ${TIME_LIMIT / 1000} seconds`;
      timer = setTimeout(() => reject(new Error(reason)), TIME_LIMIT);
    });
    const load = async (): Promise<unknown> => {
      const { exports } = await this.#evaluate(this.#moduleAt(file));
      return (exports as { default?: unknown } | undefined)?.default ?? exports;
    };
    return Promise.race([load(), timeout]).finally(() => clearTimeout(timer));
  }

  /**
   * The files that the config depends on: the site's own modules, and the paths where a missing import could appear.
   */
  get files(): string[] {
    return [...this.modules.keys(), ...this.#missing];
  }

  /** A hash that changes when one of `files` does, or the `package.json` of a package in use, or the lockfile. */
  fingerprint(files: readonly string[]): string {
    const { root } = this.options;
    const manifests = [...this.#packages].flatMap((entry) => {
      const folder = packageFolderOf(entry, root);
      return folder ? path.join(folder, "package.json") : [];
    });
    const others = [...manifests.sort(), ...LOCKFILES.map((name) => path.join(root, name))];
    const own = files.toSorted().map((file) => this.modules.get(file)?.text ?? "");
    return cacheKey(...own, ...others.map((file) => readText(file) ?? ""));
  }

  /** The source of each of the site's own modules, followed by that of each package's entry file. */
  texts(): { file: string; text: string }[] {
    return [...this.modules.keys(), ...this.#packages].map((file) => ({
      file: relativeName(this.options.root, file),
      text: this.modules.get(file)?.text ?? readText(file) ?? "",
    }));
  }

  /** Finds where an error was thrown: the innermost stack frame in the site's code, or else in an imported package. */
  placeOf(error: unknown): Place | undefined {
    const { root } = this.options;
    const frames = framesOf(error);
    for (const { file, line, column } of frames) {
      const original = this.modules.get(file)?.lineAt(line, column);
      if (original) return { file: relativeName(root, file), line: original };
    }
    const folders = [...this.#packages].map((entry) => packageFolderOf(entry, root));
    const frame = frames.find(({ file }) => {
      const folder = file.startsWith(packagePath("dist/")) ? undefined : packageFolderOf(file, root);
      return folder !== undefined && folders.includes(folder);
    });
    return frame && { file: relativeName(root, frame.file), line: frame.line };
  }

  #moduleAt(file: string): SiteModule {
    return remember(this.modules, file, () => new SiteModule(file, this.options));
  }

  #resolve(specifier: string, importer: string, kind: "import" | "require"): Target {
    const { root } = this.options;
    const target = resolveModule(specifier, importer, kind, root);
    if (target && !NON_CODE_FILE.test(target.file ?? "")) return target;

    const text = this.modules.get(importer)?.text ?? "";
    const place = { file: relativeName(root, importer), line: lineAt(text, text.indexOf(specifier)) };
    if (target) {
      const message = `The config cannot import "${specifier}": only JavaScript, TypeScript and JSON can be imported.`;
      const hint = howToReadData(specifier);
      return fail({ code: "config-failed", ...place, message, hint });
    }
    if (isPathSpecifier(specifier)) this.#missing.push(...candidatesFor(specifier, importer));
    const code = kind === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND";
    throw Object.assign(new MissingModule(specifier, place), { code });
  }

  async #evaluate(module: SiteModule, callers: readonly SiteModule[] = []): Promise<SiteModule> {
    if (callers.includes(module)) return module;
    module.startedBy = callers;
    await this.#prepare(module, new Map(callers.map((caller) => [caller, true])));
    await module.run(this.#link);
    return module;
  }

  /**
   * Runs a module's imports in order, and then the module. A module in an import cycle is not run here: its importer
   * starts it later, once the importer's functions are declared. Returns true if the module has run.
   */
  async #prepare(module: SiteModule, seen: Map<SiteModule, boolean>): Promise<boolean> {
    const known = seen.get(module);
    if (known !== undefined) return known;
    seen.set(module, false);
    const { imports, waits } = await module.compile();
    let isReady = true;
    module.isLinking = true;
    for (const specifier of imports) {
      const loaded = await this.#load(this.#resolve(specifier, module.file, "import"));
      if (!(loaded instanceof SiteModule)) module.packages.set(specifier, loaded);
      else if (!(await this.#prepare(loaded, seen))) isReady = false;
    }
    module.isLinking = false;
    if (!isReady && !waits) return false;
    await module.run(this.#link);
    seen.set(module, true);
    return true;
  }

  /**
   * Loads an import's target. Returns a `SiteModule`, which may not have run yet, or an installed package's exports.
   */
  async #load({ url, file, needsCompiling }: Target): Promise<SiteModule | object> {
    if (file && (needsCompiling || this.modules.has(file))) return this.#moduleAt(file);
    if (file) this.#packages.add(file);
    try {
      const namespace = this.#withOwnRequire(url, await import(url));
      return importView(() => namespace);
    } catch (error) {
      if (file && needsBundler(error)) return this.#moduleAt(file);
      throw error;
    }
  }

  #require(specifier: string, importer: string): unknown {
    const { url, file, needsCompiling } = this.#resolve(specifier, importer, "require");
    if (!file) return this.#withOwnRequire(url, createRequire(importer)(url));
    if (!needsCompiling && !this.modules.has(file)) {
      this.#packages.add(file);
      try {
        return createRequire(importer)(file);
      } catch (error) {
        if (!needsBundler(error)) throw error;
      }
    }
    const module = this.#moduleAt(file);
    if (!module.compiled.waits) module.run(this.#link);
    return module.required();
  }

  #requireFor(importer: string): NodeJS.Require {
    const native = createRequire(importer);
    const resolve = (specifier: string, options?: { paths?: string[] }): string =>
      (!options && resolveModule(specifier, importer, "require", this.options.root)?.file) ||
      native.resolve(specifier, options);
    const require = (specifier: string): unknown => this.#require(specifier, importer);
    return Object.assign(require, native, { resolve: Object.assign(resolve, native.resolve) });
  }

  /** Patches `createRequire` in `node:module`, so that the files loaded through it are tracked as well. */
  #withOwnRequire(url: string, exports: Record<string, unknown>): Record<string, unknown> {
    if (url !== "module" && url !== "node:module") return exports;
    const own = {
      ...nodeModule,
      createRequire: (from: string | URL) =>
        this.#requireFor(String(from).startsWith("file:") ? fileURLToPath(from) : String(from)),
    };
    return { ...own, default: own };
  }

  #importStatement(specifier: string, importer: SiteModule): unknown {
    const loaded = importer.packages.get(specifier);
    if (loaded) return loaded;
    const { file, needsCompiling } = this.#resolve(specifier, importer.file, "import");
    if (!file || !(needsCompiling || this.modules.has(file))) {
      // The importer was loaded by `require()`, so its packages were not preloaded. Load this one synchronously.
      const exports = this.#require(specifier, importer.file);
      return isEsExports(exports) ? importView(() => exports) : exports;
    }
    const module = this.#moduleAt(file);
    if (!(module.isLinking && importer.compiled.waits)) module.run(this.#link);
    return module.view();
  }

  #linkageOf(module: SiteModule): Linkage {
    const { file } = module;
    const importCall = async (specifier: string): Promise<object> => {
      const loaded = await this.#load(this.#resolve(String(specifier), file, "import"));
      return loaded instanceof SiteModule
        ? (await this.#evaluate(loaded, [...module.startedBy, module])).view()
        : loaded;
    };
    const url = pathToFileURL(file).href;
    return {
      importStatement: (specifier) => this.#importStatement(specifier, module),
      require: this.#requireFor(file),
      importCall(specifier) {
        // esbuild's output copies the result's own keys, and a promise's `then` is inherited. So return a thenable.
        const promise = importCall(specifier);
        // biome-ignore lint/suspicious/noThenProperty: this object is meant to be awaited
        return { __esModule: true, then: promise.then.bind(promise) };
      },
      meta: {
        url,
        filename: file,
        dirname: path.dirname(file),
        env: process.env,
        resolve: (specifier: string) =>
          resolveModule(specifier, file, "import", this.options.root)?.url ??
          (isPathSpecifier(specifier)
            ? new URL(specifier, url).href
            : this.#resolve(specifier, file, "import").url),
      },
    };
  }
}

/** Thrown for an import that cannot be found. It is not a `SiteError`, because the config's code may catch it. */
export class MissingModule extends Error {
  constructor(
    readonly specifier: string,
    readonly place: Place,
  ) {
    super(`Cannot find module '${specifier}'`);
  }
}

function needsBundler(error: unknown): boolean {
  const lacksCommonJs = error instanceof ReferenceError && error.message.includes("in ES module scope");
  return lacksCommonJs || error instanceof SyntaxError || NEEDS_A_BUNDLER.test(systemCode(error) ?? "");
}
