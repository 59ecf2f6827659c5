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
import type { Item } from "./item.js";
import { PostNode } from "./post.js";
import { seoOf } from "./presenter.js";
import type { TermNode } from "./term.js";
import type { Views } from "./views.js";

const SHARED_KEYS =
  "title slug language translations path url permalink source id guid order parent ancestors children fields hasExcerpt".split(
    " ",
  );
const RENDERED_KEYS = ["content", "excerpt", "toc", "image", "attachments", "wordCount", "seo"];
const POST_KEYS =
  "type status template date modified sticky previous next terms referencedBy revisions".split(" ");
const TERM_KEYS = ["taxonomy", "name", "count"];

/** Relations run in circles, so in JSON a related post or term has only what identifies it. */
function forJson(value: unknown): unknown {
  if (value instanceof ItemView) return { title: value.title, slug: value.slug, url: value.url };
  if (Array.isArray(value)) return value.map(forJson);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, forJson(each)]));
}

/** Makes some getters an object's own, so that `{ ...post }` has them. They are those that cost nothing to read. */
function ownGetters(type: { prototype: object }, keys: readonly string[]): PropertyDescriptorMap {
  const find = (holder: object, key: string): PropertyDescriptor =>
    Object.getOwnPropertyDescriptor(holder, key) ?? find(Object.getPrototypeOf(holder), key);
  return Object.fromEntries(keys.map((key) => [key, { ...find(type.prototype, key), enumerable: true }]));
}

/** The item behind a view, and the views that it belongs to. No template can reach this. */
let partsOf: <T extends Item>(view: ItemView<T>) => { item: T; views: Views };

/** What templates and plugins see of a post or a term. Lists and dates are copies, so no page can change another. */
abstract class ItemView<T extends Item = Item> {
  readonly #parts: { item: T; views: Views };
  #fields: Readonly<Record<string, unknown>> | undefined;

  static {
    partsOf = (view) => view.#parts;
  }

  constructor(item: T, views: Views) {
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

  toString(): string {
    return this.title;
  }

  toJSON(): object {
    const { item, views } = this.#parts;
    const keys = [...SHARED_KEYS, ...(item instanceof PostNode ? POST_KEYS : TERM_KEYS), ...RENDERED_KEYS];
    const unready = views.presenter.canRender(item) ? [] : [...RENDERED_KEYS, "fields", "guid"];
    const ready = keys.filter((key) => !unready.includes(key));
    return Object.fromEntries(ready.map((key) => [key, forJson(Reflect.get(this, key))]));
  }
}

export class PostView extends ItemView<PostNode> implements Post {
  static readonly #OWN = ownGetters(PostView, [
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
    Object.defineProperties(this, PostView.#OWN);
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

export class TermView extends ItemView<TermNode> implements Term {
  static readonly #OWN = ownGetters(TermView, ["name", "slug", "parent"]);

  constructor(term: TermNode, views: Views) {
    super(term, views);
    Object.defineProperties(this, TermView.#OWN);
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
}

/** The post or term that a view shows. */
export function itemBehind(value: unknown): Item | undefined {
  return value instanceof ItemView ? partsOf(value).item : undefined;
}
