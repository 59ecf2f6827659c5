import { once } from "node:events";
import { existsSync, type Stats } from "node:fs";
import path from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { MANIFEST } from "../site/output/commit.js";
import { CACHE_FOLDER } from "../support/files/cache.js";
import { DONE_JOURNAL, KEPT_FOLDER, OPEN_JOURNAL } from "../support/files/journal/format.js";
import { isChangeLockName } from "../support/files/journal/lock.js";
import { isInside } from "../support/files/paths.js";

const UNWATCHED = ["node_modules", ".git", "_site", CACHE_FOLDER, OPEN_JOURNAL, DONE_JOURNAL, KEPT_FOLDER];
/** After this many milliseconds without an event, chokidar is assumed to have scanned a new folder. */
const SCAN_DELAY_MS = 250;

export interface WatchHandlers {
  onChange(file: string): void;
  onError(error: unknown): void;
}

/** Watches a site's folder, and any source outside it, such as a theme in a package. */
export class Watcher {
  #site: FSWatcher | undefined;
  readonly #outside = new Map<string, FSWatcher>();
  readonly #newFolders = new Set<string>();
  #scanTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly handlers: WatchHandlers,
  ) {}

  async start(): Promise<void> {
    // Ignore names like `_site` only at the top level, because a folder of content may have any name.
    this.#site = await this.#watch(this.root, (file, stats) => {
      if (path.dirname(file) !== this.root) return false;
      return (
        UNWATCHED.includes(path.basename(file)) ||
        isChangeLockName(path.basename(file)) ||
        (stats?.isDirectory() === true && existsSync(path.join(file, MANIFEST)))
      );
    });
  }

  /**
   * Watches the sources that the main watcher misses, such as a theme in a package or a config's import from
   * outside the site. Pass `keepOthers` while the site has errors, because its list of sources may then be
   * incomplete.
   */
  async watchSources(sources: readonly string[], keepOthers: boolean): Promise<void> {
    const isCovered = (source: string): boolean =>
      isInside(this.root, source) && !UNWATCHED.some((name) => isInside(path.join(this.root, name), source));
    const wanted = new Set(sources.filter((source) => !isCovered(source)));
    for (const [source, watcher] of this.#outside) {
      if (wanted.has(source) || keepOthers) continue;
      this.#outside.delete(source);
      await watcher.close();
    }
    for (const source of wanted)
      if (!this.#outside.has(source)) this.#outside.set(source, await this.#watch(source));
  }

  async close(): Promise<void> {
    clearTimeout(this.#scanTimer);
    await Promise.all([this.#site, ...this.#outside.values()].map((watcher) => watcher?.close()));
  }

  async #watch(target: string, ignored?: (file: string, stats?: Stats) => boolean): Promise<FSWatcher> {
    const watcher = watch(target, { ignored, ignoreInitial: true, followSymlinks: false, atomic: false });
    watcher.on("all", (event, file) => this.#report(path.resolve(file), event === "addDir"));
    watcher.on("error", this.handlers.onError);
    await once(watcher, "ready").catch(() => {});
    return watcher;
  }

  /**
   * Reports a change. A new folder is reported again once events stop: the preview may read it before chokidar has
   * scanned it, and a file deleted in between causes no event.
   */
  #report(file: string, isNewFolder: boolean): void {
    this.handlers.onChange(file);
    if (isNewFolder) this.#newFolders.add(file);
    if (this.#newFolders.size === 0) return;
    clearTimeout(this.#scanTimer);
    this.#scanTimer = setTimeout(() => {
      for (const folder of this.#newFolders) this.handlers.onChange(folder);
      this.#newFolders.clear();
    }, SCAN_DELAY_MS);
  }
}
