import { groupBy, lazy } from "../collections.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import { folderOf, pagePath } from "../urls.js";
import type { History } from "./history.js";
import { isPage, itemOf, sourceOf } from "./route.js";
import type { RouteTable } from "./table.js";

/** Adds a redirect for each alias and former URL, unless something live has that URL. */
export function planRedirects(
  site: SiteModel,
  history: History,
  routes: RouteTable,
  problems: Problems,
): void {
  for (const item of site.authoredItems()) {
    const { path: target, entry } = item;
    if (target === undefined || !entry) continue;
    for (const path of entry.aliases) {
      const rival = routes.offer({ kind: "redirect", path, target, item });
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

  const moved = history.moved();
  const pagesOf = lazy(() => groupBy([...routes.values()].filter(isPage), itemOf));
  function redirectPages(item: Item, former: string, isSubpage: boolean): void {
    const own = item.path as string;
    for (const { path: target } of pagesOf().get(item) ?? []) {
      if ((target !== own) !== isSubpage) continue;
      const path = isSubpage ? pagePath(folderOf(former) + target.slice(folderOf(own).length)) : former;
      routes.offer({ kind: "redirect", path, target, item });
    }
  }
  // Later pages and endpoints move with their post, but give way to any recorded URL.
  for (const isSubpage of [false, true]) {
    for (const [item, paths] of moved) for (const path of paths) redirectPages(item, path, isSubpage);
  }
}
