import { groupBy, toList } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { folderOf, isHtmlFile, isPagePath, pagePath } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import type { Ledger } from "../permalinks/ledger.js";
import type { Archive, PageRoute, RedirectRoute, Route } from "./route.js";
import { editionOf, isPage, itemOf, sourceOf } from "./route.js";
import type { RouteTable } from "./table.js";

/** A redirect from a former path to the current one. */
export interface Move {
  readonly path: string;
  readonly target: string;
}

/** Adds a redirect if its path is free. Otherwise returns the route that has the path. */
function addRedirectIfFree(routes: RouteTable, route: Omit<RedirectRoute, "kind">): Route | undefined {
  const twin = isHtmlFile(route.path) ? routes.get(folderOf(route.path)) : undefined;
  return routes.offer({
    kind: "redirect",
    ...route,
    isFolder: twin !== undefined && twin.kind !== "redirect",
  });
}

function planAliases(site: SiteModel, routes: RouteTable, problems: Problems): void {
  for (const item of site.authoredItems()) {
    const { path: target, entry, title } = item;
    if (target === undefined || !entry) continue;
    for (const path of entry.aliases) {
      const rival = addRedirectIfFree(routes, { path, target, title, item });
      if (!rival || itemOf(rival) === item) continue;
      const message = `The alias ${path} is left out: ${sourceOf(rival) ?? `a ${rival.kind} page`} has that URL.`;
      problems.warn({
        code: "alias",
        ...entry.source.placeOfKey("aliases"),
        message,
        hint: "Remove the alias.",
      });
    }
  }
}

/**
 * Adds a redirect page for each alias and former URL that no live route uses. Returns the moves that cannot have a
 * redirect page, which only a host's rules can serve.
 */
export function planRedirects(
  site: SiteModel,
  ledger: Ledger<Archive>,
  routes: RouteTable,
  problems: Problems,
): Move[] {
  for (const edition of site.editions) planAliases(edition, routes, problems);
  const moved: [Item | Archive, string[]][] = [...ledger.moved(), ...ledger.archives().moved()];
  if (moved.length === 0) return [];

  const pages = [...routes.values()].filter(isPage);
  const pagesOf = new Map<unknown, PageRoute[]>([
    ...groupBy(pages, itemOf),
    ...groupBy(pages, (route) => ("archive" in route ? route.archive : undefined)),
  ]);
  const pageless: Move[] = [];
  function redirect(page: PageRoute, own: string, former: string): void {
    const item = itemOf(page);
    const archive = "archive" in page ? page.archive : undefined;
    const title = item?.title ?? archive?.type?.label ?? editionOf(page, site).config.title;
    const moved = (path: string): string => folderOf(former) + path.slice(folderOf(own).length);
    const path = page.path === own ? former : pagePath(moved(page.path));
    addRedirectIfFree(routes, { path, target: page.path, title, item });
    // Some moves need a host rule: a URL that changed only in case gets no redirect page, and feed readers do not
    // follow one.
    if (page.path !== own) return;
    if (!routes.get(path)) pageless.push({ path, target: page.path });
    const feed = archive?.kind === "home" ? undefined : archive?.feedPath;
    const outputs =
      "post" in page ? page.post.definition.outputs.filter((output) => !isPagePath(`/${output.path}`)) : [];
    for (const target of [...toList(feed), ...outputs.map((output) => folderOf(own) + output.path)])
      if (!routes.get(moved(target))) pageless.push({ path: moved(target), target });
  }
  // Sub-pages (`/2/`, endpoints) move with their main page. They are added in a second pass, so that recorded URLs
  // take priority.
  for (const isSubpage of [false, true]) {
    for (const [owner, paths] of moved) {
      const own = owner.path as string;
      for (const page of pagesOf.get(owner) ?? [])
        if ((page.path !== own) === isSubpage) for (const former of paths) redirect(page, own, former);
    }
  }
  return pageless;
}
