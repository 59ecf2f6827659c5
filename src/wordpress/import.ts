import { sourceOf } from "../resolve/routes/route.js";
import { fileOf } from "../sources/content/file-names.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, fail, Problems } from "../support/diagnostics/diagnostic.js";
import { Destination } from "./destination.js";
import { type DownloadOptions, download } from "./download.js";
import { assertKnownTypes, type TypeVisibility } from "./infer/posts.js";
import { inferSite } from "./infer/site.js";
import { visitSite } from "./live/visit.js";
import { assertFolder, Media } from "./media.js";
import { Notes } from "./notes.js";
import { formatReport, type Outcome, REPORT_FILE, summarizeType } from "./report.js";
import { survey as surveyExport } from "./survey.js";
import { configAdditions } from "./update/additions.js";
import { applyUpdate, checkSite, refuseUpdate } from "./update/apply.js";
import { ExistingSite } from "./update/existing-site.js";
import { formatState, readState, STATE_FILE, type State } from "./update/state.js";
import { Sync } from "./update/sync.js";
import { UploadPaths } from "./upload-paths.js";
import { type ExpectedUrl, writeConfig, writeContent } from "./write-site.js";

export interface ImportOptions extends TypeVisibility, Pick<DownloadOptions, "timeout" | "retryDelay"> {
  readonly into: string;
  /** The path of a local copy of `wp-content/uploads`. */
  readonly uploads?: string;
  readonly download?: boolean;
  /** The live site's URL. If set, the site is crawled for what the export does not record. */
  readonly site?: string;
  /** Update a previously imported site from a newer export. */
  readonly update?: boolean;
  /** Called first, with the warnings about an interrupted change that was finished or undone, if there was one. */
  readonly onRecovered?: (notices: readonly Diagnostic[]) => void;
  readonly onProgress?: (progress: {
    step: "surveying" | "visiting" | "writing" | "downloading" | "checking";
    done?: number;
    total?: number;
  }) => void;
}

export interface ImportResult extends Outcome {
  /** The warnings from reading the export, and the errors from loading the new site. */
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Merges the command's options with those of the previous import. An update must inherit them, or it would
 * publish what that import kept private.
 */
function mergeWithPreviousOptions(options: ImportOptions, state: State | undefined): State["asked"] {
  const before = options.update ? state?.asked : undefined;
  if (before?.site && !options.site) {
    const message =
      "This site was imported with --site, and an update without it would publish the text that visitors do not get.";
    fail({ code: "site", message, hint: "Add --site with the live site's address." });
  }
  const merged = (own: "private" | "public", other: "private" | "public"): string[] =>
    unique([
      ...(before?.[own] ?? []).filter((type) => !options[other]?.includes(type)),
      ...(options[own] ?? []),
    ]);
  return {
    private: merged("private", "public"),
    public: merged("public", "private"),
    site: options.site !== undefined,
    media: Boolean(options.uploads || options.download || before?.media),
  };
}

async function copyMedia(
  media: Media,
  oldSite: URL,
  destination: Destination,
  options: ImportOptions,
  notes: Notes,
): Promise<Outcome["media"]> {
  if (options.uploads) media.copyUploads(options.uploads, destination, notes);
  const missing = () => [...media.files.values()].filter((file) => !destination.has(Media.fileName(file)));
  const onProgress = (done: number, total: number): void =>
    options.onProgress?.({ step: "downloading", done, total });
  if (options.download)
    await download(missing(), destination, { ...options, site: oldSite, onProgress }, notes);
  const external = [...media.external].map(([host, files]) => ({ host, count: files.size }));
  return { named: media.files.size, missing: missing().length, external };
}

/** A function of its own, because a closure made in `writeSite` would keep the survey in memory. */
function stateFormatter(asked: State["asked"], config: State["config"], { hashes }: Sync): () => string {
  return () => formatState({ asked, config, hashes });
}

/**
 * Writes the new site's files, or for an update, plans them. Returns only what the report needs, so that the survey's memory is freed
 * before the site is loaded.
 */
async function writeSite(
  files: readonly string[],
  destination: Destination,
  options: ImportOptions,
  problems: Problems,
) {
  const { onProgress, update = false } = options;
  const notes = new Notes();
  const state = readState(destination.root);
  const asked = mergeWithPreviousOptions(options, state);
  onProgress?.({ step: "surveying" });
  const survey = await surveyExport(files, notes, problems);
  assertKnownTypes(options, survey);
  const existing = update ? await ExistingSite.load(destination.root, state, survey) : undefined;
  if (existing) survey.acf.keepDeclaredNames(existing.fieldNames);
  const live =
    options.site === undefined ? undefined : await visitSite(options.site, survey, { ...options, ...asked });
  const site = inferSite({ survey, asked, live, existing }, notes);
  if (!existing) writeConfig(destination, site);

  const media = new Media(survey, site.targets, asked.media, new UploadPaths(destination, notes));
  const sync = new Sync(destination, state, update, notes);
  const report = (done: number): void => onProgress?.({ step: "writing", done, total: survey.items.size });
  const config = state?.config ?? existing?.written ?? site.config;
  const stateText = stateFormatter(asked, config, sync);
  const expected = await writeContent({ survey, site, media, notes, sync, existing, onProgress: report });
  if (!update) destination.replace(STATE_FILE, stateText());
  for (const file of existing?.vanished ?? []) notes.addTask("vanished", fileOf(file));
  const mediaOutcome = await copyMedia(media, survey.site.url, destination, options, notes);
  for (const name of destination.kept)
    notes.skip("Files that were there already, and were left as they are", name);
  return {
    notes,
    types: site.types.map(summarizeType),
    media: mediaOutcome,
    additions: existing && configAdditions(site.config, state?.config, existing.written),
    sync,
    stateText,
    permalinksText: existing?.permalinksText,
    expected,
    sitemap: live?.sitemap,
    wasVisited: live !== undefined,
  };
}

async function importInto(
  destination: Destination,
  files: readonly string[],
  options: ImportOptions,
): Promise<ImportResult> {
  const problems = new Problems();
  const { expected, sitemap, additions, sync, stateText, permalinksText, ...written } = await writeSite(
    files,
    destination,
    options,
    problems,
  );
  options.onProgress?.({ step: "checking" });
  const { routes, errors, heldBack } = await checkSite(destination.root, sync, permalinksText);
  if (options.update && errors.length > 0) refuseUpdate(errors);
  const wanted = expected.filter(({ file }) => !heldBack.has(fileOf(file)));
  const isKept = ({ path, file }: ExpectedUrl): boolean => {
    const route = routes?.get(path);
    return route !== undefined && route.kind !== "redirect" && sourceOf(route) === fileOf(file);
  };
  const outcome: Outcome = {
    ...written,
    update: options.update ? { ...sync.counts, additions } : undefined,
    urls: wanted.length,
    lost: wanted.filter((post) => !isKept(post)).map(({ path }) => path),
    sitemap: sitemap && { urls: sitemap.length, lost: sitemap.filter((path) => !routes?.get(path)) },
  };
  const report = `# Import report\n\n${formatReport(outcome, 1000)}`;
  if (permalinksText === undefined) destination.write(REPORT_FILE, report);
  else applyUpdate(destination, sync, { permalinks: permalinksText, state: stateText(), report });
  return { ...outcome, diagnostics: [...problems.all, ...errors] };
}

/** Turns a WordPress export into a site, then loads that site to check that it has the export's URLs. */
export async function importSite(files: readonly string[], options: ImportOptions): Promise<ImportResult> {
  if (options.uploads) assertFolder(options.uploads);
  const destination = new Destination(options.into);
  return destination.withLock((notices) => {
    options.onRecovered?.(notices);
    return importInto(destination, files, options);
  });
}
