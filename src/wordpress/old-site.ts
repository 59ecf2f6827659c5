import { groupBy, Recent } from "../support/collections.js";
import { decodePath, pagePath } from "../support/urls.js";

const bareHost = (url: URL): string => url.host.replace(/^www\./, "");

/** Tells the addresses of the WordPress site from all others. */
export class OldSite {
  readonly url: URL;
  /** With no closing slash. */
  readonly #base: string;
  readonly #hosts: Set<string>;
  /** One link is asked about several times in a row. */
  readonly #recent = new Recent<string, URL | undefined>(8);

  /** Most items' links may name another host than the site's own address does, as after a move. */
  constructor(address: string, itemLinks: readonly string[]) {
    this.url = new URL(address.replace(/[?#].*/, "").replace(/\/*$/, "/"));
    this.url.username = "";
    this.url.password = "";
    this.#base = decodePath(this.url.pathname).slice(0, -1);
    this.#hosts = new Set([bareHost(this.url)]);
    const urls = itemLinks
      .filter((link) => /^https?:/.test(link) && URL.canParse(link))
      .map((link) => new URL(link));
    // A few items may link away, to a shop or another site.
    for (const [host, some] of groupBy(urls, bareHost))
      if (some.length * 2 > urls.length) this.#hosts.add(host);
  }

  /** A link as a URL, where it leads to this site's host. */
  own(link: string): URL | undefined {
    return this.#recent.get(link, () => this.#parseOwn(link));
  }

  #parseOwn(link: string): URL | undefined {
    const url = /^(https?:|\/|\?)/i.test(link) ? URL.parse(link, this.url.href) : null;
    return url && this.#hosts.has(bareHost(url)) ? url : undefined;
  }

  /** The decoded path of a link within the site, without its base path. */
  pathOf(link: string): string | undefined {
    const url = this.own(link);
    const path = url && decodePath(url.pathname);
    return path !== undefined && `${path}/`.startsWith(`${this.#base}/`)
      ? path.slice(this.#base.length) || "/"
      : undefined;
  }

  /** The path of the page that a link names. Undefined where only a query or a fragment tells which it is. */
  pageOf(link: string): string | undefined {
    const path = this.pathOf(link);
    if (path === undefined || link.includes("#")) return undefined;
    return link.includes("?") && /^\/(index\.php)?$/.test(path) ? undefined : pagePath(path);
  }
}
