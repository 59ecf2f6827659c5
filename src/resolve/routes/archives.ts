import type { PostType } from "../../sources/config/config.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { folderOf } from "../../support/urls.js";
import type { SiteModel } from "../model/site.js";
import { groupByPattern } from "./grouping.js";
import type { Archive } from "./route.js";

function feedPathFor(site: SiteModel, path: string, feeds: boolean): string | undefined {
  return feeds && site.config.origin ? `${folderOf(path)}${site.slugFor("feed")}/index.xml` : undefined;
}

/** The posts of the blog's home page and of the main feed. The feed needs this archive even if no page shows it. */
export function homeArchive(site: SiteModel): Archive {
  const { homeTypes, postsPerPage, postTypes, root } = site.config;
  const onlyType = homeTypes.length === 1 ? postTypes[homeTypes[0] ?? ""] : undefined;
  const posts = site.posts.filter((post) => homeTypes.includes(post.type) && post.path !== undefined);
  return {
    kind: "home",
    site,
    path: root,
    posts: site.orders.sorted(posts, onlyType?.orderBy ?? ["-date"]),
    pageSize: onlyType?.postsPerPage ?? postsPerPage,
    paged: true,
    feedPath: feedPathFor(site, root, true),
  };
}

function* typeArchives(site: SiteModel, type: PostType, problems: Problems): Generator<Archive> {
  const { config } = site;
  if (!type.public || (!type.archivePath && type.archives.length === 0)) return;
  const posts = site.orders.sorted(site.postsOfType(type.name), type.orderBy);
  const common = { site, type, pageSize: type.postsPerPage, paged: type.paged };
  if (type.archivePath) {
    yield {
      kind: "type-archive",
      path: type.archivePath,
      posts,
      item: site.intros.get(type.name),
      feedPath: feedPathFor(site, type.archivePath, type.feeds),
      cause: () => config.locate("postTypes", type.name, "hasArchive"),
      ...common,
    };
  }
  for (const [index, pattern] of type.archives.entries()) {
    const cause = () => config.locate("postTypes", type.name, "archives", index);
    for (const group of problems.attempt(() => groupByPattern(posts, pattern, site)) ?? []) {
      yield { kind: "scoped-archive", ...group, cause, ...common };
    }
  }
}

function* termArchives(site: SiteModel): Generator<Archive> {
  const { config } = site;
  for (const { taxonomy, terms } of site.vocabularies.values()) {
    // If a taxonomy lists only one post type, its archives use that type's order and page size.
    const onlyType =
      taxonomy.archiveTypes.length === 1 ? config.postTypes[taxonomy.archiveTypes[0] ?? ""] : undefined;
    for (const term of terms) {
      if (term.path === undefined) continue;
      yield {
        kind: taxonomy.name === "author" ? "author" : "term",
        site,
        path: term.path,
        posts: site.orders.sorted(term.listedPosts, onlyType?.orderBy ?? ["-date"]),
        pageSize: onlyType?.postsPerPage ?? config.postsPerPage,
        paged: taxonomy.paged,
        item: term,
        feedPath: feedPathFor(site, term.path, taxonomy.feeds),
        cause: () => term.listedPosts[0]?.entry.source.placeOfText(term.name) ?? {},
      };
    }
  }
}

function* dateArchives(site: SiteModel, home: Archive): Generator<Archive> {
  const { config } = site;
  if (config.dateArchives.length === 0) return;
  const posts = home.posts.toSorted((a, b) => a.rank - b.rank);
  const cause = () => config.locate("dateArchives");
  for (const pattern of config.dateArchives) {
    for (const group of groupByPattern(posts, pattern, site)) {
      yield { kind: "date", site, ...group, pageSize: config.postsPerPage, paged: true, cause };
    }
  }
}

/** Every archive of one edition: the blog's home, then type, term and date archives. */
export function planArchives(site: SiteModel, home: Archive, problems: Problems): Archive[] {
  const { frontPage, postsPage, config } = site;
  return [
    ...(frontPage ? [] : [home]),
    ...(postsPage?.path ? [{ ...home, path: postsPage.path, item: postsPage }] : []),
    ...Object.values(config.postTypes).flatMap((type) => [...typeArchives(site, type, problems)]),
    ...termArchives(site),
    ...dateArchives(site, home),
  ];
}
