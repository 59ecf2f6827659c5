import { once } from "node:events";
import { existsSync, type Stats } from "node:fs";
import path from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { MANIFEST } from "../site/output/commit.js";
import { CACHE_FOLDER } from "../support/files/cache.js";
import { isInside } from "../support/files/paths.js";

const UNWATCHED = ["node_modules", ".git", "_site", CACHE_FOLDER];
/** With no event for this long, a new folder has been scanned. */
const SETTLED = 250;

export interface WatchHandlers {
  onChange(file: string): void;
  onError(error: unknown): void;
}

/** Watches a site's folder, and those of its sources that lie elsewhere. */
export class Watcher {
  #site: FSWatcher | undefined;
  readonly #outside = new Map<string, FSWatcher>();
  readonly #newFolders = new Set<string>();
  #settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly handlers: WatchHandlers,
  ) {}

  async start(): Promise<void> {
    // Only folders at the top are left out, since a post may be named anything.
    this.#site = await this.#watch(this.root, (file, stats) => {
      if (path.dirname(file) !== this.root) return false;
      return (
        UNWATCHED.includes(path.basename(file)) ||
        (stats?.isDirectory() === true && existsSync(path.join(file, MANIFEST)))
      );
    });
  }

  /** Follows a theme in a package, or a config's import from above the site. A site with errors may lack some that will return. */
  async cover(sources: readonly string[], keepOthers: boolean): Promise<void> {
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
    clearTimeout(this.#settling);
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
   * The preview may read a new folder before chokidar has scanned it, and a file that is deleted between the two
   * gives no event. So such a folder is reported again when all is quiet.
   */
  #report(file: string, isNewFolder: boolean): void {
    this.handlers.onChange(file);
    if (isNewFolder) this.#newFolders.add(file);
    if (this.#newFolders.size === 0) return;
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => {
      for (const folder of this.#newFolders) this.handlers.onChange(folder);
      this.#newFolders.clear();
    }, SETTLED);
  }
}
