import { isPage, type PageRoute, type Route } from "../resolve/routes/route.js";
import type { RouteTable } from "../resolve/routes/table.js";
import { remember } from "../support/collections.js";
import type { Problems } from "../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../support/diagnostics/suggest.js";
import { anchorFor, anchorsOf, needsNoAnchor } from "../support/html/anchors.js";
import { MOST_LINK_WARNINGS } from "../support/limits.js";
import { decodePath } from "../support/urls.js";
import type { Bodies } from "./bodies/bodies.js";
import { placeOfLink } from "./bodies/links.js";
import type { FragmentLink } from "./recording/findings.js";
import type { Output } from "./renderer.js";

export interface FragmentTools {
  readonly routes: RouteTable;
  readonly bodies: Bodies;
  readonly problems: Problems;
  renderPage(route: PageRoute): Output | Promise<Output>;
}

/** Checks that the `#fragment` of each link matches an id on the link's target page. */
export class Fragments {
  readonly #inBodies = new Map<Route, ReadonlySet<string>>();
  readonly #onPages = new Map<Route, Promise<ReadonlySet<string> | undefined>>();

  constructor(private readonly tools: FragmentTools) {}

  /** Warns of each link whose fragment is not on its target page. */
  async check(links: Iterable<FragmentLink>): Promise<void> {
    const { problems } = this.tools;
    const deadCounts = new Map<string, number>();
    for (const { route, fragment, source, href } of links) {
      const hint = await this.hintIfMissing(route, fragment);
      if (hint === undefined) continue;
      const deadCount = (deadCounts.get(source.identity) ?? 0) + 1;
      deadCounts.set(source.identity, deadCount);
      if (deadCount > MOST_LINK_WARNINGS) continue;
      const message = `The page ${route.path} has nothing with the id "${decodePath(fragment)}".`;
      problems.warn({ code: "dead-fragment", ...placeOfLink(source, href), message, hint });
    }
  }

  /**
   * Returns a hint if the page has no such id. Returns undefined if it has, or if the target is not a page (a PDF,
   * say).
   */
  async hintIfMissing(route: Route, fragment: string): Promise<string | undefined> {
    const page = route.kind === "redirect" ? this.tools.routes.get(route.target) : route;
    if (!page || !isPage(page) || needsNoAnchor(fragment)) return undefined;
    const inBody = remember(this.#inBodies, page, () => this.#anchorsInBody(page));
    if (anchorFor(fragment, inBody) !== undefined) return undefined;
    const onPage = await remember(this.#onPages, page, () => this.#anchorsOnPage(page));
    if (!onPage || anchorFor(fragment, onPage) !== undefined) return undefined;
    const meant = closest(decodePath(fragment), [...inBody, ...onPage]);
    return didYouMean(meant && `#${meant}`) ?? "A heading's id is its text in lower case, with - for spaces.";
  }

  /**
   * The ids in a post's body, which are cheaper to get than the whole page's. They are cloned because V8 keeps a whole
   * string in memory while a slice of it is alive.
   */
  #anchorsInBody(page: PageRoute): ReadonlySet<string> {
    const { bodies, problems } = this.tools;
    const anchors =
      "post" in page && page.post.entry.pages === 1 && problems.attempt(() => bodies.anchors(page.post));
    return anchors ? structuredClone(anchors) : new Set();
  }

  async #anchorsOnPage(page: PageRoute): Promise<ReadonlySet<string> | undefined> {
    try {
      return structuredClone(anchorsOf(String(await this.tools.renderPage(page))));
    } catch (error) {
      this.tools.problems.recover(error);
      return undefined;
    }
  }
}
