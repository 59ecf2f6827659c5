import { existsSync } from "node:fs";
import path from "node:path";
import { groupBy, remember, unique } from "../collections.js";
import { SiteError } from "../diagnostics/diagnostic.js";
import { isLeftover, listFiles } from "../files/list.js";
import { realPath } from "../files/paths.js";
import { type FileCommit, type Log, readRepositoryLog } from "./log.js";
import { git, refuseAfter } from "./run.js";
import { idOf, type WorkTree, workTreeOf } from "./work-tree.js";

export interface FolderLog {
  /** Each file's commits, by its path from the site's root. */
  readonly log: Log;
  /** The top folders of the repositories that have only part of their history. */
  readonly shallow: readonly string[];
}

/** A file of the site, and where it really is: at `within` under the folder `base`. */
interface Location {
  readonly file: string;
  /** The real path of the listed folder, of a link's target, or of a repository within them, such as a submodule. */
  readonly base: string;
  readonly within: string;
}

function locateFiles(root: string, folder: string): Location[] {
  const { files, links } = listFiles(root, folder, isLeftover);
  const start = path.join(root, folder);
  const bases = new Map<string, string>();
  const baseOf = (parent: string): string =>
    remember(bases, parent, () => {
      const above = path.dirname(parent);
      const isBase = parent === start || links.has(parent) || existsSync(path.join(parent, ".git"));
      return isBase || above === parent ? parent : baseOf(above);
    });
  const realBases = new Map<string, string>();
  return [...files].map(([name, absolute]) => {
    const target = links.get(absolute);
    const base = target ? path.dirname(target) : baseOf(path.dirname(absolute));
    return {
      file: `${folder}/${name}`,
      base: remember(realBases, base, () => realPath(base)),
      within: (target ?? absolute).slice(base.length + 1).replaceAll(path.sep, "/"),
    };
  });
}

/** Returns undefined outside a repository, or without git. Throws if git refuses, as in another user's repository. */
async function repositoryAround(folder: string): Promise<WorkTree | undefined> {
  const tree = await workTreeOf(folder);
  if (tree) return tree;
  const result = await git(folder, ["rev-parse", "--git-dir"]);
  const isAbsent = result.ok || /not a git repository|ENOENT/.test(result.errorMessage);
  return isAbsent ? undefined : refuseAfter(result, "git cannot read the history.");
}

/** Commits of different repositories have no order but their dates. */
function agedByDate(commit: FileCommit): FileCommit {
  return { ...commit, age: Number.MAX_SAFE_INTEGER - commit.time };
}

/** The git history of a site's folder, through links and into submodules. Cached until a repository's HEAD changes. */
export class FolderHistory {
  readonly #known = new Map<string, { key: string; log: Log }>();

  constructor(
    private readonly root: string,
    private readonly folder: string,
  ) {}

  /** Returns undefined if no repository has the folder. Throws if git fails. */
  async read(): Promise<FolderLog | undefined> {
    const byBase = groupBy(locateFiles(this.root, this.folder), ({ base }) => base);
    if (byBase.size === 0) byBase.set(this.root, []);
    const parts: (WorkTree & { locations: Location[] })[] = [];
    for (const [base, locations] of byBase) {
      const tree = await repositoryAround(base);
      if (tree) parts.push({ ...tree, locations });
    }
    const repositories = groupBy(parts, ({ top }) => top);
    if (repositories.size === 0) return undefined;

    const log = new Map<string, readonly FileCommit[]>();
    const shallow: string[] = [];
    for (const [top, own] of repositories) {
      const { output } = await git(top, ["rev-parse", "--is-shallow-repository"]);
      if (output.toString().trim() === "true") shallow.push(top);
      const byPath = await this.#logOf(own.filter(({ locations }) => locations.length > 0));
      for (const { prefix, locations } of own) {
        for (const { file, within } of locations) {
          const commits = byPath.get((prefix + within).normalize("NFC"));
          if (commits) log.set(file, repositories.size > 1 ? commits.map(agedByDate) : commits);
        }
      }
    }
    return { log, shallow };
  }

  /** The log of some folders of one repository. Empty before the first commit. */
  async #logOf(trees: readonly WorkTree[]): Promise<Log> {
    const [tree] = trees;
    const head = tree && (await idOf(tree, "HEAD"));
    if (!tree || !head) return new Map();
    const folders = unique(trees.map(({ prefix }) => prefix.replace(/\/$/, "")));
    const key = JSON.stringify([head, folders]);
    const known = this.#known.get(tree.top);
    if (known?.key === key) return known.log;
    const log = await readRepositoryLog(tree.top, head, folders);
    this.#known.set(tree.top, { key, log });
    return log;
  }
}

/** Reads a folder's history once. Returns undefined if there is none to be had. */
export async function readLog(root: string, folder: string): Promise<Log | undefined> {
  try {
    return (await new FolderHistory(root, folder).read())?.log;
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}
