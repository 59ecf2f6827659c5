import type { PostType, Taxonomy } from "../../sources/config/config.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import { NOT_FOUND_PATH, under, withoutRoot } from "../../support/urls.js";
import { permalinkPathOf } from "../model/permalinks.js";
import { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import { TermNode } from "../model/term.js";
import type { Move } from "./redirects.js";
import { editionOf, itemOf, type Route } from "./route.js";
import type { RouteTable } from "./table.js";

/**
 * A term's counterpart in an edition. If there is none, returns a temporary term like the one a translated post
 * would create.
 */
function termIn(site: SiteModel, term: TermNode): TermNode {
  const known = site.translations.ofTerm(term).find((translation) => translation.site === site);
  if (known) return known;
  const placeholder = new TermNode(
    site,
    site.config.taxonomies[term.taxonomy] as Taxonomy,
    term.name,
    term.slug,
    undefined,
  );
  placeholder.parent = term.parent && termIn(site, term.parent);
  return placeholder;
}

/** The path that a post's translation would have if it inherited all its front matter. */
function pathIfTranslated(site: SiteModel, original: PostNode): string | undefined {
  const { entry, status, parent, path = "", rank, filedUnder } = original;
  if (entry.permalink) return under(site.config.root, withoutRoot(original.site.config.root, path));
  const placeholder = new PostNode(
    site,
    { ...entry, type: site.config.postTypes[original.type] as PostType },
    status,
  );
  placeholder.rank = rank;
  placeholder.parent = parent && site.translationOf(parent);
  placeholder.references = original.references;
  placeholder.filedUnder.push(...filedUnder.map((term) => termIn(site, term)));
  // Discard any problems: the translation does not exist, so there is no file to fix.
  const discarded = new Problems();
  return discarded.attempt(() => permalinkPathOf(placeholder, site, discarded));
}

function redirectUntranslated(site: SiteModel, originals: SiteModel, routes: RouteTable): void {
  for (const post of originals.posts) {
    const { path: target, title } = post;
    const isSpecial = post === originals.frontPage || post === originals.notFoundPage;
    if (target === undefined || isSpecial || site.translationOf(post) !== post) continue;
    const path = pathIfTranslated(site, post);
    if (path) routes.offer({ kind: "redirect", path, target, title, item: post, isTemporary: true });
  }
}

/**
 * Adds redirects for missing translations. If no language is at `/`, also adds the root redirect and the top-level
 * 404 page that hosts expect.
 */
export function planLanguageRoutes(site: SiteModel, routes: RouteTable): void {
  for (const edition of site.editions.slice(1))
    if (edition.config.untranslated === "redirect") redirectUntranslated(edition, site, routes);
  const { root, title } = site.config;
  routes.offer({ kind: "redirect", path: "/", target: root, title });
  const notFound = routes.get(site.notFoundPath);
  if (notFound) routes.offer({ ...notFound, path: NOT_FOUND_PATH });
}

/**
 * Keeps old URLs working after the default language moves from `/` to a path such as `/en/`. Handles the routes
 * that `permalinks.json` does not record, such as feeds.
 */
export class FormerRootPaths {
  readonly #hostRedirects: ReadonlySet<string>;

  constructor(
    private readonly site: SiteModel,
    private readonly routes: RouteTable,
    moves: readonly Move[],
  ) {
    this.#hostRedirects = new Set(moves.map(({ path }) => path));
  }

  /**
   * Keeps a route available at its old path. A page gets a redirect. A file gets a copy, because programs such as
   * feed readers do not follow redirect pages.
   */
  keep(route: Route): void {
    const { site, routes } = this;
    const path = withoutRoot(site.config.root, route.path);
    if (
      path === route.path ||
      this.#hostRedirects.has(path) ||
      itemOf(route) ||
      editionOf(route, site) !== site
    )
      return;
    if (route.kind === "custom-page")
      routes.offer({ kind: "redirect", path, target: route.path, title: route.title });
    else if (["generated", "output", "attachment"].includes(route.kind)) routes.offer({ ...route, path });
  }
}
