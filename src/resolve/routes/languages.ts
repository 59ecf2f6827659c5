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

/** A term as a language has it, or would have it once a post there named it. */
function termIn(site: SiteModel, term: TermNode): TermNode {
  const known = site.translations.ofTerm(term).find((translation) => translation.site === site);
  if (known) return known;
  const imagined = new TermNode(
    site,
    site.config.taxonomies[term.taxonomy] as Taxonomy,
    term.name,
    term.slug,
    undefined,
  );
  imagined.parent = term.parent && termIn(site, term.parent);
  return imagined;
}

/** The path of a translation that would state nothing but its text. */
function wouldBePath(site: SiteModel, original: PostNode): string | undefined {
  const { entry, status, parent, path = "", rank, filedUnder } = original;
  if (entry.permalink) return under(site.config.root, withoutRoot(original.site.config.root, path));
  const imagined = new PostNode(
    site,
    { ...entry, type: site.config.postTypes[original.type] as PostType },
    status,
  );
  imagined.rank = rank;
  imagined.parent = parent && site.translationOf(parent);
  imagined.references = original.references;
  imagined.filedUnder.push(...filedUnder.map((term) => termIn(site, term)));
  // Nobody has written this post, so nobody can mend it.
  const unheard = new Problems();
  return unheard.attempt(() => permalinkPathOf(imagined, site, unheard));
}

function redirectUntranslated(site: SiteModel, originals: SiteModel, routes: RouteTable): void {
  for (const post of originals.posts) {
    const { path: target, title } = post;
    const isSpecial = post === originals.frontPage || post === originals.notFoundPage;
    if (target === undefined || isSpecial || site.translationOf(post) !== post) continue;
    const path = wouldBePath(site, post);
    if (path) routes.offer({ kind: "redirect", path, target, title, item: post, isTemporary: true });
  }
}

/** Adds redirects for missing translations, and what hosts look for at the top where no language is there. */
export function planLanguageRoutes(site: SiteModel, routes: RouteTable): void {
  for (const edition of site.editions.slice(1))
    if (edition.config.untranslated === "redirect") redirectUntranslated(edition, site, routes);
  const { root, title } = site.config;
  routes.offer({ kind: "redirect", path: "/", target: root, title });
  const notFound = routes.get(site.notFoundPath);
  if (notFound) routes.offer({ ...notFound, path: NOT_FOUND_PATH });
}

/** For a default language that has moved from `/` to a path: keeps the former URLs that `permalinks.json` does not record. */
export class TopPaths {
  readonly #ruled: ReadonlySet<string>;

  constructor(
    private readonly site: SiteModel,
    private readonly routes: RouteTable,
    moves: readonly Move[],
  ) {
    this.#ruled = new Set(moves.map(({ path }) => path));
  }

  /** A file gets a copy, since the programs that read it follow no redirect page. */
  keep(route: Route): void {
    const { site, routes } = this;
    const path = withoutRoot(site.config.root, route.path);
    if (path === route.path || this.#ruled.has(path) || itemOf(route) || editionOf(route, site) !== site)
      return;
    if (route.kind === "custom-page")
      routes.offer({ kind: "redirect", path, target: route.path, title: route.title });
    else if (["generated", "output", "attachment"].includes(route.kind)) routes.offer({ ...route, path });
  }
}
