import { dictionary, isRecord } from "../collections.js";
import type { ContentType } from "../config/config.js";
import type { ArchiveEntry, Entry } from "../content/entry.js";
import { ImageSource } from "../content/fields.js";
import { Markup } from "../content/source-file.js";
import type { SiteModel } from "./site.js";
import type { Attachment, Heading, Image } from "./types.js";

/** Supplies what takes rendering, when a template first asks for it. */
export interface Presenter {
  content(item: Item): string;
  excerpt(item: Item): string;
  toc(item: Item): readonly Heading[];
  field(markup: Markup, item: Item): string;
  image(source: ImageSource, item: Item): Image | undefined;
  attachments(item: Item): readonly Attachment[];
  guid(item: Item): string | undefined;
}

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
  #fields: Record<string, unknown> | undefined;
  #url: string | undefined;

  constructor(site: SiteModel) {
    this.#site = site;
  }

  /** The post type or taxonomy that declares its fields. */
  abstract readonly definition: ContentType;

  protected get site(): SiteModel {
    return this.#site;
  }

  /** Its fields as they were read, before references are looked up and Markdown is rendered. */
  get writtenFields(): Readonly<Record<string, unknown>> {
    return this.entry?.fields ?? {};
  }

  get url(): string | undefined {
    if (this.path !== undefined) this.#url ??= this.#site.url(this.path);
    return this.#url;
  }

  get permalink(): string | undefined {
    const { origin } = this.#site.config;
    return origin && this.url && origin + this.url;
  }

  get order(): number {
    return this.entry?.order ?? 0;
  }

  get content(): string {
    return this.#site.presenter.content(this);
  }

  get excerpt(): string {
    return this.entry?.excerpt ?? this.#site.presenter.excerpt(this);
  }

  get toc(): readonly Heading[] {
    return this.#site.presenter.toc(this);
  }

  get image(): Image | undefined {
    return this.entry?.image && this.#site.presenter.image(this.entry.image, this);
  }

  get attachments(): readonly Attachment[] {
    return this.#site.presenter.attachments(this);
  }

  get guid(): string | undefined {
    return this.#site.presenter.guid(this);
  }

  get fields(): Readonly<Record<string, unknown>> {
    this.#fields ??= this.#presentFields();
    return this.#fields;
  }

  toString(): string {
    return this.title;
  }

  /** Relations run in circles, so JSON has only what identifies an item. */
  toJSON(): object {
    return { title: this.title, slug: this.slug, url: this.url };
  }

  #presentFields(): Record<string, unknown> {
    const fields = dictionary<unknown>();
    for (const [name, written] of Object.entries(this.writtenFields)) {
      const type = this.definition.fields[name]?.type;
      const value = type === "reference" ? this.references?.get(name) : written;
      if (typeof value !== "object") fields[name] = value;
      else Object.defineProperty(fields, name, { enumerable: true, get: () => this.#present(value) });
    }
    return fields;
  }

  /** Lists and objects are copied each time, so that one page's template cannot change another's. */
  #present(value: unknown): unknown {
    if (Array.isArray(value))
      return value.map((each) => this.#present(each)).filter((each) => each !== undefined);
    if (isRecord(value)) return structuredClone(value);
    if (value instanceof Markup) return this.#site.presenter.field(value, this);
    return value instanceof ImageSource ? this.#site.presenter.image(value, this) : value;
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
