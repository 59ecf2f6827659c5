import type { LoadOptions, Project } from "../site/project.js";
import type { Snapshot } from "../site/snapshot.js";
import { Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { ContentFolder } from "./content-folder.js";
import { SiteIndex } from "./site-index.js";

/** A loaded site, drafts included, and the problems found while loading it. */
export interface LoadedSite {
  readonly snapshot: Snapshot;
  readonly problems: Problems;
}

/** A site in two forms: with its drafts, and as a build would publish it. */
export interface SiteState {
  readonly withDrafts: LoadedSite;
  readonly published: LoadedSite;
}

export const indexOf = ({ snapshot }: LoadedSite): SiteIndex => SiteIndex.of(snapshot.plan);

/** What `makeChange` needs from its caller, which is the editor or a command such as `typecase move`. */
export interface ChangeContext {
  readonly root: string;
  /** The site as it is on disk, before the change. */
  readonly current: LoadedSite;
  load(options: LoadOptions): Promise<LoadedSite>;
  /**
   * Called before anything is written, if the change does more than was asked. Each notice is a sentence for the author.
   * Throw to cancel the change.
   */
  confirm(notices: readonly string[]): void | Promise<void>;
  /** Called with the absolute paths that were written, so that the caller can invalidate its caches. */
  onWritten(paths: readonly string[]): void;
}

export function contentFolderOf({ root, current }: ChangeContext): ContentFolder {
  return new ContentFolder(root, current.snapshot.plan.site.config.language);
}

/** Loads a project's site. Throws a `SiteError` if the config cannot be loaded. */
export async function loadSite(project: Project, options: LoadOptions): Promise<LoadedSite> {
  const problems = new Problems();
  const snapshot = await project.load(problems, options);
  if (!snapshot) throw new SiteError(project.explain(problems.errors));
  return { snapshot, problems };
}
