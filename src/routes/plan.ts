import { isDraftStatus } from "../content/entry.js";
import type { ContentFile } from "../content/read-file.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { Ledger } from "../permalinks/ledger.js";
import type { Recorded } from "../permalinks/match.js";
import { NOT_FOUND_PATH } from "../urls.js";
import { homeArchive, planArchives } from "./archives.js";
import { Attachments } from "./attachments.js";
import type { Move } from "./redirects.js";
import { planRedirects } from "./redirects.js";
import { type Archive, archivePagePath, endpointPath, type FileRoute, postPagePath } from "./route.js";
import { RouteTable } from "./table.js";

export interface Plan {
  readonly site: SiteModel;
  readonly routes: RouteTable;
  readonly archives: readonly Archive[];
  readonly attachments: Attachments;
  readonly ledger: Ledger<Archive>;
  /** Former URLs that can have no redirect page, and need a rule on the host. */
  readonly moves: readonly Move[];
}

export interface PlanInputs {
  readonly files: readonly ContentFile[];
  readonly statics: readonly FileRoute[];
  readonly recorded: Recorded;
}

function addPost(routes: RouteTable, site: SiteModel, post: PostNode): void {
  const { path } = post;
  if (path === undefined || post === site.postsPage) return;
  const usualKind = post.type === "page" ? "page" : "single";
  const kind = post === site.frontPage ? "front" : post === site.notFoundPage ? "404" : usualKind;
  for (let page = 1; page <= post.entry.pages; page++)
    routes.add({ kind, path: postPagePath(path, page), post, page });
  if (kind === "404") return;
  for (const endpoint of post.definition.endpoints) {
    routes.add({ kind: "endpoint", path: endpointPath(path, endpoint), post, page: 1, endpoint });
  }
}

function addArchive(routes: RouteTable, archive: Archive): void {
  const { kind, path, posts, pageSize, paged, feedPath } = archive;
  const pages = paged && pageSize > 0 ? Math.max(1, Math.ceil(posts.length / pageSize)) : 1;
  for (let page = 1; page <= pages; page++)
    routes.add({ kind, path: archivePagePath(path, page), archive, page, pages });
  if (feedPath && kind !== "home") routes.add({ kind: "feed", path: feedPath, archive });
}

/** Decides what is at every path. */
export function planRoutes(
  site: SiteModel,
  { files, statics, recorded }: PlanInputs,
  problems: Problems,
): Plan {
  const routes = new RouteTable(site.config, problems);
  for (const post of site.posts) if (!isDraftStatus(post.status)) addPost(routes, site, post);

  const home = homeArchive(site);
  const archives = planArchives(site, home, problems);
  for (const archive of archives) addArchive(routes, archive);
  if (home.feedPath) routes.add({ kind: "feed", path: home.feedPath, archive: home });
  if (site.config.search) routes.add({ kind: "search", path: "/search/" });

  const attachments = new Attachments(site, files);
  for (const route of [...statics, ...[...attachments.held.values()].flat()]) routes.add(route);
  // Drafts come last, so that a clash is the draft's fault.
  for (const post of site.posts) if (isDraftStatus(post.status)) addPost(routes, site, post);
  // A site may bring its own.
  routes.offer({ kind: "404", path: NOT_FOUND_PATH });

  const ledger = new Ledger(site, archives, recorded, problems);
  const moves = planRedirects(site, ledger, routes, problems);
  return { site, routes, archives, attachments, ledger, moves };
}
