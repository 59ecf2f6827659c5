import path from "node:path";
import { type BuildOptions, type BuildResult, build, type Message, type Plugin } from "esbuild";
import { runAsWorker } from "synckit";
import { messageOf } from "../../support/diagnostics/diagnostic.js";
import { LinkedFiles } from "./linked-files.js";

export interface BundleJob {
  readonly root: string;
  readonly entry: string;
  /** The site's base path. */
  readonly base: string;
  /** The scripts whose `new URL()` led to this one, the outermost first. */
  readonly linkedFrom?: readonly string[];
}

export interface BundleMessage {
  readonly text: string;
  /** The path from the site's root. */
  readonly file?: string;
  readonly line?: number;
}

/** A `new URL(url, import.meta.url)` that names no file that can be built. */
export interface UnbuiltUrl {
  readonly url: string;
  readonly file: string;
  readonly line: number;
  /** True if the file exists, but lies in `content/` or `data/`. */
  readonly isUnpublished?: boolean;
}

export interface BundleFile {
  readonly name: string;
  /** The content of a file that esbuild generated. */
  readonly bytes?: Uint8Array;
  /** For a file that the entry refers to, such as a font or a worker, its path from the site's root. */
  readonly input?: string;
}

export interface Bundle {
  /**
   * The files to publish under `/assets/`: `entry.js`, `entry.css`, their source maps, and the files that they refer
   * to.
   */
  readonly files: readonly BundleFile[];
  /** The absolute path of every file that went into the bundle. */
  readonly inputs: readonly string[];
  readonly errors: readonly BundleMessage[];
  readonly warnings: readonly BundleMessage[];
  readonly unbuilt: readonly UnbuiltUrl[];
}

export type Bundler = (job: BundleJob) => Promise<Bundle | { readonly failure: string }>;

const COPIED =
  "apng avif bmp cur eot gif ico jpeg jpg mp3 mp4 ogg otf pdf png svg ttf wasm wav webm webp woff woff2".split(
    " ",
  );
const OUT = "typecase-assets";

/**
 * An esbuild plugin that treats `/logo.png` as a URL on the site and adds the base path. esbuild would look for it on
 * disk.
 */
function siteUrls(base: string): Plugin {
  return {
    name: "site-urls",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\/[^/]/ }, ({ path: url, kind }) =>
        kind === "entry-point"
          ? undefined
          : { path: url.startsWith(`${base}/`) ? url : base + url, external: true },
      ),
  };
}

function optionsFor({ root, entry, base }: BundleJob, linked: LinkedFiles) {
  return {
    absWorkingDir: root,
    entryPoints: [entry],
    entryNames: "entry",
    assetNames: "[name]-[hash]",
    outdir: OUT,
    publicPath: `${base}/assets`,
    loader: Object.fromEntries(
      COPIED.flatMap((name) => [name, name.toUpperCase()]).map((name) => [`.${name}`, "file"] as const),
    ),
    plugins: [siteUrls(base), linked.plugin],
    bundle: true,
    minify: true,
    sourcemap: "external",
    metafile: true,
    write: false,
    logLevel: "silent",
  } satisfies BuildOptions;
}

/**
 * Bundles a script as an IIFE, which works in any `<script>` tag, unless it needs to be a module (it has exports, say).
 */
async function run(
  job: BundleJob,
  linked: LinkedFiles,
): Promise<BuildResult<{ write: false; metafile: true }>> {
  const options = optionsFor(job, linked);
  const asModule = await build({ ...options, format: "esm" });
  const script = asModule.metafile.outputs[`${OUT}/entry.js`];
  if (!script || script.exports.length > 0 || script.imports.some(({ external }) => external))
    return asModule;
  return build({ ...options, format: "iife", logOverride: { "empty-import-meta": "error" } }).catch(
    () => asModule,
  );
}

const toBundleMessage = ({ text, location }: Message): BundleMessage => ({
  text,
  file: location?.file,
  line: location?.line,
});

/** Bundles one entry, and the files that it links to. Rejects only if esbuild itself fails. */
async function bundle(job: BundleJob): Promise<Bundle> {
  const linked = new LinkedFiles(job, bundle);
  try {
    const { outputFiles, metafile, warnings } = await run(job, linked);
    const files = outputFiles.map(({ path: file, contents }) => {
      const name = path.basename(file);
      const [input] = Object.keys(metafile.outputs[`${OUT}/${name}`]?.inputs ?? {});
      return name.startsWith("entry.")
        ? { name, bytes: contents }
        : { name, input: input?.replace(/[?#].*/, "") };
    });
    const inputs = Object.keys(metafile.inputs).map((input) =>
      path.resolve(job.root, input.replace(/[?#].*/, "")),
    );
    return linked.addTo({ files, inputs, errors: [], warnings: warnings.map(toBundleMessage), unbuilt: [] });
  } catch (error) {
    const { errors } = error as { errors?: Message[] };
    if (!errors) throw error;
    return { files: [], inputs: [], errors: errors.map(toBundleMessage), warnings: [], unbuilt: [] };
  }
}

const bundler: Bundler = (job) => bundle(job).catch((error) => ({ failure: messageOf(error) }));

// Templates ask for an asset's URL synchronously, and esbuild runs plugins only asynchronously.
runAsWorker(bundler);
