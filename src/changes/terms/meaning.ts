import type { SiteModel } from "../../resolve/model/site.js";
import type { TermNode } from "../../resolve/model/term.js";

/** What a term's name, as a file writes it, means in a resolved site. */
export interface Meaning {
  /** The deepest term that the name reaches. It may belong to the default language. */
  readonly term: TermNode | undefined;
  /** The steps below `term` that name no term: `["Docks"]` for `Town > Docks`, if the site has only Town. */
  readonly rest: readonly string[];
  /** How many terms match. A post means the topmost of several, but a `parent` or a menu must match only one. */
  readonly matches: number;
}

/** The term that stands for a term and all its translations. */
export const mainTermOf = (term: TermNode): TermNode => term.original ?? term;

/** A key that finds a term in any model of the same files: `en category town/harbour`. */
export function termKey(language: string, taxonomy: string, slugPath: string): string {
  return `${language} ${taxonomy} ${slugPath}`;
}

export function termKeyOf({ site, taxonomy, slugPath }: TermNode): string {
  return termKey(site.config.language, taxonomy, slugPath);
}

/** The existing term that a name means, if there is one. `Harbour` means the topmost term of that name. */
export function termNamed(site: SiteModel, taxonomy: string, written: string): TermNode | undefined {
  const { term, rest } = meaningOf(site, taxonomy, written);
  return rest.length === 0 ? term : undefined;
}

/** Looks a name up as the build does, but creates no term. */
export function meaningOf(site: SiteModel, taxonomy: string, written: string): Meaning {
  const isNested = site.config.taxonomies[taxonomy]?.hierarchical;
  const steps = isNested ? written.split(/\s*>\s*/).filter(Boolean) : [written];
  for (let length = steps.length; length > 0; length--) {
    const name = steps.slice(0, length).join(" > ");
    // As in `TranslatedVocabulary`, a path is tried in the default language first, and a single name there last.
    const editions = length > 1 ? [site.editions[0], site] : [site, site.editions[0]];
    const found = editions
      .map((edition) => edition?.vocabularies.get(taxonomy)?.find(name) ?? [])
      .find((terms) => terms.length > 0);
    if (!found) continue;
    const term = found.length === 1 ? found[0] : found.find((each) => each.ancestors.length === length - 1);
    return { term, rest: steps.slice(length), matches: found.length };
  }
  return { term: undefined, rest: steps, matches: 0 };
}
