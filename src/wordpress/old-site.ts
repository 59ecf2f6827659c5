import { groupBy, Recent } from "../support/collections.js";
import { decodePath, pagePath } from "../support/urls.js";

const bareHost = (url: URL): string => url.host.replace(/^www\./, "");

/** The WordPress site's address. Recognises links to that site, and turns them into paths. */
export class OldSite {
  readonly url: URL;
  /** The site's base path with no trailing slash, such as `/blog`. */
  readonly #base: string;
  readonly #hosts: Set<string>;
  /** A small cache of parsed links, since callers look up the same link several times in a row. */
  readonly #recent = new Recent<string, URL | undefined>(8);

  /**
   * A host that most of `itemLinks` use counts as the site's too. It differs from `address` after a domain
   * change.
   */
  constructor(address: string, itemLinks: readonly string[]) {
    this.url = new URL(address.replace(/[?#].*/, "").replace(/\/*$/, "/"));
    this.url.username = "";
    this.url.password = "";
    this.#base = decodePath(this.url.pathname).slice(0, -1);
    this.#hosts = new Set([bareHost(this.url)]);
    const urls = itemLinks
      .filter((link) => /^https?:/.test(link) && URL.canParse(link))
      .map((link) => new URL(link));
    // Require a majority, because a few items may link to a shop or another site.
    for (const [host, some] of groupBy(urls, bareHost))
      if (some.length * 2 > urls.length) this.#hosts.add(host);
  }

  /** Parses a link. Undefined if the link leads to another host. */
  ownUrl(link: string): URL | undefined {
    return this.#recent.get(link, () => this.#parseOwn(link));
  }

  #parseOwn(link: string): URL | undefined {
    const url = /^(https?:|\/|\?)/i.test(link) ? URL.parse(link, this.url.href) : null;
    return url && this.#hosts.has(bareHost(url)) ? url : undefined;
  }

  /**
   * A link's decoded path, relative to the site's base path. Undefined if the link leads outside the site.
   */
  pathOf(link: string): string | undefined {
    const url = this.ownUrl(link);
    const path = url && decodePath(url.pathname);
    return path !== undefined && `${path}/`.startsWith(`${this.#base}/`)
      ? path.slice(this.#base.length) || "/"
      : undefined;
  }

  /**
   * The path of the page that a link leads to. Undefined if the link has a fragment, or selects its page by a
   * query such as `/?p=5`.
   */
  pageOf(link: string): string | undefined {
    const path = this.pathOf(link);
    if (path === undefined || link.includes("#")) return undefined;
    return link.includes("?") && /^\/(index\.php)?$/.test(path) ? undefined : pagePath(path);
  }
}
