import type { PostNode } from "../resolve/model/post.js";
import { TermNode } from "../resolve/model/term.js";
import type { Plan } from "../resolve/routes/plan.js";
import { isPage, itemOf, type PageRoute, sourceOf } from "../resolve/routes/route.js";
import { digest } from "../support/files/cache.js";

function listName(route: PageRoute): string | undefined {
  const item = itemOf(route);
  if (item instanceof TermNode) return `${item.taxonomy} ${item.name}`;
  if (!("archive" in route)) return undefined;
  return `${route.kind} ${route.archive.type?.name} ${Object.values(route.archive.scope ?? {})}`;
}

const ofPost = (read: (post: PostNode) => string) => (route: PageRoute) =>
  "post" in route ? read(route.post) : undefined;
const bodyOf = (post: PostNode): string => post.entry.body.text;
const titleOf = (post: PostNode): string => post.title;

/** Ways to know a page again after its URL has changed, surest first. */
const CLUES = [sourceOf, listName, ofPost(bodyOf), ofPost(titleOf)];

function clueOf(route: PageRoute, index: number): string {
  const clue = CLUES[index]?.(route);
  const view = "page" in route ? `${route.page} ${"endpoint" in route ? route.endpoint : ""}` : "";
  const language = ("archive" in route ? route.archive : itemOf(route))?.site.config.language;
  return clue === undefined ? "" : digest(`${clue} ${view} ${language}`).slice(0, 12);
}

/** What the browser keeps of the open page. */
export function identityOf(route: PageRoute): string {
  // A body or a title that another post has too would lead there once this one is deleted.
  const isShared = (read: (post: PostNode) => string): boolean =>
    "post" in route &&
    route.post.site.posts.some((other) => other !== route.post && read(other) === read(route.post));
  const isUsable = [true, true, !isShared(bodyOf), !isShared(titleOf)];
  return CLUES.map((_, index) => (isUsable[index] ? clueOf(route, index) : "")).join(".");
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
