import { isDraftStatus } from "../../schema/keys/status.js";
import type { ContentFile } from "../../sources/content/read-file.js";
import { lazy, unique } from "../../support/collections.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { Ledger } from "../permalinks/ledger.js";
import type { RecordedUrls } from "../permalinks/match.js";
import { Alternates } from "./alternates.js";
import { homeArchive, planArchives } from "./archives.js";
import { Attachments } from "./attachments.js";
import { FormerFiles } from "./former-files.js";
import { FormerRootPaths, planLanguageRoutes } from "./languages.js";
import { planOutputs } from "./outputs.js";
import type { Move } from "./redirects.js";
import { planRedirects } from "./redirects.js";
import type { CustomPageRoute, GeneratedRoute, OutputRoute, PostRoute, Route } from "./route.js";
import { type Archive, archivePagePath, endpointPath, type FileRoute, postPagePath } from "./route.js";
import { RouteTable } from "./table.js";
import { WithdrawnPaths } from "./withdrawn-paths.js";

/** A folder whose file names are known only once its files are generated, such as a search index. */
export interface LateFolder {
  readonly path: string;
  make(): Promise<readonly GeneratedRoute[]>;
}

/** Something that a plugin adds to the plan: a route, an extension of a route, or a late folder. */
export type Addition =
  | {
      readonly route: CustomPageRoute | GeneratedRoute | OutputRoute | FileRoute;
      readonly keepsExisting: boolean;
    }
  /** An extension replaces the route at its path, after every plugin has added its routes. */
  | { readonly path: string; extend(original: Route | undefined): CustomPageRoute | GeneratedRoute }
  | { readonly folder: LateFolder };

export interface PlanInputs {
  readonly files: readonly ContentFile[];
  readonly statics: readonly FileRoute[];
  readonly recorded: RecordedUrls;
  readonly templateNames: readonly string[];
}

function kindOfPost(post: PostNode): PostRoute["kind"] {
  if (post === post.site.frontPage) return "front";
  if (post === post.site.notFoundPage) return "404";
  return post.type === "page" ? "page" : "single";
}

function addPost(routes: RouteTable, post: PostNode): void {
  const { path, site } = post;
  if (path === undefined || post === site.postsPage) return;
  const kind = kindOfPost(post);
  for (let page = 1; page <= post.entry.pages; page++)
    routes.add({ kind, path: postPagePath(post, page), post, page });
  if (kind === "404") return;
  for (const endpoint of post.definition.endpoints) {
    routes.add({ kind: "endpoint", path: endpointPath(post, endpoint), post, page: 1, endpoint });
  }
}

function addArchive(routes: RouteTable, archive: Archive): void {
  const { kind, posts, pageSize, paged } = archive;
  const pages = paged && pageSize > 0 ? Math.max(1, Math.ceil(posts.length / pageSize)) : 1;
  for (let page = 1; page <= pages; page++)
    routes.add({ kind, path: archivePagePath(archive, page), archive, page, pages });
}

/** Decides which route is at each path: first the content's routes, and then those that plugins add. */
export class Plan {
  readonly routes: RouteTable;
  /** Each edition's home archive. It supplies the site's feed, so it exists even if it has no page. */
  readonly homes: ReadonlyMap<SiteModel, Archive>;
  readonly alternates: Alternates;
  readonly archives: readonly Archive[];
  readonly attachments: Attachments;
  /** Every content file, published or not. */
  readonly files: readonly ContentFile[];
  readonly ledger: Ledger<Archive>;
  readonly withdrawn: WithdrawnPaths;
  readonly formerFiles: FormerFiles;
  /** Former URLs that cannot have a redirect page, and so need a redirect rule on the host. */
  readonly moves: readonly Move[];
  /** The late folders that are not generated yet, each with the function that generates it once. */
  readonly #unmadeFolders = new Map<LateFolder, () => Promise<void>>();
  readonly #topPaths: FormerRootPaths | undefined;
  #isComplete = false;
  #stage = 0;

  constructor(
    /** The default language's edition. */
    readonly site: SiteModel,
    inputs: PlanInputs,
    problems: Problems,
  ) {
    const { files, statics, recorded, templateNames } = inputs;
    const routes = new RouteTable(site, problems);
    this.routes = routes;
    this.files = files;
    this.alternates = new Alternates(site, routes);
    const posts = site.editions.flatMap((edition) => edition.posts);
    for (const post of posts) if (!isDraftStatus(post.status)) addPost(routes, post);

    this.homes = new Map(site.editions.map((edition) => [edition, homeArchive(edition)]));
    this.archives = [...this.homes].flatMap(([edition, home]) => planArchives(edition, home, problems));
    for (const archive of this.archives) addArchive(routes, archive);

    this.attachments = new Attachments(site, files);
    for (const route of [...statics, ...unique([...this.attachments.held.values()].flat())])
      routes.add(route);
    // Drafts are added last, so that a URL clash is reported at the draft.
    for (const post of posts) if (isDraftStatus(post.status)) addPost(routes, post);
    for (const edition of site.editions) {
      planOutputs(edition, routes, templateNames, problems);
      // The default 404 page is only offered, because the site may have its own.
      routes.offer({ kind: "404", path: edition.notFoundPath });
    }

    this.ledger = new Ledger(site, this.archives, recorded, problems);
    this.withdrawn = new WithdrawnPaths(this, (whole) => new Plan(whole, inputs, new Problems()));
    for (const { problem, causes, isError } of site.unpublished.problems) {
      if (this.ledger.isWithdrawal(causes)) problems.warn({ ...problem, isWithdrawal: true });
      else problems.add({ ...problem, severity: isError ? "error" : "warning" });
    }
    const pageMoves = planRedirects(site, this.ledger, routes, problems);
    this.formerFiles = new FormerFiles(this.ledger.moved(), this.attachments, routes);
    this.moves = [...pageMoves, ...this.formerFiles.plan()];
    if (site.hasLanguages) planLanguageRoutes(site, routes);
    this.#topPaths = this.ledger.wasAtTop ? new FormerRootPaths(site, routes, this.moves) : undefined;
    for (const route of this.#topPaths ? [...routes.values()] : []) this.#topPaths?.keep(route);
  }

  /** False while plugins may still add routes. */
  get isComplete(): boolean {
    return this.#isComplete;
  }

  /** Increases when missing routes arrive: once when the plan is complete, and once for each late folder. */
  get stage(): number {
    return this.#stage;
  }

  /** Adds plugins' routes. Plugins are asked one at a time, so that each can see what the earlier ones added. */
  async complete(sources: readonly (() => Promise<readonly Addition[]>)[]): Promise<void> {
    const extensions = [];
    for (const source of sources) {
      for (const addition of await source()) {
        if ("extend" in addition) extensions.push(addition);
        else if ("folder" in addition) this.#addFolder(addition.folder);
        else this.#add(addition.route, addition.keepsExisting);
        if ("route" in addition) this.#topPaths?.keep(addition.route);
      }
    }
    for (const { path, extend } of extensions) {
      const original = this.routes.get(path);
      if (original && (original.kind === "static" || "generate" in original)) this.routes.remove(original);
      this.#add(extend(original), false);
    }
    this.#isComplete = true;
    this.#stage++;
  }

  /** Whether a path is inside a late folder that has not been generated yet. */
  isUndecided(path: string): boolean {
    return [...this.#unmadeFolders.keys()].some((folder) => path.startsWith(folder.path));
  }

  /** Generates the late folders that contain `path`, or without a path all of them. Rejects if one fails. */
  async makeFolders(path?: string): Promise<void> {
    for (const [folder, make] of this.#unmadeFolders) if (path?.startsWith(folder.path) ?? true) await make();
  }

  #addFolder(folder: LateFolder): void {
    const make = async (): Promise<void> => {
      for (const route of await folder.make()) this.routes.add(route);
      this.#unmadeFolders.delete(folder);
      this.#stage++;
    };
    this.#unmadeFolders.set(folder, lazy(make));
  }

  #add(route: Route, keepsExisting: boolean): void {
    const { routes } = this;
    const rival = routes.offer(route);
    if (!rival || keepsExisting) return;
    // A plugin's route may replace a redirect, a former URL's copy or the default 404 page. Any other rival is a clash.
    if (
      rival.kind !== "redirect" &&
      !this.formerFiles.at(rival.path) &&
      !(rival.kind === "404" && !("post" in rival))
    ) {
      routes.reportClash(route, rival);
      return;
    }
    routes.remove(rival);
    routes.add(route);
  }
}
