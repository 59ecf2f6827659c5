import type {
  Attachment,
  Heading,
  Image,
  Post,
  ReferenceGroup,
  Revision,
  Seo,
  Term,
} from "../../interface/content.js";
import { dictionary, isRecord } from "../../support/collections.js";
import { Extensible } from "./isolation.js";
import type { Item } from "./item.js";
import type { PostNode } from "./post.js";
import { seoOf } from "./presenter.js";
import type { TermNode } from "./term.js";
import { type Identified, postViewId, VIEW_ID } from "./view-ids.js";
import { type JsonKind, POST_JSON, TERM_JSON } from "./view-json-keys.js";
import type { Views } from "./views.js";

/**
 * Relations are circular (a parent lists its children), so JSON reduces a related post or term to its title, slug and
 * URL.
 */
function forJson(value: unknown): unknown {
  if (value instanceof ItemView) return { title: value.title, slug: value.slug, url: value.url };
  if (Array.isArray(value)) return value.map(forJson);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, forJson(each)]));
}

interface WithLegacyGetters {
  __lookupGetter__(key: string): () => unknown;
  __defineGetter__(key: string, get: () => unknown): void;
}

/**
 * Returns a function that makes some getters own properties of a view, so that `{ ...post }` copies them. List only
 * getters that are cheap. `__defineGetter__` is three times as fast as `Object.defineProperties`.
 */
function ownGetters(type: { prototype: object }, keys: readonly string[]): (view: object) => void {
  const getters = keys.map((key) => ({
    key,
    get: (type.prototype as WithLegacyGetters).__lookupGetter__(key),
  }));
  return (view) => {
    for (const { key, get } of getters) (view as WithLegacyGetters).__defineGetter__(key, get);
  };
}

/** Reads a view's private state. The function is local to this module, so templates cannot reach the model. */
let partsOf: <T extends Item>(view: ItemView<T>) => { item: T; views: Views };

/**
 * The read-only view of a post or a term that templates and plugins get. Each read of a list or a date returns a new
 * copy.
 */
abstract class ItemView<T extends Item = Item> extends Extensible {
  readonly #parts: { item: T; views: Views };
  #fields: Readonly<Record<string, unknown>> | undefined;

  static {
    partsOf = (view) => view.#parts;
  }

  constructor(item: T, views: Views) {
    super();
    this.#parts = { item, views };
  }

  get title(): string {
    return this.#parts.item.title;
  }

  get slug(): string {
    return this.#parts.item.slug;
  }

  get language(): string {
    return this.#parts.item.site.config.language;
  }

  get path(): string | undefined {
    return this.#parts.item.path;
  }

  get id(): string | undefined {
    return this.#parts.item.entry?.id;
  }

  get hasExcerpt(): boolean {
    return this.#parts.item.entry?.excerpt !== undefined;
  }

  get url(): string | undefined {
    return this.#parts.item.url;
  }

  get permalink(): string | undefined {
    return this.#parts.item.permalink;
  }

  get order(): number {
    return this.#parts.item.order;
  }

  get content(): string {
    return this.#parts.views.presenter.content(this.#parts.item);
  }

  get excerpt(): string {
    return this.#parts.views.presenter.excerpt(this.#parts.item);
  }

  get toc(): readonly Heading[] {
    return this.#parts.views.presenter.toc(this.#parts.item);
  }

  get wordCount(): number {
    return this.#parts.views.presenter.wordCount(this.#parts.item);
  }

  get seo(): Seo {
    return seoOf(this.#parts.item, this.#parts.views.presenter);
  }

  get image(): Image | undefined {
    const { item, views } = this.#parts;
    return item.entry?.image && views.presenter.image(item.entry.image, item);
  }

  get attachments(): readonly Attachment[] {
    return this.#parts.views.presenter.attachments(this.#parts.item);
  }

  get guid(): string | undefined {
    return this.#parts.views.presenter.guid(this.#parts.item);
  }

  get fields(): Readonly<Record<string, unknown>> {
    this.#fields ??= this.#parts.views.fieldsOf(this.#parts.item);
    return this.#fields;
  }

  override toString(): string {
    return this.title;
  }
}

function toJson(view: ItemView, keys: Readonly<Record<string, JsonKind>>): object {
  const { item, views } = partsOf(view);
  const canRender = views.presenter.canRender(item);
  const available = Object.keys(keys).filter((key) => canRender || keys[key] === "plain");
  return Object.fromEntries(available.map((key) => [key, forJson(Reflect.get(view, key))]));
}

export class PostView extends ItemView<PostNode> implements Post, Identified {
  static readonly #addOwnGetters = ownGetters(PostView, [
    "title",
    "slug",
    "type",
    "source",
    "status",
    "date",
    "parent",
  ]);

  constructor(post: PostNode, views: Views) {
    super(post, views);
    PostView.#addOwnGetters(this);
  }

  get [VIEW_ID](): string {
    return postViewId(partsOf(this).item);
  }

  get type(): string {
    return partsOf(this).item.type;
  }

  get source(): string {
    return partsOf(this).item.source;
  }

  get status(): string {
    return partsOf(this).item.status;
  }

  get template(): string | undefined {
    return partsOf(this).item.entry.template;
  }

  get date(): Date | undefined {
    return partsOf(this).item.date?.copy();
  }

  get modified(): Date | undefined {
    return partsOf(this).item.modified?.copy();
  }

  get sticky(): boolean {
    return partsOf(this).item.sticky;
  }

  get parent(): Post | undefined {
    return this.#related(({ parent }) => parent);
  }

  get previous(): Post | undefined {
    return this.#related(({ previous }) => previous);
  }

  get next(): Post | undefined {
    return this.#related(({ next }) => next);
  }

  get ancestors(): Post[] {
    return this.#allRelated(({ ancestors }) => ancestors);
  }

  get children(): Post[] {
    return this.#allRelated(({ children }) => children);
  }

  get referencedBy(): Post[] {
    return this.#allRelated(({ referencedBy }) => referencedBy);
  }

  get revisions(): Revision[] {
    return partsOf(this).item.revisions;
  }

  get translations(): Post[] {
    return this.#allRelated(({ translations }) => translations);
  }

  get referenceGroups(): ReferenceGroup[] {
    const { item, views } = partsOf(this);
    return item.referenceGroups.map((group) => ({ ...group, posts: views.posts(group.posts) }));
  }

  get linkedFrom(): Post[] {
    const { item, views } = partsOf(this);
    return views.posts(views.presenter.linkedFrom(item));
  }

  get terms(): Record<string, Term[]> {
    const { item, views } = partsOf(this);
    return dictionary(item.definition.taxonomies.map((name) => [name, views.terms(item.termsIn(name))]));
  }

  toJSON(): object {
    return toJson(this, POST_JSON);
  }

  #related(read: (post: PostNode) => PostNode | undefined): Post | undefined {
    const { item, views } = partsOf(this);
    const related = read(item);
    return related && views.post(related);
  }

  #allRelated(read: (post: PostNode) => readonly PostNode[]): Post[] {
    const { item, views } = partsOf(this);
    return views.posts(read(item));
  }
}

export class TermView extends ItemView<TermNode> implements Term, Identified {
  static readonly #addOwnGetters = ownGetters(TermView, ["name", "slug", "parent"]);

  constructor(term: TermNode, views: Views) {
    super(term, views);
    TermView.#addOwnGetters(this);
  }

  /** A term may have no file, so its id is its place in its taxonomy, for example `term:en:category:news/local`. */
  get [VIEW_ID](): string {
    return `term:${this.language}:${this.taxonomy}:${partsOf(this).item.slugPath}`;
  }

  get taxonomy(): string {
    return partsOf(this).item.taxonomy;
  }

  get name(): string {
    return partsOf(this).item.name;
  }

  get source(): string | undefined {
    return partsOf(this).item.entry?.source.file;
  }

  get count(): number {
    return partsOf(this).item.count;
  }

  get parent(): Term | undefined {
    const { item, views } = partsOf(this);
    return item.parent && views.term(item.parent);
  }

  get ancestors(): Term[] {
    const { item, views } = partsOf(this);
    return views.terms(item.ancestors);
  }

  get translations(): Term[] {
    const { item, views } = partsOf(this);
    return views.terms(item.translations);
  }

  get children(): Term[] {
    const { item, views } = partsOf(this);
    return views.terms(item.children);
  }

  toJSON(): object {
    return toJson(this, TERM_JSON);
  }
}

/** The model's item behind a view. Undefined for any other value. */
export function itemBehind(value: unknown): Item | undefined {
  return value instanceof ItemView ? partsOf(value).item : undefined;
}
