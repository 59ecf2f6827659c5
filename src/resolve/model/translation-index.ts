import { groupBy, lazy } from "../../support/collections.js";
import type { Item } from "./item.js";
import { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import { TermNode } from "./term.js";

/** The same for each language's version of a post, a term or an archive's introduction. */
export function translationKeyOf(item: Item): string {
  if (!(item instanceof TermNode)) return item.entry?.translation?.key ?? "";
  const { slugPath, entry, site } = item.original ?? item;
  return `${item.taxonomy}:${(!site.isDefault && entry?.translation?.key) || slugPath}`;
}

/** Knows which posts and terms are translations of one another. Each list is in the order of the languages. */
export class TranslationIndex {
  readonly #posts = lazy(() =>
    groupBy(
      this.editions.flatMap(({ finder }) => finder.posts),
      translationKeyOf,
    ),
  );
  readonly #terms = lazy(() =>
    groupBy(
      this.editions.flatMap(({ terms }) => terms),
      translationKeyOf,
    ),
  );
  readonly #byPlainName = lazy(() => {
    const items = this.editions.flatMap((site) => [...site.finder.posts, ...site.authoredItems()]);
    return groupBy(items, ({ entry }) => entry?.translation?.plainName);
  });

  constructor(private readonly editions: readonly SiteModel[]) {}

  /** Unpublished ones included. */
  ofPost(post: PostNode): readonly PostNode[] {
    return (post.entry.translation && this.#posts().get(translationKeyOf(post))) || [post];
  }

  ofTerm(term: TermNode): readonly TermNode[] {
    return (this.editions.length > 1 && this.#terms().get(translationKeyOf(term))) || [term];
  }

  /** Some version of the item whose file has this name, but for the mark of its language. */
  named(plainName: string): Item | undefined {
    return this.#byPlainName().get(plainName)?.[0];
  }

  /** What a post means in one language: its version there if that is published, or else the first that is. */
  postIn(site: SiteModel, post: PostNode): PostNode {
    if (post.site === site && post.isVisible) return post;
    const all = this.ofPost(post);
    const own = all.find((version) => version.site === site);
    // What the default language holds back stays so on its pages, with all that is under it.
    return own && (own.isVisible || site.isDefault)
      ? own
      : (all.find(({ isVisible }) => isVisible) ?? own ?? all[0] ?? post);
  }

  /** The same for any item, once paths are known. */
  itemIn(site: SiteModel, item: Item): Item {
    if (item instanceof PostNode) return this.postIn(site, item);
    const all: readonly (Item | undefined)[] =
      item instanceof TermNode
        ? this.ofTerm(item)
        : this.editions.map(({ intros }) => intros.get(item.definition.name));
    const shown = all.filter((version) => version?.path !== undefined);
    return shown.find((version) => version?.site === site) ?? shown[0] ?? item;
  }
}
