import type { Taxonomy } from "../../sources/config/config.js";
import type { TermEntry } from "../../sources/content/entry.js";
import { ancestorsOf, Item } from "./item.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";

export class TermNode extends Item {
  parent: TermNode | undefined;
  /** The same term in the default language, where this is in another. */
  original: TermNode | undefined;
  readonly childTerms: TermNode[] = [];
  /** Posts filed under this very term, newest first. */
  readonly ownPosts: PostNode[] = [];
  /** With its descendants' posts, each once. */
  readonly allPosts: PostNode[] = [];
  /** Those of `allPosts` that its archive shows. */
  readonly listedPosts: PostNode[] = [];
  readonly #taxonomy: Taxonomy;

  constructor(
    site: SiteModel,
    taxonomy: Taxonomy,
    public name: string,
    public slug: string,
    readonly entry: TermEntry | undefined,
  ) {
    super(site);
    this.#taxonomy = taxonomy;
  }

  get definition(): Taxonomy {
    return this.#taxonomy;
  }

  override get writtenFields(): Readonly<Record<string, unknown>> {
    return this.entry?.fields ?? this.site.defaultFields(this.#taxonomy);
  }

  get taxonomy(): string {
    return this.#taxonomy.name;
  }

  get title(): string {
    return this.name;
  }

  get ancestors(): TermNode[] {
    return ancestorsOf<TermNode>(this);
  }

  get children(): readonly TermNode[] {
    return this.site.orders.sortedTerms(this.childTerms);
  }

  get translations(): TermNode[] {
    return this.site.translations
      .ofTerm(this)
      .filter((translation) => translation !== this && translation.allPosts.length > 0);
  }

  /** It has no file in its own language, and shows that of its original. */
  get isBorrowed(): boolean {
    return this.entry !== undefined && this.entry.source === this.original?.entry?.source;
  }

  get count(): number {
    return this.listedPosts.length;
  }

  /** Its slug after those of its ancestors. */
  get slugPath(): string {
    return this.parent ? `${this.parent.slugPath}/${this.slug}` : this.slug;
  }

  /** What fills its taxonomy's permalink tag. */
  get urlPart(): string {
    return this.#taxonomy.nestedUrls ? this.slugPath : this.slug;
  }

  isWithin(other: TermNode): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }
}

/** How a post names a term. One with no file is under its parent only as long as some post says so. */
export function termNameOf(term: TermNode): string {
  const isPlain = term.entry && term.site.vocabularies.get(term.taxonomy)?.find(term.name).length === 1;
  return isPlain ? term.name : [...term.ancestors, term].join(" > ");
}
