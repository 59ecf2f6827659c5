import { CONFIG_FILES } from "../config/file-names.js";
import { CONTENT_FOLDER } from "../content/file-names.js";
import { type Diagnostic, fail, Problems } from "../diagnostics/diagnostic.js";
import { loadSatteri } from "../markdown/engine.js";
import { sourceOf } from "../routes/route.js";
import { Project } from "../site/project.js";
import { configFile } from "./config-file.js";
import { ContentFiles } from "./content-files.js";
import { Destination } from "./destination.js";
import { type DownloadOptions, download } from "./download.js";
import { isLive } from "./draft.js";
import type { Asked } from "./infer/posts.js";
import { inferSite, type NewSite } from "./infer/site.js";
import { assertFolder, Media } from "./media.js";
import { Notes, nameOf } from "./notes.js";
import { formatReport, type Outcome, summarizeType } from "./report.js";
import { survey } from "./survey.js";
import { readExport } from "./wxr.js";

export const REPORT_FILE = "import-report.md";

export interface ImportOptions extends Asked, Pick<DownloadOptions, "timeout" | "retryDelay"> {
  readonly into: string;
  /** A copy of `wp-content/uploads`. */
  readonly uploads?: string;
  readonly download?: boolean;
  readonly onProgress?: (progress: {
    step: "surveying" | "writing" | "downloading" | "checking";
    done?: number;
    total?: number;
  }) => void;
}

export interface ImportResult extends Outcome {
  /** The export's warnings, and the new site's errors. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A folder with another site's config would not build. A second run of the same import goes on where it was. */
function assertWelcome(destination: Destination, config: string): void {
  const present = CONFIG_FILES.find((name) => destination.has(name));
  if (!present || destination.holds(present, config) || destination.has(REPORT_FILE)) return;
  const message = `${destination.root} has a ${present} already, and an import overwrites nothing.`;
  fail({ code: "destination", message, hint: "Import into a new folder." });
}

/** Writes the new site's files, and returns all that the report needs but the proof. */
async function writeSite(
  files: readonly string[],
  destination: Destination,
  options: ImportOptions,
  problems: Problems,
) {
  const { onProgress } = options;
  const notes = new Notes();
  onProgress?.({ step: "surveying" });
  const found = await survey(files, notes, problems);
  const site = inferSite(found, options, notes);
  const config = found.redactor.text(configFile(site.config));
  assertWelcome(destination, config);
  destination.write("site.config.ts", config);

  const media = new Media(found, site.targets, Boolean(options.uploads || options.download));
  // Without the native engine there is no quick way to check a conversion, so bodies stay HTML.
  const render = await loadSatteri().catch(() => () => "");
  const content = new ContentFiles(found, site, media, render, notes);
  const posts = new Map(site.posts.map((post) => [post.item, post]));
  let place = 0;
  for await (const record of readExport(files, problems)) {
    if (record.kind !== "item") continue;
    const outline = found.items.get(place++);
    const post = outline && posts.get(outline);
    if (post) destination.write(`${CONTENT_FOLDER}/${post.file}`, content.post(post, record.item));
    if (place % 100 === 0) onProgress?.({ step: "writing", done: place, total: found.items.size });
  }
  for (const term of site.taxonomies.flatMap(({ terms }) => [...terms.values()])) {
    if (term.file) destination.write(`${CONTENT_FOLDER}/${term.file}`, content.term(term, term.file));
  }

  if (options.uploads) media.copyUploads(options.uploads, destination, notes);
  const missing = () => [...media.files.values()].filter((file) => !destination.has(Media.nameOf(file)));
  if (options.download) {
    const report = (done: number, total: number): void => onProgress?.({ step: "downloading", done, total });
    await download(missing(), destination, { ...options, site: found.site.url, onProgress: report }, notes);
  }
  for (const name of destination.kept)
    notes.skip("Files that were there already, and were left as they are", name);
  return { notes, ...summarize(site, notes), media: { named: media.files.size, missing: missing().length } };
}

/** Only what the report needs, so that the rest can be freed before the new site is loaded. */
function summarize({ types, posts }: NewSite, notes: Notes) {
  const live = posts.filter(isLive);
  for (const { item, oldPath } of live) {
    if (oldPath === undefined)
      notes.change("Given a new URL, since its link was empty or only a query", nameOf(item));
  }
  const expected = live.flatMap(({ oldPath, file }) =>
    oldPath === undefined ? [] : { path: oldPath, file },
  );
  return { types: types.map(summarizeType), expected };
}

/** Turns a WordPress export into a site, then resolves that site and compares its URLs with the export's. */
export async function importSite(files: readonly string[], options: ImportOptions): Promise<ImportResult> {
  if (options.uploads) assertFolder(options.uploads);
  const destination = new Destination(options.into);
  const problems = new Problems();
  const { expected, ...written } = await writeSite(files, destination, options, problems);

  options.onProgress?.({ step: "checking" });
  const project = new Project(destination.root, { cache: "off" });
  const found = new Problems();
  const routes = (await project.load(found))?.plan.routes;
  const isKept = ({ path, file }: (typeof expected)[number]): boolean => {
    const route = routes?.get(path);
    return (
      route !== undefined && route.kind !== "redirect" && sourceOf(route) === `${CONTENT_FOLDER}/${file}`
    );
  };
  const outcome = {
    ...written,
    urls: expected.length,
    lost: expected.filter((post) => !isKept(post)).map(({ path }) => path),
  };
  destination.write(REPORT_FILE, `# Import report\n\n${formatReport(outcome, 1000)}`);
  const errors = found.all.filter(({ severity }) => severity === "error");
  return { ...outcome, diagnostics: [...problems.all, ...project.explain(errors)] };
}
