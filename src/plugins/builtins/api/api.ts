import { definePlugin, type PluginRoute, type Site } from "../../../interface/index.js";
import { editionsOf, isNotFoundPage } from "../languages.js";
import { paginate } from "../lists.js";
import { Describer, type Json } from "./describe.js";
import { Ids, type Item } from "./ids.js";

interface Collection<T extends Item> {
  readonly type: Site["postTypes" | "taxonomies"][string];
  readonly items: readonly T[];
  readonly pageSize: number;
  describe(item: T): Json;
}

/** Builds the REST API's files for one language. */
class Api {
  readonly #routes: PluginRoute[] = [];
  readonly #index: Record<string, Json> = {};
  readonly #ids: Ids;
  readonly #root: string;
  readonly #describer: Describer;

  constructor(
    private readonly site: Site,
    ids: Ids,
  ) {
    this.#ids = ids;
    this.#root = `${site.path}wp-json/`;
    this.#describer = new Describer(site, this.#ids);
  }

  routes(): PluginRoute[] {
    const { site } = this;
    const types = Object.values(site.postTypes).filter(({ showInRest }) => showInRest);
    for (const type of types) {
      const items = site
        .query({ type: type.name, orderBy: type.orderBy })
        .filter((post) => !isNotFoundPage(post, site));
      this.#addCollection({
        type,
        items,
        pageSize: type.postsPerPage,
        describe: (post) => this.#describer.post(post),
      });
    }
    const shown = types.map(({ name }) => name);
    for (const type of Object.values(site.taxonomies).filter(({ showInRest }) => showInRest)) {
      const items = type.terms.filter(
        (term) => site.query({ type: shown, terms: { [type.name]: term }, limit: 1 }).length > 0,
      );
      this.#addCollection({
        type,
        items,
        pageSize: site.postsPerPage,
        describe: (term) => this.#describer.term(term),
      });
    }
    this.#add(this.#root, () => ({
      name: site.title,
      description: site.description,
      url: site.permalinkOf("/"),
      home: site.permalinkOf(site.path),
      timezone_string: site.timezone ?? "UTC",
      namespaces: ["wp/v2"],
      routes: this.#index,
    }));
    return this.#routes;
  }

  #add(folder: string, describe: () => unknown): void {
    this.#routes.push({
      kind: "api",
      path: `${folder}index.json`,
      render: () => `${JSON.stringify(describe())}\n`,
    });
  }

  #addCollection<T extends Item>({ type, items, pageSize, describe }: Collection<T>): void {
    const folder = `${this.#root}wp/v2/${type.restBase}/`;
    const pages = paginate(items, pageSize);
    const link = (path: string): Json[] => [{ href: this.site.permalinkOf(`${path}index.json`) }];
    const full = (item: T): Json => ({
      id: this.#ids.of(item),
      ...describe(item),
      ...this.#describer.language(item),
      meta: this.#describer.fields(item.fields, type.fields),
      _links: { self: link(`${folder}${this.#ids.of(item)}/`), collection: link(folder) },
    });
    // Assign the ids that authors wrote first, so that a derived id never takes one of them.
    for (const item of items) if (item.id) this.#ids.of(item);
    for (const item of items) this.#add(`${folder}${this.#ids.of(item)}/`, () => full(item));
    for (const [index, page] of pages.entries())
      this.#add(index === 0 ? folder : `${folder}page/${index + 1}/`, () => page.map(full));
    // WordPress sends totals in HTTP headers. Static files cannot, so the totals go in the API's index.
    this.#index[`/wp/v2/${type.restBase}`] = {
      total: items.length,
      total_pages: pages.length,
      _links: { self: link(folder) },
    };
  }
}

/** A read-only copy of WordPress's REST API, written as JSON files under `/wp-json/`. */
export const api = definePlugin({
  name: "api",
  routes({ site }) {
    const ids = new Ids();
    return editionsOf(site).flatMap((edition) => new Api(edition, ids).routes());
  },
});
