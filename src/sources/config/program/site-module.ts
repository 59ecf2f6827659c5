import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import { lazy } from "../../../support/collections.js";
import { type Cache, cacheKey } from "../../../support/files/cache.js";
import { decode } from "../../../support/files/decode.js";
import { relativeName } from "../../../support/files/paths.js";
import {
  type CompiledModule,
  compileModule,
  compileModuleNow,
  type ModuleSource,
  PARAMETERS,
  throwCannotRequire,
} from "./compile.js";
import { asNamespace, hasKeys, importView, isEsExports } from "./interop.js";

/** The implementations of `import`, `require`, `import()` and `import.meta` that a compiled module is given. */
export interface Linkage {
  importStatement(specifier: string): unknown;
  require: unknown;
  importCall(specifier: string): unknown;
  meta: object;
}

export interface ModuleOptions {
  readonly root: string;
  readonly cache: Cache;
  /** The site's language, which picks the code page for a file that is not Unicode. */
  readonly language?: string;
}

/** The number of lines that the wrapper function adds before `CompiledModule.code`. */
const LINES_BEFORE_CODE = 1;

function parseJson(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

/** The config file, or one of the site's modules that it imports. Each is read once and runs once. */
export class SiteModule {
  readonly text: string;
  /** True if the file is not UTF-8, so that its encoding had to be guessed. */
  readonly hasGuessedEncoding: boolean;
  /** The preloaded exports of the packages that this module imports, by specifier. */
  readonly packages = new Map<string, object>();
  /** True while this module's imports are being loaded. */
  isLinking = false;
  /**
   * The chain of modules whose `import()` started this one. They may be awaiting it, so awaiting them would deadlock.
   */
  startedBy: readonly SiteModule[] = [];
  readonly #source: ModuleSource;
  readonly #key: string;
  readonly #isJson: boolean;
  readonly #module: { exports: unknown };
  #compiled: CompiledModule | undefined;
  #run: { readonly done?: unknown; readonly failure?: { error: unknown } } | undefined;
  readonly #map = lazy(() => new SourceMap(JSON.parse(this.compiled.sourceMap)));

  constructor(
    readonly file: string,
    private readonly options: ModuleOptions,
  ) {
    const { text, guessed } = decode(readFileSync(file), options.language);
    this.text = text;
    this.hasGuessedEncoding = guessed !== undefined;
    this.#isJson = file.endsWith(".json");
    // A JSON file that `JSON.parse` rejects, such as one with comments or a trailing comma, is run as JavaScript.
    this.#source = {
      name: relativeName(options.root, file),
      text: this.#isJson ? `module.exports = ${text}` : text,
    };
    this.#key = cacheKey(path.extname(file), text);
    const json = this.#isJson ? parseJson(text) : undefined;
    this.#module = { exports: json ? json.value : {} };
    if (!json) return;
    this.#compiled = { code: "", sourceMap: "", imports: [], isEsModule: false, waits: false };
    this.#run = {};
  }

  get compiled(): CompiledModule {
    this.#compiled ??= this.#cached() ?? this.#store(compileModuleNow(this.#source));
    return this.#compiled;
  }

  async compile(): Promise<CompiledModule> {
    const compiled = this.#compiled ?? this.#cached() ?? this.#store(await compileModule(this.#source));
    this.#compiled ??= compiled;
    return compiled;
  }

  get exports(): unknown {
    return this.#module.exports;
  }

  /** The value that an `import` of this module receives. */
  view(): object {
    return importView(() =>
      isEsExports(this.exports) && !this.#isJson ? this.exports : asNamespace(this.exports),
    );
  }

  /** The value that a `require()` of this module returns. */
  required(): unknown {
    if (this.compiled.waits && !this.#run) throwCannotRequire(this.#source);
    return this.compiled.isEsModule && isEsExports(this.exports) ? this.view() : this.exports;
  }

  /** Runs the module, on the first call only. Returns a promise if the module has top-level `await`. */
  run(link: (module: SiteModule) => Linkage): unknown {
    if (!this.#run) {
      this.#run = {};
      try {
        this.#run = { done: this.#call(link(this)) };
      } catch (error) {
        this.#run = { failure: { error } };
      }
    }
    if (this.#run.failure) throw this.#run.failure.error;
    return this.#run.done;
  }

  /** Maps a position in a stack trace back to a line of the source, through the source map. */
  lineAt(line: number, column: number): number | undefined {
    const entry = this.#map().findEntry(line - 1 - LINES_BEFORE_CODE, column - 1);
    return "originalLine" in entry ? entry.originalLine + 1 : undefined;
  }

  #call({ importStatement, require, importCall, meta }: Linkage): unknown {
    const { code, isEsModule, waits } = this.compiled;
    // The inner function gives the code its own scope, so it can declare names such as `__dirname` itself.
    const body = `return ${waits ? "async " : ""}function () {${isEsModule ? '"use strict";' : ""}\n${code}\n}`;
    const wrapper = compileFunction(body, [...PARAMETERS, "__filename", "__dirname"], {
      filename: this.file,
    });
    const module = Object.assign(this.#module, { filename: this.file, require });
    const { exports } = module;
    const inner = wrapper(
      module,
      exports,
      importStatement,
      require,
      importCall,
      meta,
      (namespace: object) => this.#adopt(namespace),
      this.file,
      path.dirname(this.file),
    );
    return inner.call(exports);
  }

  #adopt(namespace: unknown): void {
    if (!hasKeys(namespace) || Object.keys(namespace).length === 0) return;
    this.#module.exports = isEsExports(namespace)
      ? namespace
      : Object.defineProperty(namespace, "__esModule", { value: true });
  }

  #cached(): CompiledModule | undefined {
    return JSON.parse(this.options.cache.read(this.#key)?.toString() ?? "null") ?? undefined;
  }

  #store(compiled: CompiledModule): CompiledModule {
    this.options.cache.write(this.#key, Buffer.from(JSON.stringify(compiled)));
    return compiled;
  }
}
