import type { ContentType } from "../../sources/config/config.js";
import type { ArchiveEntry, Entry } from "../../sources/content/entry.js";
import { dictionary } from "../../support/collections.js";
import { decodePath, encodePath, splitSuffix } from "../../support/urls.js";
import type { SiteModel } from "./site.js";

/** Anything with a body and a place in the site: a post, a term, or a type archive's introduction. */
export abstract class Item {
  abstract readonly entry: Entry | undefined;
  abstract readonly title: string;
  abstract readonly slug: string;
  /** The item's URL path, decoded and without the base path: `/café/`. Set once, while the site is resolved. */
  path: string | undefined;
  /** The resolved value of each reference field, by field name. */
  references: Map<string, unknown> | undefined;
  readonly #site: SiteModel;
  #values: Record<string, unknown> | undefined;
  #url: string | undefined;

  constructor(site: SiteModel) {
    this.#site = site;
  }

  /** The post type or taxonomy that declares the item's fields. */
  abstract readonly definition: ContentType;

  /** The edition (the site's model in one language) that the item belongs to. */
  get site(): SiteModel {
    return this.#site;
  }

  /** The item's fields as read from its file, before references are resolved and Markdown is rendered. */
  get writtenFields(): Readonly<Record<string, unknown>> {
    return this.entry?.fields ?? dictionary();
  }

  get url(): string | undefined {
    if (this.path !== undefined) this.#url ??= this.#site.url(this.path);
    return this.#url;
  }

  get permalink(): string | undefined {
    const { origin } = this.#site.config;
    return origin && this.url && origin + this.url;
  }

  /** The `seo.canonical` from the item's front matter. A path such as `/a/` is made absolute. */
  get writtenCanonical(): string | undefined {
    const canonical = this.entry?.seo?.canonical;
    const { origin = "", base } = this.#site.config;
    if (!canonical?.startsWith("/")) return canonical;
    const [path, suffix] = splitSuffix(canonical);
    return origin + base + encodePath(decodePath(path)) + suffix;
  }

  get order(): number {
    return this.entry?.order ?? 0;
  }

  /** The item's fields with references resolved. Markdown and images are not yet processed. */
  get values(): Readonly<Record<string, unknown>> {
    if (!this.references) return this.writtenFields;
    this.#values ??= dictionary([...Object.entries(this.writtenFields), ...this.references]);
    return this.#values;
  }

  toString(): string {
    return this.title;
  }
}

/** The title and body of a post type's archive, read from the `index.md` in the type's folder. */
export class ArchiveIntro extends Item {
  readonly title: string;
  readonly slug: string;

  constructor(
    site: SiteModel,
    readonly entry: ArchiveEntry,
  ) {
    super(site);
    this.title = entry.hasTitle ? entry.title : entry.type.label;
    this.slug = entry.slug;
    this.path = entry.type.archivePath;
  }

  get definition(): ContentType {
    return { ...this.entry.type, fields: dictionary() };
  }
}

/** The ancestors of a post or term, from the top level down to its parent. */
export function ancestorsOf<T extends { readonly parent?: T }>(node: T): T[] {
  const chain: T[] = [];
  for (let above = node.parent; above; above = above.parent) chain.push(above);
  return chain.reverse();
}
