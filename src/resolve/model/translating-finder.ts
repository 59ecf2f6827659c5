import { LanguageMarks } from "../../sources/content/languages/marks.js";
import { groupBy, lazy, unique } from "../../support/collections.js";
import type { PostNode } from "./post.js";
import { PostFinder, type Search } from "./post-finder.js";
import type { SiteModel } from "./site.js";

/** Looks up a reference in one language and then in the others, and gives that language's version of what it finds. */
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

  /** `de/a.md` names a post also where only `en/a.md` is there. */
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

  /** The default language has the most posts to suggest. */
  override explain(
    what: string,
    search: Search,
    found: readonly PostNode[],
  ): { message: string; hint: string } {
    const own = super.explain(what, search, found);
    const [first = this.site] = this.site.editions;
    const isSettled = first === this.site || found.length > 0 || own.hint.startsWith("Did you mean");
    return isSettled || !own.message.includes("matches no post")
      ? own
      : first.finder.explain(what, search, found);
  }
}
