import { LanguageMarks } from "../../sources/content/languages/marks.js";
import { groupBy, lazy, unique } from "../../support/collections.js";
import type { PostNode } from "./post.js";
import { PostFinder, type Search } from "./post-finder.js";
import type { SiteModel } from "./site.js";

/**
 * Looks up a reference in this language, then in the others, and returns this language's translation of each match.
 */
export class TranslatingFinder extends PostFinder {
  readonly #marks: LanguageMarks;
  readonly #everyPost = lazy(() => this.site.editions.flatMap(({ finder }) => finder.posts));
  readonly #byName = lazy(() => new Map(this.#everyPost().map((post) => [post.entry.name, post])));
  readonly #byPlainName = lazy(() => groupBy(this.#everyPost(), ({ entry }) => entry.translation?.plainName));

  constructor(
    private readonly site: SiteModel,
    ...parts: ConstructorParameters<typeof PostFinder>
  ) {
    super(...parts);
    this.#marks = new LanguageMarks(site.config);
  }

  /**
   * Finds a post by file name, falling back to another language's file: `de/a.md` finds `en/a.md` if only that
   * exists.
   */
  override named(name: string): PostNode | undefined {
    return this.#byName().get(name) ?? this.#byPlainName().get(this.#marks.ofPath(name).plainName)?.[0];
  }

  override find(search: Search): PostNode[] {
    const { site } = this;
    const asking = search.from === undefined ? undefined : this.#byName().get(search.from);
    const itself = asking ? site.translations.ofPost(asking) : [];
    for (const { finder } of search.isInDefaultLanguage ? site.editions : [site, ...site.editions]) {
      const found = finder.findInLanguage(search).filter((post) => !itself.includes(post));
      if (found.length > 0) return unique(found.map((post) => site.translationOf(post)));
    }
    return [];
  }

  /**
   * If nothing matches and this language has no suggestion, asks the default language, which has the most posts to
   * suggest.
   */
  override explain(
    what: string,
    search: Search,
    found: readonly PostNode[],
  ): { message: string; hint: string } {
    const own = super.explain(what, search, found);
    const [first = this.site] = this.site.editions;
    const isOwnEnough = first === this.site || found.length > 0 || own.hint.startsWith("Did you mean");
    return isOwnEnough || !own.message.includes("matches no post")
      ? own
      : first.finder.explain(what, search, found);
  }
}
