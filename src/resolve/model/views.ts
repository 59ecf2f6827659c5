import type { Post, Term } from "../../interface/content.js";
import { LocalDate } from "../../schema/values/local-date.js";
import { dictionary, isRecord, remember } from "../../support/collections.js";
import { watch } from "./isolation.js";
import type { Item } from "./item.js";
import { itemBehind, PostView, TermView } from "./item-view.js";
import { PostNode } from "./post.js";
import { type Presenter, presented } from "./presenter.js";
import { TermNode } from "./term.js";

/** Replaces each view in a template's argument, such as a query, with the model's post or term. */
export function withItems<T>(value: T): T {
  if (Array.isArray(value)) return value.map(withItems) as T;
  if (!isRecord(value)) return (itemBehind(value) as T | undefined) ?? value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withItems(each)])) as T;
}

/** Creates one view for each post and term, so that templates can compare posts with `===`. */
export class Views {
  readonly #posts = new Map<PostNode, Post>();
  readonly #terms = new Map<TermNode, Term>();
  #presenter: Presenter;

  constructor(presenter: Presenter) {
    this.#presenter = presenter;
  }

  get presenter(): Presenter {
    return this.#presenter;
  }

  /** Makes all views use another presenter while the synchronous `step` runs. */
  withPresenter<T>(presenter: Presenter, step: () => T): T {
    const usual = this.#presenter;
    this.#presenter = presenter;
    try {
      return step();
    } finally {
      this.#presenter = usual;
    }
  }

  post(post: PostNode): Post {
    // Without `remember`, to avoid creating a closure on this very hot path.
    let view = this.#posts.get(post);
    if (!view) {
      view = new PostView(post, this);
      this.#posts.set(post, view);
    }
    return view;
  }

  term(term: TermNode): Term {
    return remember(this.#terms, term, () => new TermView(term, this));
  }

  posts(posts: readonly PostNode[]): Post[] {
    return posts.map((post) => this.post(post));
  }

  terms(terms: readonly TermNode[]): Term[] {
    return terms.map((term) => this.term(term));
  }

  /** Undefined for an archive's introduction, which has no view. */
  postOrTerm(item: Item): Post | Term | undefined {
    if (item instanceof PostNode) return this.post(item);
    return item instanceof TermNode ? this.term(item) : undefined;
  }

  /** `it.scope`: the values of a scoped archive's tags, with views for posts and terms. */
  scope(
    values: Readonly<Record<string, PostNode | TermNode | string>>,
  ): Record<string, Post | Term | string> {
    return this.#show(values, undefined) as Record<string, Post | Term | string>;
  }

  /**
   * The `post` and `term` that a shortcode or a content filter is given. Both are undefined for an archive's
   * introduction.
   */
  ownerOf(item: Item): { post: Post | undefined; term: Term | undefined } {
    return {
      post: item instanceof PostNode ? this.post(item) : undefined,
      term: item instanceof TermNode ? this.term(item) : undefined,
    };
  }

  fieldsOf(item: Item): Readonly<Record<string, unknown>> {
    const fields = dictionary<unknown>();
    for (const [name, value] of Object.entries(item.values)) {
      if (typeof value !== "object") fields[name] = value;
      else Object.defineProperty(fields, name, { enumerable: true, get: () => this.#show(value, item) });
    }
    return Object.freeze(fields);
  }

  /** Converts a field value of `item` to what templates get: views, HTML, images, and copies of lists and dates. */
  #show(value: unknown, item: Item | undefined): unknown {
    if (Array.isArray(value))
      return value.map((each) => this.#show(each, item)).filter((each) => each !== undefined);
    if (value instanceof PostNode) return this.post(value);
    if (value instanceof TermNode) return this.term(value);
    if (value instanceof LocalDate) return value.copy();
    if (isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, this.#show(each, item)]));
    const shown = item ? presented(value, item, this.presenter) : value;
    // A plugin's post may have any object in an undeclared field, such as a Map.
    return shown === value ? watch(value) : shown;
  }
}
