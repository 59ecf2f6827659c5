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

/** Every name that posts give a term, each once. */
class Mentions {
  readonly #byTaxonomy = new Map<Taxonomy, Map<string, TermMention>>();

  constructor(private readonly taxonomies: readonly Taxonomy[]) {}

  of(taxonomy: Taxonomy): Map<string, TermMention> {
    return remember(this.#byTaxonomy, taxonomy, () => new Map());
  }

  /** The names that a post gives, then those that it inherits, or else a taxonomy's default. */
  inPost(post: PostNode): TermMention[] {
    const { inherit, taxonomies: attached } = post.definition;
    const found: TermMention[] = [];
    const holders = inherit.length > 0 ? [post, ...post.ancestors.reverse()] : [post];
    for (const holder of holders) {
      for (const { taxonomy, key, names, isTaken = false } of holder.entry.terms) {
        if (holder !== post && !inherit.includes(taxonomy.name)) continue;
        const own = post.site.config.taxonomies[taxonomy.name] as Taxonomy;
        for (const name of names)
          found.push(this.#note(own, name, holder, key, isTaken || holder.site !== post.site));
      }
    }
    for (const taxonomy of this.taxonomies) {
      if (!taxonomy.defaultTerm || found.some((mention) => mention.taxonomy === taxonomy)) continue;
      // WordPress files only blog posts under "Uncategorized".
      const takesDefault =
        taxonomy.name === "category" ? post.type === "post" : attached.includes(taxonomy.name);
      if (takesDefault) found.push(this.#note(taxonomy, taxonomy.defaultTerm, post, taxonomy.name));
    }
    return found;
  }

  #note(
    taxonomy: Taxonomy,
    name: string,
    holder: PostNode,
    key: string,
    isInDefaultLanguage = false,
  ): TermMention {
    // One word may mean two things in two languages. No name starts with a space.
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

function isStockName({ name, original }: TermNode): boolean {
  return name === DEFAULT_WORDS.uncategorized || name === original?.site.config.words.uncategorized;
}

function file(post: PostNode, term: TermNode): void {
  const isListed = post.definition.public && term.definition.archiveTypes.includes(post.type);
  post.filedUnder.push(term);
  term.ownPosts.push(post);
  // Posts come in order, so one that is already counted is the last.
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
 * Makes each taxonomy's terms and files the posts under them. A term is spelled as in the first file that names
 * it, so `inFileOrder` holds the site's posts in that order.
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
  // Its slug stays, so that a site's URLs do not depend on Typecase's words.
  for (const term of site.vocabularies.get("category")?.find(DEFAULT_WORDS.uncategorized) ?? [])
    if (!term.entry && term.slug === "uncategorized" && isStockName(term))
      term.name = site.config.words.uncategorized;
  for (const post of site.posts) {
    for (const { term } of byRank[post.rank - firstRank] ?? [])
      if (term && !post.filedUnder.includes(term)) file(post, term);
  }
}
