import { groupBy, toList } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { folderOf, isHtmlFile, isPagePath, pagePath } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import type { Ledger } from "../permalinks/ledger.js";
import type { Archive, PageRoute, RedirectRoute, Route } from "./route.js";
import { editionOf, isPage, itemOf, sourceOf } from "./route.js";
import type { RouteTable } from "./table.js";

/** A former path and the present one. */
export interface Move {
  readonly path: string;
  readonly target: string;
}

/** Adds a redirect unless its path is taken, and returns what has taken it. */
function offer(routes: RouteTable, route: Omit<RedirectRoute, "kind">): Route | undefined {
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
      const rival = offer(routes, { path, target, title, item });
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

/** Adds a redirect for each alias and former URL, unless something live has that URL. Returns those that get no page. */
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
    offer(routes, { path, target: page.path, title, item });
    // A URL that changed only in case has no page, and a feed reader would follow none.
    if (page.path !== own) return;
    if (!routes.get(path)) pageless.push({ path, target: page.path });
    const feed = archive?.kind === "home" ? undefined : archive?.feedPath;
    const outputs =
      "post" in page ? page.post.definition.outputs.filter((output) => !isPagePath(`/${output.path}`)) : [];
    for (const target of [...toList(feed), ...outputs.map((output) => folderOf(own) + output.path)])
      if (!routes.get(moved(target))) pageless.push({ path: moved(target), target });
  }
  // Later pages and endpoints move with their first page, but give way to any recorded URL.
  for (const isSubpage of [false, true]) {
    for (const [owner, paths] of moved) {
      const own = owner.path as string;
      for (const page of pagesOf.get(owner) ?? [])
        if ((page.path !== own) === isSubpage) for (const former of paths) redirect(page, own, former);
    }
  }
  return pageless;
}
