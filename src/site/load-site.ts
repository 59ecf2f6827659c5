import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Post, Query } from "../model/types.js";
import type { SiteView } from "../model/view-types.js";
import { listRoutes } from "./list-routes.js";
import type { SiteOptions } from "./options.js";
import { reportOf, resolveProject } from "./outcome.js";
import { Project } from "./project.js";

export interface RouteInfo {
  /** Decoded, and without the base path. */
  readonly path: string;
  readonly kind: string;
  /** The file that it comes from, from the site's root. */
  readonly source: string | null;
  /** The name of the template that renders it. */
  readonly template: string | null;
}

export interface Site extends SiteView {
  /** Every published post, newest first. */
  readonly posts: readonly Post[];
  readonly routes: readonly RouteInfo[];
  readonly warnings: readonly Diagnostic[];
  query(query?: Query): Post[];
}

/** Resolves the site in `directory` without building it. Throws a `SiteError` if it has errors. */
export async function loadSite(directory = ".", options: SiteOptions = {}): Promise<Site> {
  const project = new Project(directory, {
    ...options,
    cache: options.cache === false ? "off" : "read-only",
  });
  const snapshot = await resolveProject(project);
  await snapshot.prepare();
  const { pages, views } = snapshot.renderer;
  return {
    ...pages.site,
    posts: views.posts(snapshot.plan.site.posts),
    routes: listRoutes(snapshot),
    warnings: reportOf(project, snapshot.problems),
    query: (query) => pages.query(query),
  };
}
