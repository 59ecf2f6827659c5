import { groupBy } from "../collections.js";
import type { Taxonomy } from "../config/config.js";
import type { TermEntry } from "../content/entry.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import type { TermNode } from "./term.js";
import { type Mention, Vocabulary } from "./vocabulary.js";

/** The names that a post gives, then those that it inherits, or else the default. */
function namesOf(
  post: PostNode,
  taxonomy: Taxonomy,
  note: (name: string, holder: PostNode, key: string) => void,
): void {
  const inherits = post.definition.inherit.includes(taxonomy.name);
  let hasAny = false;
  for (let holder: PostNode | undefined = post; holder; holder = inherits ? holder.parent : undefined) {
    for (const written of holder.entry.terms) {
      if (written.taxonomy !== taxonomy) continue;
      hasAny = true;
      for (const name of written.names) note(name, holder, written.key);
    }
  }
  // WordPress files only blog posts under "Uncategorized".
  const takesDefault = taxonomy.name !== "category" || post.type === "post";
  if (!hasAny && takesDefault && taxonomy.defaultTerm) note(taxonomy.defaultTerm, post, taxonomy.name);
}

function file(post: PostNode, terms: readonly TermNode[], isListed: boolean): void {
  for (const term of terms) {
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
  const described = groupBy(entries, (entry) => entry.taxonomy);
  for (const taxonomy of Object.values(site.config.taxonomies)) {
    const isAttached = (post: PostNode): boolean => taxonomy.postTypes.includes(post.type);
    const mentions = new Map<string, Mention>();
    const mention = (name: string, holder: PostNode, key: string): void => {
      if (!mentions.has(name)) mentions.set(name, () => holder.entry.source.placeOfKey(key));
    };
    for (const post of inFileOrder) if (isAttached(post)) namesOf(post, taxonomy, mention);

    const vocabulary = new Vocabulary(site, taxonomy, problems);
    vocabulary.define(described.get(taxonomy) ?? [], mentions);
    site.vocabularies.set(taxonomy.name, vocabulary);
    if (mentions.size === 0) continue;

    for (const post of site.posts.filter(isAttached)) {
      const terms: TermNode[] = [];
      namesOf(post, taxonomy, (name) => {
        const term = vocabulary.mentioned(name);
        if (!terms.includes(term)) terms.push(term);
      });
      post.filedUnder.set(taxonomy.name, terms);
      file(post, terms, post.definition.public && taxonomy.archiveTypes.includes(post.type));
    }
  }
}
