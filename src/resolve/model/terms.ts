import { DEFAULT_WORDS } from "../../interface/words.js";
import type { Taxonomy } from "../../sources/config/config.js";
import type { TermEntry } from "../../sources/content/entry.js";
import { groupBy, remember } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import type { TermNode } from "./term.js";
import { TranslatedVocabulary } from "./translated-vocabulary.js";
import { type TermMention, Vocabulary } from "./vocabulary.js";

/** Collects the distinct term names that posts use, by taxonomy. */
class Mentions {
  readonly #byTaxonomy = new Map<Taxonomy, Map<string, TermMention>>();

  constructor(private readonly taxonomies: readonly Taxonomy[]) {}

  of(taxonomy: Taxonomy): Map<string, TermMention> {
    return remember(this.#byTaxonomy, taxonomy, () => new Map());
  }

  /**
   * A post's own term names, then the ones it inherits from ancestors. A taxonomy with neither adds its default
   * term.
   */
  inPost(post: PostNode): TermMention[] {
    const { inherit, taxonomies: attached } = post.definition;
    const found: TermMention[] = [];
    const holders = inherit.length > 0 ? [post, ...post.ancestors.reverse()] : [post];
    for (const holder of holders) {
      for (const { taxonomy, key, names, isTaken = false } of holder.entry.terms) {
        if (holder !== post && !inherit.includes(taxonomy.name)) continue;
        const own = post.site.config.taxonomies[taxonomy.name] as Taxonomy;
        for (const name of names)
          found.push(this.#record(own, name, holder, key, isTaken || holder.site !== post.site));
      }
    }
    for (const taxonomy of this.taxonomies) {
      if (!taxonomy.defaultTerm || found.some((mention) => mention.taxonomy === taxonomy)) continue;
      // WordPress files only blog posts under "Uncategorized".
      const takesDefault =
        taxonomy.name === "category" ? post.type === "post" : attached.includes(taxonomy.name);
      if (takesDefault) found.push(this.#record(taxonomy, taxonomy.defaultTerm, post, taxonomy.name));
    }
    return found;
  }

  #record(
    taxonomy: Taxonomy,
    name: string,
    holder: PostNode,
    key: string,
    isInDefaultLanguage = false,
  ): TermMention {
    // A word can name different terms in two languages, so inherited names get their own key. The leading space is
    // safe, because no real name starts with one.
    const id = isInDefaultLanguage ? ` ${name}` : name;
    const known = this.#byTaxonomy.get(taxonomy)?.get(id);
    if (known) return known;
    const mention: TermMention = {
      taxonomy,
      name,
      isInDefaultLanguage,
      term: undefined,
      place: () => holder.entry.source.placeOfKey(key),
    };
    this.of(taxonomy).set(id, mention);
    return mention;
  }
}

/** Whether a term still has the built-in name for "Uncategorized". */
function hasBuiltInName({ name, original }: TermNode): boolean {
  return name === DEFAULT_WORDS.uncategorized || name === original?.site.config.words.uncategorized;
}

/** Assigns a post to a term, and counts it in each of the term's ancestors. */
function assignTerm(post: PostNode, term: TermNode): void {
  const isListed = post.definition.public && term.definition.archiveTypes.includes(post.type);
  post.filedUnder.push(term);
  term.ownPosts.push(post);
  // Posts are assigned one at a time, so an ancestor that already has this post has it last.
  for (
    let above: TermNode | undefined = term;
    above && above.allPosts.at(-1) !== post;
    above = above.parent
  ) {
    above.allPosts.push(post);
    if (isListed) above.listedPosts.push(post);
  }
}

/**
 * Creates each taxonomy's terms and assigns posts to them. A term takes its spelling from the first file that names
 * it, so `inFileOrder` must hold the site's posts in file order.
 */
export function resolveTerms(
  site: SiteModel,
  inFileOrder: readonly PostNode[],
  entries: readonly TermEntry[],
  problems: Problems,
): void {
  const taxonomies = Object.values(site.config.taxonomies);
  const mentions = new Mentions(taxonomies);
  const firstRank = site.posts[0]?.rank ?? 0;
  const byRank = new Array<TermMention[]>(inFileOrder.length);
  for (const post of inFileOrder) byRank[post.rank - firstRank] = mentions.inPost(post);

  const described = groupBy(entries, (entry) => entry.taxonomy);
  for (const taxonomy of taxonomies) {
    const vocabulary = new (site.isDefault ? Vocabulary : TranslatedVocabulary)(site, taxonomy, problems);
    vocabulary.define(described.get(taxonomy) ?? [], [...mentions.of(taxonomy).values()]);
    site.vocabularies.set(taxonomy.name, vocabulary);
  }
  // Translate the name of "Uncategorized" but keep its slug, so that URLs do not depend on Typecase's built-in
  // words.
  for (const term of site.vocabularies.get("category")?.find(DEFAULT_WORDS.uncategorized) ?? [])
    if (!term.entry && term.slug === "uncategorized" && hasBuiltInName(term))
      term.name = site.config.words.uncategorized;
  for (const post of site.posts) {
    for (const { term } of byRank[post.rank - firstRank] ?? [])
      if (term && !post.filedUnder.includes(term)) assignTerm(post, term);
  }
}
