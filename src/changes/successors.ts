import type { Item } from "../resolve/model/item.js";
import { TermNode } from "../resolve/model/term.js";
import { isRow } from "../sources/content/entry.js";
import { groupBy, lazy, remember } from "../support/collections.js";
import type { Change } from "./plan.js";
import type { SiteIndex } from "./site-index.js";
import { mainTermOf, termKeyOf } from "./terms/meaning.js";

const slugKeyOf = ({ site, taxonomy, slug }: TermNode): string =>
  `${site.config.language} ${taxonomy} ${slug}`;

/** A term's translation into the language of `model`. */
function inLanguageOf(model: TermNode, term: Item | undefined): TermNode | undefined {
  if (!(term instanceof TermNode)) return undefined;
  return term.site.translations
    .ofTerm(term)
    .find(({ site }) => site.config.language === model.site.config.language);
}

/** Finds, for a post or a term of the site before a change, the one that it has become after the change. */
export class Successors {
  readonly #known = new Map<Item, Item | undefined>();
  readonly #termsBySlug = lazy(() => groupBy(this.after.terms, slugKeyOf));
  /** A row's name may include its parent. Rows keep their order, so they are paired by position. */
  readonly #rowNames = lazy(() => {
    const [olds = [], news = []] = [this.before, this.after].map(({ plan }) =>
      plan.files.filter(({ entry, unread }) => unread?.isRow || (entry && isRow(entry))),
    );
    return new Map(
      olds.length === news.length ? olds.map(({ name }, index) => [name, news[index]?.name]) : [],
    );
  });

  constructor(
    readonly before: SiteIndex,
    readonly after: SiteIndex,
    private readonly change: Change,
  ) {}

  /** A file's name after the change. */
  renamed(name: string): string {
    const { renames, dataFiles } = this.change;
    return renames?.get(name) ?? (dataFiles?.size ? this.#rowNames().get(name) : undefined) ?? name;
  }

  /** Undefined if the item is gone. A term that is merged into another becomes that one. */
  of(item: Item | undefined): Item | undefined {
    if (!item) return undefined;
    return remember(this.#known, item, () =>
      item instanceof TermNode ? this.#ofTerm(item) : this.#byFile(item),
    );
  }

  #byFile({ entry }: Item): Item | undefined {
    return entry && this.after.items().get(this.renamed(entry.name));
  }

  #ofTerm(term: TermNode): Item | undefined {
    const { merges, deletedTerms, newTermFiles } = this.change;
    if (deletedTerms?.has(mainTermOf(term))) return undefined;
    const mergedInto = merges?.get(mainTermOf(term));
    if (mergedInto) return inLanguageOf(term, this.of(mergedInto)) ?? this.of(mergedInto);
    const newFile = newTermFiles?.get(term);
    if (newFile !== undefined) return this.after.items().get(newFile);
    const byFile = term.isBorrowed ? undefined : this.#byFile(term);
    return byFile ?? inLanguageOf(term, this.of(term.original)) ?? this.#byPlace(term);
  }

  /** A term with no file is known by its place in the tree, or by its slug alone if that has turned up in a new place. */
  #byPlace(term: TermNode): TermNode | undefined {
    const planned = this.after.termsByKey().get(this.change.termKeys?.get(term) ?? termKeyOf(term));
    if (planned) return planned;
    const [only, other] = this.#termsBySlug().get(slugKeyOf(term)) ?? [];
    return !only || other || only.entry || this.before.termsByKey().has(termKeyOf(only)) ? undefined : only;
  }
}
