import { chunk, lazy, remember } from "../collections.js";
import type { ContentType } from "../config/config.js";
import type { FieldType } from "../config/user-config.js";
import { LocalDate } from "../content/local-date.js";
import { digest } from "../files/cache.js";
import { escapeHtml } from "../html/escape.js";
import { withAbsoluteUrls } from "../html/urls.js";
import type { Item } from "../model/item.js";
import type { PostNode } from "../model/post.js";
import type { TermNode } from "../model/term.js";
import { itemBehind, type Views } from "../model/views.js";
import type { Plan } from "../routes/plan.js";
import { SiteImage } from "./bodies.js";

const ROOT = "/wp-json/wp/v2/";

type Json = Record<string, unknown>;

interface Collection<T extends Item> {
  readonly type: ContentType;
  readonly items: readonly T[];
  readonly pageSize: number;
  describe(item: T): Json;
}

/** A read-only copy of WordPress's REST API, as files. */
class Api {
  readonly #ids = new Map<Item, number>();
  readonly #taken = new Map<string, Set<number>>();
  readonly #index: Record<string, Json> = {};

  constructor(
    private readonly plan: Plan,
    private readonly views: Views,
  ) {}

  addRoutes(): void {
    const { site } = this.plan;
    const { config, orders } = site;
    for (const type of Object.values(config.postTypes)) {
      const items = orders
        .sorted(site.postsOfType(type.name), type.orderBy)
        .filter((post) => post !== site.notFoundPage);
      this.#addCollection({
        type,
        items,
        pageSize: type.postsPerPage,
        describe: (post) => this.#describePost(post),
      });
    }
    for (const { taxonomy: type, terms } of site.vocabularies.values()) {
      const items = orders
        .sortedTerms(terms)
        .filter((term) => term.allPosts.some((post) => post.definition.showInRest));
      this.#addCollection({
        type,
        items,
        pageSize: config.postsPerPage,
        describe: (term) => this.#describeTerm(term),
      });
    }
    this.#add("/wp-json/", () => ({
      name: config.title,
      description: config.description,
      url: this.#absolute("/"),
      home: this.#absolute("/"),
      timezone_string: config.timezone ?? "UTC",
      namespaces: ["wp/v2"],
      routes: this.#index,
    }));
  }

  #add(folder: string, describe: () => unknown): void {
    this.plan.routes.add({
      kind: "api",
      path: `${folder}index.json`,
      generate: () => `${JSON.stringify(describe())}\n`,
    });
  }

  #absolute(path: string): string {
    const { site } = this.plan;
    return (site.config.origin ?? "") + site.url(path);
  }

  #addCollection<T extends Item>({ type, items, pageSize, describe }: Collection<T>): void {
    if (!type.showInRest) return;
    const folder = `${ROOT}${type.restBase}/`;
    const pages = items.length === 0 || pageSize < 0 ? [items] : chunk(items, pageSize);
    const link = (path: string): Json[] => [{ href: this.#absolute(`${path}index.json`) }];
    const full = (item: T): Json => ({
      id: this.#idOf(item),
      ...describe(item),
      meta: this.#describeFields(item),
      _links: { self: link(`${folder}${this.#idOf(item)}/`), collection: link(folder) },
    });
    // Ids that authors wrote are settled first, so that a derived one never takes theirs.
    for (const item of items) if (item.entry?.id) this.#idOf(item);
    for (const item of items) this.#add(`${folder}${this.#idOf(item)}/`, () => full(item));
    const folders = pages.map((_, index) => (index === 0 ? folder : `${folder}page/${index + 1}/`));
    for (const [index, page] of pages.entries()) this.#add(folders[index] as string, () => page.map(full));
    // WordPress sends the totals as headers, which files cannot.
    this.#index[`/wp/v2/${type.restBase}`] = {
      total: items.length,
      total_pages: pages.length,
      _links: { self: link(folder) },
    };
  }

  /** The written id where it is a number, else one derived from the guid, which outlives renames. */
  #idOf(item: Item): number {
    return remember(this.#ids, item, () => {
      const taken = remember(this.#taken, item.definition.name, () => new Set<number>());
      const written = item.entry?.id ?? "";
      const name = lazy(
        () => this.views.presenter.guid(item) ?? `${item.definition.name} ${item.entry?.name ?? item.slug}`,
      );
      let id = /^[1-9]\d{0,14}$/.test(written) ? Number(written) : undefined;
      for (let attempt = 0; id === undefined || taken.has(id); attempt++) {
        id = Number.parseInt(digest(`${name()} ${attempt}`).slice(0, 12), 16);
      }
      taken.add(id);
      return id;
    });
  }

  #describePost(post: PostNode): Json {
    const { taxonomies } = this.plan.site.config;
    const utc = (date: Date | undefined): string | null => date?.toISOString().slice(0, 19) ?? null;
    const termIds = (name: string): number[] => post.termsIn(name).map((term) => this.#idOf(term));
    const shown = post.definition.taxonomies.filter(
      (name) => name !== "author" && taxonomies[name]?.showInRest,
    );
    const view = this.views.post(post);
    const described: Json = {
      date: post.date?.local ?? null,
      date_gmt: utc(post.date),
      guid: { rendered: view.guid ?? "" },
      modified: post.modified?.local ?? null,
      modified_gmt: utc(post.modified),
      slug: post.slug,
      status: post.status,
      type: post.type,
      link: post.permalink ?? post.url ?? null,
      title: { rendered: escapeHtml(post.title) },
      content: { rendered: withAbsoluteUrls(view.content, post.permalink), protected: false },
      excerpt: { rendered: view.excerpt && `<p>${escapeHtml(view.excerpt)}</p>\n`, protected: false },
      author: (taxonomies.author?.showInRest && termIds("author")[0]) || 0,
      parent: post.parent ? this.#idOf(post.parent) : 0,
      menu_order: post.order,
      sticky: post.sticky,
      template: post.entry.template ?? "",
      image: this.#describeValue(view.image),
    };
    for (const name of shown) {
      const key = taxonomies[name]?.restBase ?? name;
      const isTaken = key in described || ["id", "meta", "_links"].includes(key);
      described[isTaken ? `${key}_terms` : key] = termIds(name);
    }
    return described;
  }

  #describeTerm(term: TermNode): Json {
    return {
      count: term.count,
      description: withAbsoluteUrls(this.views.term(term).content, term.permalink),
      link: term.permalink ?? term.url ?? null,
      name: term.name,
      slug: term.slug,
      taxonomy: term.taxonomy,
      parent: term.parent ? this.#idOf(term.parent) : 0,
    };
  }

  /** Declared fields only. As in WordPress, a name that starts with `_` is private. */
  #describeFields(item: Item): Json {
    const names = Object.keys(item.definition.fields).filter((name) => !name.startsWith("_"));
    return Object.fromEntries(
      names.map((name) => [
        name,
        this.#describeValue(this.views.fieldsOf(item)[name], item.definition.fields[name]?.type),
      ]),
    );
  }

  #describeValue(value: unknown, type?: FieldType): unknown {
    if (Array.isArray(value)) return value.map((each) => this.#describeValue(each, type));
    if (value && type === "markdown") return withAbsoluteUrls(String(value), this.plan.site.config.origin);
    if (type === "url" && /^\/(?!\/)/.test(String(value))) return this.#absolute("/").slice(0, -1) + value;
    const item = itemBehind(value);
    if (item) return this.#idOf(item);
    if (value instanceof LocalDate) return value.local;
    if (!(value instanceof SiteImage)) return value ?? null;
    const origin = /^\/(?!\/)/.test(value.url) ? (this.plan.site.config.origin ?? "") : "";
    return { source_url: origin + value.url, alt_text: value.alt, width: value.width, height: value.height };
  }
}

export function planApi(plan: Plan, views: Views): void {
  if (plan.site.config.api) new Api(plan, views).addRoutes();
}
