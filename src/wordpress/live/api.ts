import { isRecord } from "../../support/collections.js";
import type { SiteClient } from "./client.js";
import type { Page } from "./page.js";

type Json = Record<string, unknown>;

/** The largest page size that the REST API allows. */
const PER_PAGE = "100";
const MAX_PAGES = 1000;

/** A client for the public part of WordPress's REST API. If the API is turned off, every result is empty. */
export class Api {
  /** The site's settings, from the API's root: the time zone, the front page and the posts page. */
  index: Json = {};
  /** The post types and the taxonomies that the API exposes, by name. */
  types: Json = {};
  taxonomies: Json = {};
  #root: string | undefined;

  private constructor(private readonly client: SiteClient) {}

  /**
   * Finds the API's root URL. Tries the one that the home page links to, then `/wp-json/`, then
   * `?rest_route=/`, which works without pretty permalinks and on sites that block `/wp-json/`.
   */
  static async of(client: SiteClient, home: Page): Promise<Api> {
    const api = new Api(client);
    const named = home.related("https://api.w.org/").filter((url) => client.site.ownUrl(url));
    for (const root of new Set([...named, client.urlOf("/wp-json/"), client.urlOf("/", "?rest_route=/")])) {
      api.#root = root;
      api.types = await api.one("wp/v2/types");
      if (api.types.post) break;
    }
    if (!api.types.post) api.#root = undefined;
    api.taxonomies = await api.one("wp/v2/taxonomies");
    api.index = await api.one("", { _fields: "timezone_string,page_for_posts,show_on_front" });
    return api;
  }

  /** The API route that lists a post type's or a taxonomy's items, such as `wp/v2/posts`. */
  routeOf(described: unknown): string | undefined {
    return isRecord(described) && described.rest_base
      ? `${described.rest_namespace ?? "wp/v2"}/${described.rest_base}`
      : undefined;
  }

  async one(route: string, query: Record<string, string> = {}): Promise<Json> {
    const { value } = await this.#get(route, query);
    return isRecord(value) ? value : {};
  }

  /** Fetches a collection page by page, up to `mostPages` pages. */
  async all(route: string, fields: string, mostPages = MAX_PAGES): Promise<Json[]> {
    const items: Json[] = [];
    for (let page = 1, pages = 1; page <= Math.min(pages, mostPages); page++) {
      const { value, headers } = await this.#get(route, {
        per_page: PER_PAGE,
        page: String(page),
        _fields: fields,
      });
      if (!Array.isArray(value)) break;
      items.push(...value.filter(isRecord));
      // A proxy may drop the page count header. We then go on until we get an error or an empty list.
      pages = Number(headers?.get("x-wp-totalpages") ?? (value.length > 0 ? page + 1 : page));
    }
    return items;
  }

  async #get(route: string, query: Record<string, string>): Promise<{ value?: unknown; headers?: Headers }> {
    if (this.#root === undefined) return {};
    const url = new URL(this.#root);
    if (url.searchParams.has("rest_route")) url.searchParams.set("rest_route", `/${route}`);
    else url.pathname = url.pathname.replace(/\/?$/, `/${route}`);
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
    const reply = await this.client.get(url.href);
    try {
      return reply?.status === 200 ? { value: JSON.parse(reply.text), headers: reply.headers } : {};
    } catch {
      // Some plugins answer API requests with an HTML page.
      return {};
    }
  }
}
