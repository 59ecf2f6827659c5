import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { loadFromPlugins } from "../plugins/load.js";
import { createEngine } from "../render/markdown/engine.js";
import { MarkupPipeline } from "../render/markdown/pipeline.js";
import { Assets } from "../render/media/assets.js";
import { type Layers, loadLayers } from "../render/templates/layers.js";
import { Templates } from "../render/templates/templates.js";
import { resolveSite } from "../resolve/model/resolve.js";
import { PERMALINKS_FILE, parseRecords, type UrlRecord } from "../resolve/permalinks/file.js";
import { RecordedUrls } from "../resolve/permalinks/match.js";
import { Plan } from "../resolve/routes/plan.js";
import type { FileRoute } from "../resolve/routes/route.js";
import type { Config } from "../sources/config/config.js";
import { CONFIG_FILES } from "../sources/config/file-names.js";
import type { LoadedConfig } from "../sources/config/load.js";
import { checkDefaults } from "../sources/content/check-defaults.js";
import { TranslationReader } from "../sources/content/languages/translations.js";
import { EntryReader } from "../sources/content/read-entry.js";
import type { ContentFile } from "../sources/content/read-file.js";
import { type Row, readRows } from "../sources/content/rows.js";
import { ContentStore, warnOfForeignTags } from "../sources/content/store.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import { withUnsaved } from "../sources/content/unsaved.js";
import { DATA_FOLDER, DataFolder } from "../sources/data/folder.js";
import { loadFromFiles } from "../sources/data/from.js";
import { type Diagnostic, fail, Problems } from "../support/diagnostics/diagnostic.js";
import { withExcerpts } from "../support/diagnostics/excerpt.js";
import { CACHE_FOLDER, type CacheMode } from "../support/files/cache.js";
import { readText } from "../support/files/decode.js";
import { PackedCache } from "../support/files/packed-cache.js";
import { isInside, realPath } from "../support/files/paths.js";
import { RevisionLog } from "./revisions.js";
import { Snapshot } from "./snapshot.js";

export interface ProjectOptions {
  readonly url?: string;
  readonly drafts?: boolean;
  readonly future?: boolean;
  readonly now?: Date;
  readonly cache: CacheMode;
  readonly sourceMaps?: boolean;
  /** Caches rendered bodies on disk. This only pays off in a run that renders every body. */
  readonly bodyCache?: boolean;
}

export interface LoadOptions {
  /** The files of drafts that the preview leaves out because they have errors, as paths from the site's root. */
  readonly leftOut?: ReadonlySet<string>;
  readonly unsaved?: Unsaved;
  /** Files that are about to be added to `static/`, by their paths within it. */
  readonly unsavedStatics?: readonly string[];
  /** Leaves out drafts and scheduled posts, whatever the project's options say. */
  readonly isPublishedOnly?: boolean;
  /** Used in place of the records in `permalinks.json`. */
  readonly records?: readonly UrlRecord[];
}

/** The cached result of a loading step, with its problems, which every later load reports again. */
interface CachedStep<T> {
  readonly value: T;
  readonly diagnostics: readonly Diagnostic[];
}

interface Settings extends LoadedConfig {
  readonly reader: EntryReader | undefined;
  readonly translations: TranslationReader | undefined;
}

interface Theme {
  readonly layers: Layers;
  readonly templates: Templates;
  readonly assets: Assets;
  readonly statics: readonly FileRoute[];
}

interface Rows {
  readonly files: readonly ContentFile[];
  readonly ofPlugins: readonly Row[];
  readonly watched: readonly string[];
}

/** Codes of problems that are often only a consequence of another error. */
const FOLLOW_ON_CODES = ["dead-link", "dead-fragment", "unpublished-link", "lost-url"];

async function runStep<T>(step: (problems: Problems) => T | Promise<T>): Promise<CachedStep<T>> {
  const problems = new Problems();
  const value = await step(problems);
  return { value, diagnostics: problems.all };
}

function staticRoute(name: string, { absolute, source }: { absolute: string; source: string }): FileRoute {
  return { kind: "static", path: `/${name}`, absolute, source };
}

/** Loads a site from its folder. Each step is cached, so that after `invalidate` only what changed is read again. */
export class Project {
  readonly root: string;
  /** The caller that set the `bodyCache` option must save or close this cache. */
  readonly bodyCache: PackedCache | undefined;
  readonly #content: ContentStore;
  readonly #revisions: RevisionLog;
  #settings: CachedStep<Settings> | undefined;
  #theme: CachedStep<Theme> | undefined;
  #pipeline: CachedStep<MarkupPipeline> | undefined;
  #rows: CachedStep<Rows> | undefined;
  #data: DataFolder | undefined;
  #recorded: CachedStep<RecordedUrls> | undefined;

  constructor(
    directory: string,
    private readonly options: ProjectOptions,
  ) {
    this.root = realPath(directory);
    // Skip the cache on a first build. Most first builds run in CI, where no second build follows to benefit.
    if (options.bodyCache && options.cache !== "off" && existsSync(path.join(this.root, CACHE_FOLDER)))
      this.bodyCache = new PackedCache(this.root, "bodies", options.cache);
    this.#content = new ContentStore(this.root);
    this.#revisions = new RevisionLog(this.root);
    const isSite = ["content", "templates", "static", ...CONFIG_FILES].some((name) =>
      existsSync(path.join(this.root, name)),
    );
    if (!isSite) {
      const isFolder = statSync(this.root, { throwIfNoEntry: false })?.isDirectory();
      const message = `${this.root} is ${isFolder ? "no site: it has no content/ and no site.config.ts" : "no folder"}.`;
      fail({ code: "no-site", message, hint: "Name the site's folder, or start one with `typecase init`." });
    }
  }

  /** Every file and folder that the site is built from. The list grows as more of the site is loaded. */
  get sources(): string[] {
    return [...this.#mainSources, ...this.#assetSources, ...this.#dataSources];
  }

  get #assetSources(): string[] {
    const { layers, assets } = this.#theme?.value ?? {};
    return [...(layers?.assetFolders ?? []), ...(assets?.inputs ?? [])];
  }

  get #dataSources(): string[] {
    return [path.join(this.root, DATA_FOLDER), ...(this.#data?.linked ?? [])];
  }

  get #mainSources(): string[] {
    const { folders = [], linked = [] } = this.#theme?.value.layers ?? {};
    const usual = ["templates", "static", PERMALINKS_FILE].map((name) => path.join(this.root, name));
    return [
      this.#content.folder,
      ...usual,
      ...folders,
      ...linked,
      ...this.#content.linked,
      ...this.#configFiles,
      ...(this.#rows?.value.watched ?? []),
    ];
  }

  get #configFiles(): string[] {
    const settings = this.#settings?.value;
    return [
      ...CONFIG_FILES.map((name) => path.join(this.root, name)),
      ...(settings ? [...settings.files, ...settings.lateFiles()] : []),
      ...(this.#pipeline?.value.engine.lateFiles ?? []),
    ];
  }

  /** The paths that the output folder must not overlap. */
  get protectedPaths(): string[] {
    return [
      ...this.#mainSources,
      ...[CACHE_FOLDER, ".git", "node_modules"].map((name) => path.join(this.root, name)),
    ];
  }

  invalidate(changed: readonly string[]): void {
    const touches = (sources: readonly string[]): boolean =>
      changed.some((file) => sources.some((source) => isInside(source, file) || isInside(file, source)));
    const settings = this.#settings?.value;
    const layers = this.#theme?.value.layers;
    // If the config failed to load, any changed file could be the fix (a missing import, say).
    if (!settings?.config || touches(this.#configFiles)) this.#settings = undefined;
    if (
      !this.#settings ||
      !layers ||
      this.#theme?.diagnostics.length ||
      touches([...layers.folders, ...layers.linked, ...this.#assetSources])
    ) {
      this.#theme = undefined;
      this.#pipeline = undefined;
    }
    if (!this.#settings || touches(this.#dataSources)) this.#data = undefined;
    const rowsFailed = this.#rows?.diagnostics.some(({ severity }) => severity === "error");
    if (!this.#settings || rowsFailed || touches(this.#rows?.value.watched ?? [])) this.#rows = undefined;
    if (touches([path.join(this.root, PERMALINKS_FILE)])) this.#recorded = undefined;
    this.#content.invalidate(changed);
  }

  async config(problems: Problems): Promise<Config | undefined> {
    return (await this.#loadTheme(problems)).settings.config;
  }

  /**
   * Returns undefined if the config cannot be loaded. After any other error, the snapshot lacks only the faulty parts.
   */
  async load(
    problems: Problems,
    { leftOut, unsaved, unsavedStatics = [], isPublishedOnly, records }: LoadOptions = {},
  ): Promise<Snapshot | undefined> {
    const { settings, theme } = await this.#loadTheme(problems);
    const { config, reader } = settings;
    const { root, options } = this;
    // Start git now, so that it runs while the content is read.
    const logging = config?.revisions ? this.#revisions.read(config, problems) : undefined;
    const written = await this.#content.files(reader, problems);
    if (!config || !reader) {
      for (const file of written) problems.addAll(file.diagnostics);
      return undefined;
    }
    this.#rows ??= await runStep(async (found) => {
      const fromFiles = loadFromFiles(config, root, found);
      const fromPlugins = await loadFromPlugins(config.plugins, root, found);
      return {
        files: readRows([...fromFiles.rows, ...fromPlugins.rows], reader, found),
        ofPlugins: fromPlugins.rows,
        watched: [...fromFiles.watched, ...fromPlugins.watched],
      };
    });
    const rows = this.#rowsWith(unsaved, this.#rows.value, reader, problems);
    const now = options.now?.getTime() ?? Date.now();
    const all = (unsaved ? withUnsaved(written, unsaved, reader) : written).concat(rows);
    const files = settings.translations?.read(all, now, problems) ?? all;
    warnOfForeignTags(files, problems);
    this.#data ??= new DataFolder(root, config.language);
    this.#recorded ??= await runStep(
      (found) => new RecordedUrls(found.attempt(() => this.#readRecords()) ?? []),
    );
    this.#pipeline ??= await runStep(async (found) => {
      const engine = await createEngine({ root, config, program: settings, cache: options.cache }, found);
      return new MarkupPipeline(engine, config.markdown, theme.templates.shortcodes, this.bodyCache);
    });
    problems.addAll([
      ...this.#rows.diagnostics,
      ...this.#recorded.diagnostics,
      ...this.#pipeline.diagnostics,
    ]);

    const publishing = {
      now,
      drafts: !isPublishedOnly && (options.drafts ?? false),
      future: !isPublishedOnly && (options.future ?? false),
      log: await logging,
      isStatic: (path: string) => theme.layers.statics.has(path.slice(1)),
      leftOut,
    };
    const site = resolveSite({ config, dates: reader.dates }, files, publishing, problems);
    const addedStatics = unsavedStatics
      .filter((name) => !theme.layers.statics.has(name))
      .map((name) =>
        staticRoute(name, { absolute: path.join(root, "static", name), source: `static/${name}` }),
      );
    const plan = new Plan(
      site,
      {
        files,
        statics: theme.statics.concat(addedStatics),
        recorded: records ? new RecordedUrls(records) : this.#recorded.value,
        templateNames: theme.templates.names,
      },
      problems,
    );
    const { templates, assets } = theme;
    const report = (): Diagnostic[] => this.report(problems);
    return Snapshot.of({
      root,
      cache: options.cache,
      plan,
      templates,
      assets,
      data: this.#data,
      pipeline: this.#pipeline.value,
      problems,
      report,
    });
  }

  /**
   * The problems to show to users. While there are other errors, dead links are hidden, since a post left out for an
   * error causes them.
   */
  report({ all }: Problems): Diagnostic[] {
    const hasCause = all.some(
      ({ severity, code }) => severity === "error" && !FOLLOW_ON_CODES.includes(code),
    );
    return this.explain(hasCause ? all.filter(({ code }) => !FOLLOW_ON_CODES.includes(code)) : all);
  }

  /** Adds to each diagnostic the source lines that it points at. */
  explain(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const templates = [...(this.#theme?.value.layers.templates.values() ?? [])];
    const locate = (file: string): string =>
      templates.find(({ source }) => source === file)?.absolute ?? path.resolve(this.root, file);
    // Messages use Unicode NFC for file names, but macOS may have stored the name as NFD.
    const language = this.#settings?.value.config?.language;
    return withExcerpts(
      diagnostics,
      (file) => readText(locate(file), language) ?? readText(locate(file.normalize("NFD")), language),
    );
  }

  /** The rows as they would be once the changes to data files are saved. Plugins are not asked again. */
  #rowsWith(
    unsaved: Unsaved | undefined,
    rows: Rows,
    reader: EntryReader,
    problems: Problems,
  ): readonly ContentFile[] {
    if (!unsaved?.dataFiles?.size) return rows.files;
    const fromFiles = loadFromFiles(reader.config, this.root, problems, unsaved.dataFiles);
    return readRows([...fromFiles.rows, ...rows.ofPlugins], reader, problems);
  }

  async #loadTheme(problems: Problems): Promise<{ settings: Settings; theme: Theme }> {
    this.#content.readAhead();
    this.#settings ??= await runStep(async (found) => {
      // Imported late because the config loader's libraries are slow to load, and content is already being read in the
      // background.
      const { loadConfig } = await import("../sources/config/load.js");
      const loaded = await loadConfig(this.root, this.options);
      const reader = loaded.config && new EntryReader(loaded.config);
      found.addAll(loaded.diagnostics);
      if (loaded.config && reader) checkDefaults(loaded.config, reader.dates, found);
      const translations = loaded.config?.editions.length ? new TranslationReader(loaded.config) : undefined;
      return { ...loaded, reader, translations };
    });
    const settings = this.#settings.value;
    this.#theme ??= await runStep((found) => {
      const layers = loadLayers(this.root, settings.config, found);
      const statics = [...layers.statics].map(([name, file]) => staticRoute(name, file));
      const assets = new Assets(layers.assets, {
        root: this.root,
        base: settings.config?.base ?? "",
        sourceMaps: this.options.sourceMaps ?? false,
      });
      return {
        layers,
        statics,
        assets,
        templates: new Templates(layers.templates, settings.config?.language),
      };
    });
    problems.addAll([...this.#settings.diagnostics, ...this.#theme.diagnostics]);
    return { settings, theme: this.#theme.value };
  }

  #readRecords(): UrlRecord[] {
    const file = path.join(this.root, PERMALINKS_FILE);
    if (!existsSync(file)) return [];
    const text = isInside(this.root, realPath(file)) ? readText(file) : undefined;
    if (text !== undefined) return parseRecords(text);
    const message = "The file cannot be read, or is a link that leads outside the site.";
    return fail({ code: "permalinks-file", file: PERMALINKS_FILE, message, hint: "Restore it." });
  }
}
