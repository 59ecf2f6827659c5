import type { Entry } from "../../sources/content/entry.js";
import { lazy, toList, unique } from "../../support/collections.js";
import type { Problem } from "../../support/diagnostics/diagnostic.js";
import type { Item } from "./item.js";
import type { SiteModel } from "./site.js";
import { TermNode } from "./term.js";

/** What a build leaves out because a file says so, and what the site would be without those statements. */
export class Unpublished {
  /**
   * For each entry that is left out, the entry whose front matter is the cause: the entry itself, an ancestor, or
   * a translation's original.
   */
  readonly causes = new Map<Entry, Entry>();
  /** Problems that unpublished entries cause. `Plan` reports them, once it knows whether those were withdrawn. */
  readonly problems: { problem: Problem; causes: readonly Entry[]; isError?: boolean }[] = [];
  readonly #whole: () => SiteModel;

  constructor(resolveWhole: () => SiteModel) {
    this.#whole = lazy(resolveWhole);
  }

  /**
   * The site as it would be if everything were published, or undefined if everything is. Never render it. It only
   * tells which terms and URLs are missing because of unpublished files, and is resolved on first use.
   */
  get whole(): SiteModel | undefined {
    return this.causes.size > 0 ? this.#whole() : undefined;
  }

  /** The entries that keep an item off the site. For a term, those are its file, its descendants' and its posts'. */
  causesOf(item: Item): Entry[] {
    const own = [...toList(item.entry && this.causes.get(item.entry))];
    if (!(item instanceof TermNode)) return own;
    return unique([...own, ...[...item.childTerms, ...item.ownPosts].flatMap((each) => this.causesOf(each))]);
  }

  /** The entries that keep a term's parent off the site. Empty if the parent would be missing in any case. */
  causesOfMissingParent({ entry }: TermNode): Entry[] {
    const terms = this.whole?.editions.flatMap((edition) => edition.terms) ?? [];
    const parent = terms.find((term) => term.entry?.source === entry?.source)?.parent;
    return parent ? this.causesOf(parent) : [];
  }
}
