import { groupBy, lazy } from "../../support/collections.js";
import type { Item } from "./item.js";
import { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import { TermNode } from "./term.js";

/** A key that is equal for all translations of one post, term or archive introduction. */
export function translationKeyOf(item: Item): string {
  if (!(item instanceof TermNode)) return item.entry?.translation?.key ?? "";
  const { slugPath, entry, site } = item.original ?? item;
  return `${item.taxonomy}:${(!site.isDefault && entry?.translation?.key) || slugPath}`;
}

/**
 * Finds the translations of a post or term. Each list includes the item itself, and follows the config's order of
 * languages.
 */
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

  /** A post and all its translations, including unpublished ones. */
  ofPost(post: PostNode): readonly PostNode[] {
    return (post.entry.translation && this.#posts().get(translationKeyOf(post))) || [post];
  }

  ofTerm(term: TermNode): readonly TermNode[] {
    return (this.editions.length > 1 && this.#terms().get(translationKeyOf(term))) || [term];
  }

  /**
   * Finds an item, in any language, by its file name without the language suffix or folder. `about.md` also finds
   * `about.de.md`.
   */
  named(plainName: string): Item | undefined {
    return this.#byPlainName().get(plainName)?.[0];
  }

  /**
   * The translation of a post to show in an edition. Falls back to the first visible translation if the edition has
   * no visible one.
   */
  postIn(site: SiteModel, post: PostNode): PostNode {
    if (post.site === site && post.isVisible) return post;
    const all = this.ofPost(post);
    const own = all.find((translation) => translation.site === site);
    // The default language never falls back from its own unpublished post, so that the post and its descendants
    // stay hidden there.
    return own && (own.isVisible || site.isDefault)
      ? own
      : (all.find(({ isVisible }) => isVisible) ?? own ?? all[0] ?? post);
  }

  /** Like `postIn`, but also for terms and archive introductions. Call it only after permalinks are resolved. */
  itemIn(site: SiteModel, item: Item): Item {
    if (item instanceof PostNode) return this.postIn(site, item);
    const all: readonly (Item | undefined)[] =
      item instanceof TermNode
        ? this.ofTerm(item)
        : this.editions.map(({ intros }) => intros.get(item.definition.name));
    const shown = all.filter((translation) => translation?.path !== undefined);
    return shown.find((translation) => translation?.site === site) ?? shown[0] ?? item;
  }
}
