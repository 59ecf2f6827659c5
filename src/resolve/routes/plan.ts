import { isDraftStatus } from "../../sources/content/entry.js";
import type { ContentFile } from "../../sources/content/read-file.js";
import { lazy, unique } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { Ledger } from "../permalinks/ledger.js";
import type { RecordedUrls } from "../permalinks/match.js";
import { Alternates } from "./alternates.js";
import { homeArchive, planArchives } from "./archives.js";
import { Attachments } from "./attachments.js";
import { FormerRootPaths, planLanguageRoutes } from "./languages.js";
import { planOutputs } from "./outputs.js";
import type { Move } from "./redirects.js";
import { planRedirects } from "./redirects.js";
import type { CustomPageRoute, GeneratedRoute, OutputRoute, Route } from "./route.js";
import { type Archive, archivePagePath, endpointPath, type FileRoute, postPagePath } from "./route.js";
import { RouteTable } from "./table.js";

/** Files whose names are known only once they are made, as those of a search index. */
export interface LateFolder {
  readonly path: string;
  make(): Promise<readonly GeneratedRoute[]>;
}

/** What plugins ask for. */
export type Addition =
  | {
      readonly route: CustomPageRoute | GeneratedRoute | OutputRoute | FileRoute;
      readonly keepsExisting: boolean;
    }
  /** It takes over what is at its path once all else has been added. */
  | { readonly path: string; extend(original: Route | undefined): CustomPageRoute | GeneratedRoute }
  | { readonly folder: LateFolder };

export interface PlanInputs {
  readonly files: readonly ContentFile[];
  readonly statics: readonly FileRoute[];
  readonly recorded: RecordedUrls;
  readonly templateNames: readonly string[];
}

function addPost(routes: RouteTable, post: PostNode): void {
  const { path, site } = post;
  if (path === undefined || post === site.postsPage) return;
  const usualKind = post.type === "page" ? "page" : "single";
  const kind = post === site.frontPage ? "front" : post === site.notFoundPage ? "404" : usualKind;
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

/** Decides what is at every path: first what the content asks for, and then what plugins add. */
export class Plan {
  readonly routes: RouteTable;
  /** For each language, the list of its feed, which may have no page. */
  readonly homes: ReadonlyMap<SiteModel, Archive>;
  readonly alternates: Alternates;
  readonly archives: readonly Archive[];
  readonly attachments: Attachments;
  /** All that the site was read from, published or not. */
  readonly files: readonly ContentFile[];
  readonly ledger: Ledger<Archive>;
  /** Former URLs that can have no redirect page, and need a rule on the host. */
  readonly moves: readonly Move[];
  /** Each with the step that makes it, which runs once. */
  readonly #unmadeFolders = new Map<LateFolder, () => Promise<void>>();
  readonly #topPaths: FormerRootPaths | undefined;
  #isComplete = false;
  #stage = 0;

  constructor(
    /** In its default language. */
    readonly site: SiteModel,
    { files, statics, recorded, templateNames }: PlanInputs,
    problems: Problems,
  ) {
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
    // Drafts come last, so that a clash is the draft's fault.
    for (const post of posts) if (isDraftStatus(post.status)) addPost(routes, post);
    for (const edition of site.editions) {
      planOutputs(edition, routes, templateNames, problems);
      // A site may bring its own.
      routes.offer({ kind: "404", path: edition.notFoundPath });
    }

    this.ledger = new Ledger(site, this.archives, recorded, problems);
    this.moves = planRedirects(site, this.ledger, routes, problems);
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

  /** Asks each source in turn, so that it can see what the earlier ones have added. */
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

  /** Whether a path may yet turn out to be a late folder's. */
  isUndecided(path: string): boolean {
    return [...this.#unmadeFolders.keys()].some((folder) => path.startsWith(folder.path));
  }

  /** Makes the late folders that may hold a path, or else all of them. Rejects where one fails. */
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
    // A live page wins over a redirect, and any 404 page over the stock one.
    if (rival.kind !== "redirect" && !(rival.kind === "404" && !("post" in rival))) {
      routes.reportClash(route, rival);
      return;
    }
    routes.remove(rival);
    routes.add(route);
  }
}
