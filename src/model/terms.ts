import { groupBy, remember } from "../collections.js";
import type { Taxonomy } from "../config/config.js";
import type { TermEntry } from "../content/entry.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import type { TermNode } from "./term.js";
import { type Mention, Vocabulary } from "./vocabulary.js";

/** Every name that posts give a term, each once. */
class Mentions {
  readonly #byTaxonomy = new Map<Taxonomy, Map<string, Mention>>();

  constructor(private readonly taxonomies: readonly Taxonomy[]) {}

  of(taxonomy: Taxonomy): Map<string, Mention> {
    return remember(this.#byTaxonomy, taxonomy, () => new Map());
  }

  /** The names that a post gives, then those that it inherits, or else a taxonomy's default. */
  inPost(post: PostNode): Mention[] {
    const { inherit, taxonomies: attached } = post.definition;
    const found: Mention[] = [];
    for (
      let holder: PostNode | undefined = post;
      holder;
      holder = inherit.length > 0 ? holder.parent : undefined
    ) {
      for (const { taxonomy, key, names } of holder.entry.terms) {
        if (holder !== post && !inherit.includes(taxonomy.name)) continue;
        for (const name of names) found.push(this.#note(taxonomy, name, holder, key));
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

  #note(taxonomy: Taxonomy, name: string, holder: PostNode, key: string): Mention {
    const known = this.#byTaxonomy.get(taxonomy)?.get(name);
    if (known) return known;
    const mention: Mention = {
      taxonomy,
      name,
      term: undefined,
      place: () => holder.entry.source.placeOfKey(key),
    };
    this.of(taxonomy).set(name, mention);
    return mention;
  }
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
  const byRank = new Array<Mention[]>(inFileOrder.length);
  for (const post of inFileOrder) byRank[post.rank] = mentions.inPost(post);

  const described = groupBy(entries, (entry) => entry.taxonomy);
  for (const taxonomy of taxonomies) {
    const vocabulary = new Vocabulary(site, taxonomy, problems);
    vocabulary.define(described.get(taxonomy) ?? [], [...mentions.of(taxonomy).values()]);
    site.vocabularies.set(taxonomy.name, vocabulary);
  }
  for (const post of site.posts) {
    for (const { term } of byRank[post.rank] ?? [])
      if (term && !post.filedUnder.includes(term)) file(post, term);
  }
}
