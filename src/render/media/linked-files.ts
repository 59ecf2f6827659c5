import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Loader, OnLoadArgs, OnLoadResult, Plugin } from "esbuild";
import { remember } from "../../support/collections.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import { digest } from "../../support/files/cache.js";
import { relativeName } from "../../support/files/paths.js";
import { encodePath, splitSuffix } from "../../support/urls.js";
import type { Bundle, BundleFile, BundleJob, BundleMessage, UnbuiltUrl } from "./bundle-worker.js";
import { fileAt, urlReferencesIn, withUrl } from "./url-references.js";

/** Drafts and private data lie here. `../data/a.json` is more likely the site's URL `/data/a.json` than such a file. */
const UNPUBLISHED = /^(content|data)\//;
const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;

/** A linked file's name under `/assets/`, which it lacks if it failed to build, and all that building it gave. */
interface Linked extends Bundle {
  readonly name?: string;
}

const NOTHING: Bundle = { files: [], inputs: [], errors: [], warnings: [], unbuilt: [] };

/** Builds the files that one bundle names with `new URL("./worker.ts", import.meta.url)`, and rewrites those URLs. */
export class LinkedFiles {
  readonly plugin: Plugin = {
    name: "linked-files",
    setup: ({ onLoad }) => onLoad({ filter: SCRIPT, namespace: "file" }, (script) => this.#load(script)),
  };
  /** By script. A bundle may be built in two formats, and each script is rewritten only once. */
  readonly #rewritten = new Map<string, Promise<OnLoadResult | undefined>>();
  readonly #parts: Bundle[] = [];

  constructor(
    private readonly job: BundleJob,
    private readonly bundle: (job: BundleJob) => Promise<Bundle>,
  ) {}

  /** A bundle together with its linked files. */
  addTo(own: Bundle): Bundle {
    const all = [own, ...this.#parts];
    return {
      files: all.flatMap(({ files }) => files),
      inputs: all.flatMap(({ inputs }) => inputs),
      errors: all.flatMap(({ errors }) => errors),
      warnings: all.flatMap(({ warnings }) => warnings),
      unbuilt: all.flatMap(({ unbuilt }) => unbuilt),
    };
  }

  #load(script: OnLoadArgs): Promise<OnLoadResult | undefined> | undefined {
    if (script.with.type) return undefined;
    return remember(this.#rewritten, script.path, () => this.#rewrite(script.path));
  }

  async #rewrite(script: string): Promise<OnLoadResult | undefined> {
    const code = await readFile(script, "utf8");
    if (!code.includes("import.meta.url")) return undefined;
    const loader = path.extname(script).replace(/^\.[cm]?/, "") as Loader;
    let contents = code;
    // The last comes first, so that the offsets of the others stay true.
    for (const reference of (await urlReferencesIn(code, loader)).reverse()) {
      const place = { file: relativeName(this.job.root, script), line: lineAt(code, reference.start) };
      const url = await this.#publish(fileAt(reference.url, script), { ...place, url: reference.url });
      if (url !== undefined) contents = withUrl(contents, reference, url + splitSuffix(reference.url)[1]);
    }
    return { contents, loader };
  }

  /** Builds a file and returns its URL. Undefined leaves the URL as it was written. */
  async #publish(file: string | undefined, written: UnbuiltUrl): Promise<string | undefined> {
    const { root, entry, base, linkedFrom = [] } = this.job;
    // In a worker that starts itself, the empty URL is its own.
    if (file === entry && linkedFrom.length > 0) return "";
    const isUnpublished = file !== undefined && UNPUBLISHED.test(relativeName(root, file));
    const linked: Linked =
      file && !isUnpublished
        ? await this.#build(file, written)
        : { ...NOTHING, unbuilt: [{ ...written, isUnpublished }] };
    // A package may name files that only Node runs, and the site's author cannot mend those.
    if (linked.name || !written.file.split("/").includes("node_modules")) this.#parts.push(linked);
    return linked.name && `${base}/assets/${encodePath(linked.name)}`;
  }

  async #build(file: string, written: UnbuiltUrl): Promise<Linked> {
    const { root, entry, linkedFrom = [] } = this.job;
    const input = relativeName(root, file);
    const { name: stem, ext } = path.parse(file.normalize("NFC"));
    // The hash covers the path too, so that each published name has one source.
    const nameFor = (bytes: Uint8Array, extension: string): string =>
      `${stem}-${digest(Buffer.concat([Buffer.from(input), bytes])).slice(0, 10)}${extension}`;
    if (!SCRIPT.test(file) && ext !== ".css") {
      const name = nameFor(await readFile(file), ext);
      return { ...NOTHING, name, files: [{ name, input }], inputs: [file] };
    }
    // The first of the chain is the page's own script, which may also serve as its worker.
    if (linkedFrom.indexOf(file, 1) > 0) {
      const text = `"${written.url}" names this script in turn, so neither can get a URL with its hash.`;
      const error: BundleMessage = { ...written, text };
      return { ...NOTHING, errors: [error] };
    }
    const built = await this.bundle({ ...this.job, entry: file, linkedFrom: [...linkedFrom, entry] });
    const extension = ext === ".css" ? ".css" : ".js";
    const bytes = built.files.find(({ name, input }) => !input && name === `entry${extension}`)?.bytes;
    const others = built.files.filter((other) => other.input);
    if (!bytes || built.errors.length > 0) return { ...built, files: [] };
    const own: BundleFile = { name: nameFor(bytes, extension), input, bytes };
    return { ...built, name: own.name, files: [own, ...others] };
  }
}
