import { readFileSync } from "node:fs";
import path, { posix } from "node:path";
import type { FileRoute, GeneratedRoute } from "../../resolve/routes/route.js";
import { lazy, remember } from "../../support/collections.js";
import { type Diagnostic, SiteError, UsageError } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import { digest } from "../../support/files/cache.js";
import { failToLoad } from "../../support/native.js";
import { packagePath, requireNow } from "../../support/package.js";
import { decodePath, encodePath, splitSuffix } from "../../support/urls.js";
import type { Bundle, BundleFile, BundleMessage, Bundler, UnbuiltUrl } from "./bundle-worker.js";

export const ASSETS_PATH = "/assets/";
const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;
const SCRIPT_EXTENSIONS = [".ts", ".js", ".tsx", ".jsx", ".mts", ".mjs"];

export interface AssetFile {
  readonly absolute: string;
  /** The file's name in messages, such as `assets/main.ts`. */
  readonly source: string;
}

export interface AssetOptions {
  readonly root: string;
  readonly base: string;
  readonly sourceMaps: boolean;
}

export interface Asset {
  readonly path: string;
  /** The routes of the asset itself and of the files that it refers to, such as fonts and its source map. */
  readonly routes: readonly (GeneratedRoute | FileRoute)[];
  readonly warnings: readonly Diagnostic[];
  /** Each `new URL()` that was left as written: the path that a browser will ask for, and the warning if none is there. */
  readonly unbuilt: readonly { readonly target: string; readonly warning: Diagnostic }[];
}

const loadSyncBundler = lazy(() => {
  const { createSyncFn }: typeof import("synckit") = requireNow("synckit");
  return createSyncFn<Bundler>(packagePath("dist/bundle-worker.js"));
});

/** Puts a hash of the content in the file name, so that browsers can cache the file for ever. */
function hashedPath(name: string, extension: string, content: Uint8Array): string {
  const { dir, name: stem } = posix.parse(name);
  return posix.join(ASSETS_PATH, dir, `${stem}-${digest(content).slice(0, 10)}${extension}`);
}

function toDiagnostic(
  { text, file, line }: BundleMessage,
  severity: Diagnostic["severity"],
  entry: AssetFile,
): Diagnostic {
  const hint = text.startsWith("Could not resolve")
    ? "Check the path, or install the package."
    : "Mend this line.";
  return { code: "asset", severity, file: file ?? entry.source, line, message: text, hint };
}

function generatedRoute(at: string, content: Uint8Array, source: string): GeneratedRoute {
  const maker = { name: source, source, place: () => ({ file: source }) };
  return { kind: "generated", label: "asset", path: at, maker, generate: () => content };
}

/** The routes of the files that a bundle refers to. */
function linkedRoutes(files: readonly BundleFile[], root: string): (GeneratedRoute | FileRoute)[] {
  return files.flatMap(({ name, input, bytes }): (GeneratedRoute | FileRoute)[] => {
    if (!input) return [];
    const at = ASSETS_PATH + name.normalize("NFC");
    if (bytes) return [generatedRoute(at, bytes, input)];
    return [{ kind: "static", path: at, absolute: path.resolve(root, input), source: input }];
  });
}

/** Where a browser goes for a relative URL in the script at `from`. A folder's URL is only a base for other URLs. */
function unbuiltTarget({ url, file, line, isUnpublished }: UnbuiltUrl, from: string): Asset["unbuilt"] {
  const relative = decodePath(splitSuffix(url)[0]);
  if (relative.endsWith("/") || !posix.extname(relative)) return [];
  const [message, hint] = isUnpublished
    ? [`"${url}" is in content/ or data/, whose files a script cannot publish.`, "Move the file to assets/."]
    : [`There is no file "${url}", neither beside this script nor on the site.`, "Check the path."];
  const warning: Diagnostic = { code: "asset", severity: "warning", file, line, message, hint };
  return [{ target: posix.join(posix.dirname(from), relative), warning }];
}

/** Builds the files in `assets/`, each when a template first asks for it. */
export class Assets {
  readonly #built = new Map<string, Asset>();
  readonly #bundles = new Map<AssetFile, Bundle>();

  constructor(
    private readonly files: ReadonlyMap<string, AssetFile>,
    private readonly options: AssetOptions,
  ) {}

  /**
   * The site's files that went into bundles, for the preview to watch. After a failed build this is the whole site,
   * because any new file could be the missing import.
   */
  get inputs(): string[] {
    const bundles = [...this.#bundles.values()];
    if (bundles.some(({ errors }) => errors.length > 0)) return [this.options.root];
    return bundles
      .flatMap(({ inputs }) => inputs)
      .filter((file) => !path.relative(this.options.root, file).includes("node_modules"));
  }

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  /** Builds an asset, or returns the cached result. Throws if the asset does not exist or cannot be built. */
  get(written: string): Asset {
    return remember(this.#built, written, () => {
      const asked = written.normalize("NFC").replace(/^\.?\//, "");
      const name = this.files.has(asked) ? asked : asked.replace(/^assets\//, "");
      // `it.asset("main.css")` may mean the styles that `main.ts` imports.
      const script = name.endsWith(".css")
        ? SCRIPT_EXTENSIONS.map((end) => this.files.get(name.replace(/\.css$/, end))).find(Boolean)
        : undefined;
      const file = this.files.get(name) ?? script;
      if (file)
        return SCRIPT.test(name) || name.endsWith(".css")
          ? this.#bundled(name, file)
          : this.#copied(name, file);
      const meant =
        closest(name, this.files.keys()) ??
        [...this.files.keys()].find((other) => posix.parse(other).name === posix.parse(name).name);
      throw new UsageError(`There is no asset "${written}".`, didYouMean(meant) ?? `Add assets/${name}.`);
    });
  }

  #copied(name: string, { absolute, source }: AssetFile): Asset {
    if (/\.(s[ac]ss|less|styl)$/.test(name))
      throw new UsageError(
        `"${name}" needs a compiler that Typecase lacks.`,
        "Write CSS, which may nest its rules and use @import.",
      );
    const own = hashedPath(name, posix.extname(name), readFileSync(absolute));
    return {
      path: own,
      routes: [{ kind: "static", path: own, absolute, source }],
      warnings: [],
      unbuilt: [],
    };
  }

  #bundled(name: string, file: AssetFile): Asset {
    const { root, sourceMaps } = this.options;
    const bundle = remember(this.#bundles, file, () => this.#run(file));
    if (bundle.errors.length > 0)
      throw new SiteError(bundle.errors.map((error) => toDiagnostic(error, "error", file)));
    const extension = name.endsWith(".css") ? ".css" : ".js";
    const [code, map] = ["", ".map"].map(
      (end) => bundle.files.find((each) => each.name === `entry${extension}${end}`)?.bytes,
    );
    if (!code)
      throw new UsageError(
        `There is no asset "${name}", and ${file.source} imports no styles.`,
        `Add assets/${name}.`,
      );

    const own = hashedPath(name, extension, code);
    const generated = (at: string, content: Uint8Array): GeneratedRoute =>
      generatedRoute(at, content, file.source);
    const comment = `# sourceMappingURL=${encodePath(posix.basename(own))}.map`;
    const withMap = Buffer.concat([
      code,
      Buffer.from(extension === ".css" ? `/*${comment} */\n` : `//${comment}\n`),
    ]);
    const routes =
      sourceMaps && map ? [generated(own, withMap), generated(`${own}.map`, map)] : [generated(own, code)];
    return {
      path: own,
      routes: [...routes, ...linkedRoutes(bundle.files, root)],
      unbuilt: extension === ".js" ? bundle.unbuilt.flatMap((each) => unbuiltTarget(each, own)) : [],
      warnings: [...bundle.warnings, ...this.#hiddenStyles(name, bundle)].map((warning) =>
        toDiagnostic(warning, "warning", file),
      ),
    };
  }

  /**
   * Warns if a script imports styles that no template can ask for, because a stylesheet with the script's name exists
   * (`main.css` beside `main.ts`).
   */
  #hiddenStyles(name: string, { files, inputs }: Bundle): BundleMessage[] {
    const sheet = name.replace(SCRIPT, ".css");
    const rival =
      sheet !== name && files.some((each) => each.name === "entry.css") ? this.files.get(sheet) : undefined;
    const isOnlyImport = inputs.every((file) => !file.endsWith(".css") || file === rival?.absolute);
    if (!rival || isOnlyImport) return [];
    return [
      {
        text: `The styles that this imports are left out, since it.asset("${sheet}") is ${rival.source}. Use @import there, or rename one of the two.`,
      },
    ];
  }

  #run({ absolute }: AssetFile): Bundle {
    const result = loadSyncBundler()({ root: this.options.root, entry: absolute, base: this.options.base });
    return "failure" in result ? failToLoad("esbuild", "bundles assets", result.failure) : result;
  }
}
