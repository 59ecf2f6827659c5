import { DEFAULT_WORDS } from "../../interface/words.js";
import type { Taxonomy } from "../../sources/config/config.js";
import type { TermEntry } from "../../sources/content/entry.js";
import { ancestorsOf, Item } from "./item.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";

/** A resolved term of a taxonomy. A term has an `entry` only if a file describes it. */
export class TermNode extends Item {
  parent: TermNode | undefined;
  /** The default language's term that this term translates. Undefined in the default language. */
  original: TermNode | undefined;
  readonly childTerms: TermNode[] = [];
  /** The posts assigned directly to this term, newest first. */
  readonly ownPosts: PostNode[] = [];
  /** The posts of this term and of its descendants, without duplicates. */
  readonly allPosts: PostNode[] = [];
  /** The posts of `allPosts` that the term's archive lists: public posts of the taxonomy's `archiveTypes`. */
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

  /** True if the term has no file in its own language and falls back to its original's file. */
  get isBorrowed(): boolean {
    return this.entry !== undefined && this.entry.source === this.original?.entry?.source;
  }

  get count(): number {
    return this.listedPosts.length;
  }

  /** The slugs of the term and its ancestors: `fiction/crime`. */
  get slugPath(): string {
    return this.parent ? `${this.parent.slugPath}/${this.slug}` : this.slug;
  }

  /** The text that replaces the taxonomy's tag, such as `%category%`, in a permalink. */
  get urlPart(): string {
    return this.#taxonomy.nestedUrls ? this.slugPath : this.slug;
  }

  isWithin(other: TermNode): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }
}

/** A term's name, or its slug if a sibling has the same name. */
function stepFor(term: TermNode): string {
  // "Uncategorized" is shown in the site's language, but is looked up by its built-in name.
  if (!term.entry && term.slug === "uncategorized") return DEFAULT_WORDS.uncategorized;
  const namesakes = term.entry ? term.site.vocabularies.get(term.taxonomy)?.find(term.name) : undefined;
  return namesakes?.some((other) => other !== term && other.parent === term.parent) ? term.slug : term.name;
}

/**
 * The text that refers to a term in front matter: `Crime`, or the path `Fiction > Crime`. The path is needed if the
 * name is ambiguous, or if the term has no file, because then only such a path gives the term its parent.
 */
export function termNameOf(term: TermNode): string {
  const isPlain = term.entry && term.site.vocabularies.get(term.taxonomy)?.find(term.name).length === 1;
  return isPlain ? term.name : [...term.ancestors, term].map(stepFor).join(" > ");
}
