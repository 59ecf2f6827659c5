import { digest } from "../files/cache.js";
import { TermNode } from "../model/term.js";
import type { Plan } from "../routes/plan.js";
import { isPage, itemOf, type PageRoute, sourceOf } from "../routes/route.js";

/** Ways to know a page again after its URL has changed, surest first. */
const CLUES: readonly ((route: PageRoute) => string | undefined)[] = [
  sourceOf,
  (route) => {
    const item = itemOf(route);
    if (item instanceof TermNode) return `${item.taxonomy} ${item.name}`;
    return "archive" in route
      ? `${route.kind} ${route.archive.type?.name} ${Object.values(route.archive.scope ?? {})}`
      : undefined;
  },
  (route) => itemOf(route)?.entry?.body.text.trim() || undefined,
  (route) => ("post" in route ? `${route.post.type} ${route.post.title}` : undefined),
];

function clueOf(route: PageRoute, index: number): string {
  const clue = CLUES[index]?.(route);
  const view = "page" in route ? `${route.page} ${"endpoint" in route ? route.endpoint : ""}` : "";
  return clue === undefined ? "" : digest(`${clue} ${view}`).slice(0, 12);
}

/** What the browser keeps of the open page. */
export function identityOf(route: PageRoute): string {
  return CLUES.map((_, index) => clueOf(route, index)).join(".");
}

/** The URL that the page which was at `path` has now, if it has moved. */
export function follow(
  { site, routes }: Plan,
  path: string | undefined,
  identity: string,
): string | undefined {
  const present = path === undefined ? undefined : routes.get(path);
  for (const [index, clue] of identity.split(".").slice(0, CLUES.length).entries()) {
    if (clue === "") continue;
    if (present && isPage(present) && clueOf(present, index) === clue) return undefined;
    const [match, rival] = [...routes.values()].filter(
      (route) => isPage(route) && clueOf(route, index) === clue,
    );
    if (match && !rival) return site.url(match.path);
  }
  return undefined;
}
