import { readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import type { ModuleCache, TransformOptions } from "jiti";
import { type Cache, cacheKey } from "../files/cache.js";
import { decode, readText } from "../files/decode.js";
import { requireNow } from "../package.js";

// Importing CommonJS makes Node scan all of it for exports first.
const { createJiti }: typeof import("jiti") = requireNow("jiti");

type Import = (specifier: string) => Promise<unknown>;

// jiti leaves .js and .json files to Node, which never reads a module twice. The preview must, so each of the
// site's modules starts by handing its imports to `ConfigProgram`.
const HOOK = "typecase:imports";
const PRELUDE = `"use strict"; if (typeof jitiImport === "function") jitiImport = require("${HOOK}").intercept(__filename, jitiImport);`;

/**
 * Most configs are plain JavaScript but for one import and one export. They need no compiler, which takes longer to
 * load than a small site does to build. Undefined for any other module.
 */
function asPlainScript(source: string): string | undefined {
  const script = source
    .replace(/^import (\{[\w, ]*\}) from ["']typecase["']/m, 'const $1 = await jitiImport("typecase")')
    .replace(/^export default\b/m, "exports.default =");
  // `f<T>(x)` is valid JavaScript too, with another meaning.
  if (/\bimport\b|</.test(script)) return undefined;
  try {
    compileFunction(`"use strict"; return async () => {${script}\n}`);
    return `Object.defineProperty(exports, "__esModule", { value: true }); ${script}`;
  } catch {
    return undefined;
  }
}

/** Runs a config file and the site's own modules that it imports, afresh, and notes what they were. */
export class ConfigProgram {
  /** The text of each of the site's own modules, by absolute path. */
  readonly sources = new Map<string, string>();
  /** The entry file of each package that they import. */
  readonly packages = new Set<string>();
  /** Modules that they import, but that are not there. */
  readonly missing: string[] = [];
  readonly #modules: ModuleCache = {};
  readonly #jiti;

  constructor(
    private readonly file: string,
    cache: Cache,
  ) {
    const compiler = createJiti(file, { fsCache: false });
    const transform = (options: TransformOptions): { code: string } => {
      const plain =
        options.async && options.source.includes("export default")
          ? asPlainScript(options.source)
          : undefined;
      if (plain !== undefined) return { code: PRELUDE + plain };
      const key = cacheKey(JSON.stringify(options));
      let code = cache.read(key)?.toString();
      if (code === undefined) {
        code = compiler.transform(options);
        cache.write(key, Buffer.from(code));
      }
      return { code: PRELUDE + code };
    };
    const intercept = (importer: string, importPackage: Import): Import => {
      return (specifier) => this.#import(specifier, importer, importPackage);
    };
    const virtualModules = { [HOOK]: { intercept } };
    this.#jiti = createJiti(file, { fsCache: false, moduleCache: false, transform, virtualModules });
  }

  /** What the config file exports. */
  async run(): Promise<unknown> {
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise((_, reject) => {
      timer = setTimeout(
        () => reject(new Error("it is still waiting for something after 60 seconds")),
        60_000,
      );
    });
    const running = Promise.race([this.#evaluate(this.file), overdue]).finally(() => clearTimeout(timer));
    const exports = (await running) as { default?: unknown } | undefined;
    return exports?.default ?? exports;
  }

  /** Changes whenever the program or a package that it uses does. */
  fingerprint(root: string): string {
    const manifests = [...this.packages].map((entry) => {
      const folder = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(entry)?.[0];
      return folder ? path.join(folder, "package.json") : entry;
    });
    const lockfiles = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock"].map((name) =>
      path.join(root, name),
    );
    return cacheKey(
      ...this.sources.values(),
      ...[...manifests, ...lockfiles].map((file) => readText(file) ?? ""),
    );
  }

  async #import(specifier: string, importer: string, importPackage: Import): Promise<unknown> {
    if (specifier === "typecase") return import("../index.js");
    const resolved = createJiti(importer, { fsCache: false }).esmResolve(specifier, { try: true });
    if (!resolved && specifier.startsWith("."))
      this.missing.push(path.resolve(path.dirname(importer), specifier));
    if (!resolved?.startsWith("file:")) return importPackage(specifier);
    const file = fileURLToPath(resolved);
    if (specifier.startsWith(".") && !path.relative(importer, file).includes("node_modules")) {
      return this.#evaluate(file);
    }
    this.packages.add(file);
    return importPackage(specifier);
  }

  async #evaluate(filename: string): Promise<unknown> {
    const running = this.#modules[filename];
    if (running) return running.exports;
    const { text } = decode(readFileSync(filename));
    this.sources.set(filename, text);
    const source = filename.endsWith(".json") ? `module.exports = ${text}` : text;
    return this.#jiti.evalModule(source, {
      filename,
      cache: this.#modules,
      async: true,
      forceTranspile: true,
    });
  }
}
