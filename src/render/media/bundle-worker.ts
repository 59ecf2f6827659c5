import path from "node:path";
import { type BuildOptions, type BuildResult, build, type Message, type Plugin } from "esbuild";
import { runAsWorker } from "synckit";
import { messageOf } from "../../support/diagnostics/diagnostic.js";

export interface BundleJob {
  readonly root: string;
  readonly entry: string;
  /** The site's base path. */
  readonly base: string;
}

export interface Remark {
  readonly text: string;
  /** From the site's root. */
  readonly file?: string;
  readonly line?: number;
}

interface BundleFile {
  readonly name: string;
  /** Of what was made. */
  readonly bytes?: Uint8Array;
  /** Of what is copied, from the site's root. */
  readonly input?: string;
}

export interface Bundle {
  /** By name within `/assets/`: `entry.js`, `entry.css`, their maps, and the files that they name. */
  readonly files: readonly BundleFile[];
  /** Absolute. */
  readonly inputs: readonly string[];
  readonly errors: readonly Remark[];
  readonly warnings: readonly Remark[];
}

export type Bundler = (job: BundleJob) => Promise<Bundle | { readonly failure: string }>;

const COPIED =
  "apng avif bmp cur eot gif ico jpeg jpg mp3 mp4 ogg otf pdf png svg ttf wasm wav webm webp woff woff2".split(
    " ",
  );
const OUT = "typecase-assets";

/** In a stylesheet, `/logo.png` is a URL of the site, and no path on this machine. */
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

function optionsFor({ root, entry, base }: BundleJob) {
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
    plugins: [siteUrls(base)],
    bundle: true,
    minify: true,
    sourcemap: "external",
    metafile: true,
    write: false,
    logLevel: "silent",
  } satisfies BuildOptions;
}

/** A script that needs to be no module is made to work in any `<script>` tag. */
async function run(job: BundleJob): Promise<BuildResult<{ write: false; metafile: true }>> {
  const options = optionsFor(job);
  const asModule = await build({ ...options, format: "esm" });
  const script = asModule.metafile.outputs[`${OUT}/entry.js`];
  if (!script || script.exports.length > 0 || script.imports.some(({ external }) => external))
    return asModule;
  return build({ ...options, format: "iife", logOverride: { "empty-import-meta": "error" } }).catch(
    () => asModule,
  );
}

const toRemark = ({ text, location }: Message): Remark => ({
  text,
  file: location?.file,
  line: location?.line,
});

const bundle: Bundler = async (job) => {
  try {
    const { outputFiles, metafile, warnings } = await run(job);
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
    return { files, inputs, errors: [], warnings: warnings.map(toRemark) };
  } catch (error) {
    const { errors } = error as { errors?: Message[] };
    return errors
      ? { files: [], inputs: [], errors: errors.map(toRemark), warnings: [] }
      : { failure: messageOf(error) };
  }
};

// Templates ask for an asset's URL synchronously, and esbuild runs plugins only asynchronously.
runAsWorker(bundle);
