import type { Item } from "../resolve/model/item.js";
import { TermNode } from "../resolve/model/term.js";
import { groupBy, lazy, remember } from "../support/collections.js";
import type { Change } from "./plan.js";
import type { SiteIndex } from "./site-index.js";

const slugKeyOf = ({ site, taxonomy, slug }: TermNode): string =>
  `${site.config.language} ${taxonomy} ${slug}`;

/** Finds, for a post or a term of the site before a change, the one that it has become after the change. */
export class Successors {
  readonly #known = new Map<Item, Item | undefined>();
  readonly #termsBySlug = lazy(() => groupBy(this.after.terms, slugKeyOf));

  constructor(
    readonly before: SiteIndex,
    readonly after: SiteIndex,
    private readonly change: Change,
  ) {}

  /** A file's name after the change. */
  renamed(name: string): string {
    return this.change.renames?.get(name) ?? name;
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
    const mergedInto = this.change.merges?.get(term);
    if (mergedInto) return this.of(mergedInto);
    const newFile = this.change.newTermFiles?.get(term);
    if (newFile !== undefined) return this.after.items().get(newFile);
    const byFile = term.isBorrowed ? undefined : this.#byFile(term);
    return byFile ?? this.#byOriginal(term) ?? this.#bySlug(term);
  }

  /** A term of another language follows its original. */
  #byOriginal({ original, site }: TermNode): TermNode | undefined {
    const successor = this.of(original);
    if (!(successor instanceof TermNode)) return undefined;
    const { language } = site.config;
    return successor.site.translations
      .ofTerm(successor)
      .find((each) => each.site.config.language === language);
  }

  /** A term with no file is known by its slug and its parent, or by its slug alone if it has another parent now. */
  #bySlug(term: TermNode): TermNode | undefined {
    const namesakes = this.#termsBySlug().get(slugKeyOf(term)) ?? [];
    const parent = this.of(term.parent);
    const [only, other] = namesakes;
    return namesakes.find((each) => each.parent === parent) ?? (other || only?.entry ? undefined : only);
  }
}
