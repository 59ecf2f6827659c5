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
  /** Decoded, and without the base path. Set once, while the site is resolved. */
  path: string | undefined;
  /** What its reference fields resolve to. */
  references: Map<string, unknown> | undefined;
  readonly #site: SiteModel;
  #values: Record<string, unknown> | undefined;
  #url: string | undefined;

  constructor(site: SiteModel) {
    this.#site = site;
  }

  /** The post type or taxonomy that declares its fields. */
  abstract readonly definition: ContentType;

  /** The site in its language. */
  get site(): SiteModel {
    return this.#site;
  }

  /** Its fields as they were read, before references are looked up and Markdown is rendered. */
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

  /** The canonical URL in its `seo` block, made absolute. */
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

  /** Its fields, with references looked up. Markdown and images are still as they were written. */
  get values(): Readonly<Record<string, unknown>> {
    if (!this.references) return this.writtenFields;
    this.#values ??= dictionary([...Object.entries(this.writtenFields), ...this.references]);
    return this.#values;
  }

  toString(): string {
    return this.title;
  }
}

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

/** The chain above a post or a term, root first. */
export function ancestorsOf<T extends { readonly parent?: T }>(node: T): T[] {
  const chain: T[] = [];
  for (let above = node.parent; above; above = above.parent) chain.push(above);
  return chain.reverse();
}
