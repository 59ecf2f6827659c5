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
const postBody = (post: PostNode): string => post.entry.body.text;
const postTitle = (post: PostNode): string => post.title;

/** Ways to recognise a page after its URL has changed, most reliable first. */
const CLUES = [sourceOf, listName, ofPost(postBody), ofPost(postTitle)];

function clueHash(route: PageRoute, index: number): string {
  const clue = CLUES[index]?.(route);
  const view = "page" in route ? `${route.page} ${"endpoint" in route ? route.endpoint : ""}` : "";
  const language = ("archive" in route ? route.archive : itemOf(route))?.site.config.language;
  return clue === undefined ? "" : digest(`${clue} ${view} ${language}`).slice(0, 12);
}

/**
 * A fingerprint of a page, with one hash for each of `CLUES`. The browser sends it back to find the page after an
 * edit.
 */
export function identityOf(route: PageRoute): string {
  // Leave out a body or title that another post shares. Otherwise deleting this post would send the browser to the
  // other one.
  const isShared = (read: (post: PostNode) => string): boolean =>
    "post" in route &&
    route.post.site.posts.some((other) => other !== route.post && read(other) === read(route.post));
  const isUsable = [true, true, !isShared(postBody), !isShared(postTitle)];
  return CLUES.map((_, index) => (isUsable[index] ? clueHash(route, index) : "")).join(".");
}

/**
 * The new URL of the page that was at `path` and has this `identity`. Undefined if the page has not moved or cannot
 * be found.
 */
export function findMovedPage(
  { site, routes }: Plan,
  path: string | undefined,
  identity: string,
): string | undefined {
  const present = path === undefined ? undefined : routes.get(path);
  for (const [index, clue] of identity.split(".").slice(0, CLUES.length).entries()) {
    if (clue === "") continue;
    if (present && isPage(present) && clueHash(present, index) === clue) return undefined;
    const [match, rival] = [...routes.values()].filter(
      (route) => isPage(route) && clueHash(route, index) === clue,
    );
    if (match && !rival) return site.url(match.path);
  }
  return undefined;
}
