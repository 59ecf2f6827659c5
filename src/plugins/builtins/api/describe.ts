import {
  escapeHtml,
  type Field,
  type Post,
  type Site,
  type Term,
  withAbsoluteUrls,
} from "../../../interface/index.js";
import type { ApiContext } from "../../../schema/fields/field-type.js";
import { FIELD_TYPES } from "../../../schema/fields/field-types.js";
import { ALL_KEYS } from "../../../schema/keys/lookup.js";
import type { Ids } from "./ids.js";

export type Json = Record<string, unknown>;

/** The order in which WordPress writes a post's properties. Any others follow. */
const POST_PROPERTIES =
  "date date_gmt guid modified modified_gmt slug status type link title content excerpt author parent menu_order sticky template image".split(
    " ",
  );

const BLANK_POST = Object.fromEntries(POST_PROPERTIES.map((name) => [name, undefined]));

const isRootRelative = (url: string): boolean => /^\/(?!\/)/.test(url);

/** Turns posts, terms and fields into JSON, with the property names of WordPress's REST API. */
export class Describer implements ApiContext {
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
      ...BLANK_POST,
      type: post.type,
      content: { rendered: withAbsoluteUrls(post.content, post.permalink), protected: false },
      author: (taxonomies.author?.showInRest && termIds("author")[0]) || 0,
    };
    for (const [, key] of ALL_KEYS) Object.assign(described, key.toJson?.(post, this));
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

  /** An item's language and its translations' ids, under the property names that Polylang uses. */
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

  idOf(item: Post | Term): number {
    return this.ids.of(item);
  }

  escape(text: string): string {
    return escapeHtml(text);
  }

  withOrigin(url: string): string {
    return isRootRelative(url) ? (this.#origin ?? "") + url : url;
  }

  withSiteUrl(path: string): string {
    return isRootRelative(path) ? this.site.permalinkOf("") + path : path;
  }

  withAbsoluteLinks(html: string): string {
    return withAbsoluteUrls(html, this.#origin);
  }

  #value(value: unknown, field: Field): unknown {
    if (value === undefined || value === null) return null;
    if (Array.isArray(value)) return value.map((each) => this.#value(each, field));
    return FIELD_TYPES[field.type].toJson(value, field, this);
  }
}
