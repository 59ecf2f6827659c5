import {
  type Attachment,
  escapeHtml,
  type Field,
  fieldsOfRow,
  type Image,
  type Post,
  type Site,
  type Term,
  withAbsoluteUrls,
} from "../../../interface/index.js";
import type { Ids } from "./ids.js";

export type Json = Record<string, unknown>;

/** A date prints on the site's clocks, and then its offset. */
const local = (date: Date | undefined): string | null => (date ? String(date).slice(0, 19) : null);
const utc = (date: Date | undefined): string | null => date?.toISOString().slice(0, 19) ?? null;

/** Posts, terms and fields in the words of WordPress's REST API. */
export class Describer {
  readonly #origin: string | undefined;

  constructor(
    private readonly site: Site,
    private readonly ids: Ids,
  ) {
    this.#origin = site.url && new URL(site.url).origin;
  }

  post(post: Post): Json {
    const { taxonomies } = this.site;
    const { terms } = post;
    const termIds = (name: string): number[] => terms[name]?.map((term) => this.ids.of(term)) ?? [];
    const described: Json = {
      date: local(post.date),
      date_gmt: utc(post.date),
      guid: { rendered: post.guid ?? "" },
      modified: local(post.modified),
      modified_gmt: utc(post.modified),
      slug: post.slug,
      status: post.status,
      type: post.type,
      link: post.permalink ?? post.url ?? null,
      title: { rendered: escapeHtml(post.title) },
      content: { rendered: withAbsoluteUrls(post.content, post.permalink), protected: false },
      excerpt: { rendered: post.excerpt && `<p>${escapeHtml(post.excerpt)}</p>\n`, protected: false },
      author: (taxonomies.author?.showInRest && termIds("author")[0]) || 0,
      parent: post.parent ? this.ids.of(post.parent) : 0,
      menu_order: post.order,
      sticky: post.sticky,
      template: post.template ?? "",
      image: post.image ? this.#image(post.image) : null,
    };
    for (const name of Object.keys(terms).filter(
      (each) => each !== "author" && taxonomies[each]?.showInRest,
    )) {
      const key = taxonomies[name]?.restBase ?? name;
      const isTaken = key in described || ["id", "meta", "_links"].includes(key);
      described[isTaken ? `${key}_terms` : key] = termIds(name);
    }
    return described;
  }

  term(term: Term): Json {
    return {
      count: term.count,
      description: withAbsoluteUrls(term.content, term.permalink),
      link: term.permalink ?? term.url ?? null,
      name: term.name,
      slug: term.slug,
      taxonomy: term.taxonomy,
      parent: term.parent ? this.ids.of(term.parent) : 0,
    };
  }

  /** Under the names that Polylang gives them. */
  language(item: Post | Term): Json {
    if (this.site.languages.length < 2) return {};
    const translations = [item, ...item.translations].map((translation) => [
      translation.language,
      this.ids.of(translation),
    ]);
    return { lang: item.language, translations: Object.fromEntries(translations) };
  }

  /** Declared fields only. As in WordPress, a name that starts with `_` is private. */
  fields(values: Readonly<Json>, declared: Readonly<Record<string, Field>>): Json {
    const shown = Object.values(declared).filter(({ name }) => !name.startsWith("_"));
    return Object.fromEntries(shown.map((field) => [field.name, this.#value(values[field.name], field)]));
  }

  #value(value: unknown, field: Field): unknown {
    if (value === undefined || value === null) return null;
    if (Array.isArray(value)) return value.map((each) => this.#value(each, field));
    switch (field.type) {
      case "markdown":
        return withAbsoluteUrls(String(value), this.#origin);
      case "url":
        return /^\/(?!\/)/.test(String(value)) ? this.site.permalinkOf("") + value : value;
      case "reference":
      case "term":
        return this.ids.of(value as Post | Term);
      case "group":
        return this.#row(value as Json, field);
      case "file":
        return this.#file(value as Attachment);
      case "date":
        return local(value as Date);
      case "image":
        return this.#image(value as Image);
      default:
        return value;
    }
  }

  #row(row: Json, group: Field): Json {
    return { ...(group.layouts && { layout: row.layout }), ...this.fields(row, fieldsOfRow(group, row)) };
  }

  #file({ url, name, mediaType, size }: Attachment): Json {
    return { source_url: this.#absolute(url), filename: name, mime_type: mediaType, filesize: size };
  }

  #absolute(url: string): string {
    return /^\/(?!\/)/.test(url) ? (this.#origin ?? "") + url : url;
  }

  #image({ url, alt, width, height }: Image): Json {
    return { source_url: this.#absolute(url), alt_text: alt, width, height };
  }
}
