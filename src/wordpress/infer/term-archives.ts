import { ancestorsOf } from "../../resolve/model/item.js";
import { Structure } from "../../sources/config/structure.js";
import { groupBy, unique } from "../../support/collections.js";
import { under, withoutRoot } from "../../support/urls.js";
import type { Claims } from "../claims.js";
import type { NewTaxonomy, NewTerm, NewType } from "../new-content.js";
import type { Notes } from "../notes.js";
import { SHOP_TAXONOMIES } from "../plugins/woocommerce.js";
import { asRewrite } from "./permalinks.js";
import { termUrlPart } from "./structures.js";

/**
 * What one term's URL suggests for its whole taxonomy: the base before the slug, and whether parents appear.
 */
interface Vote {
  readonly base: string;
  readonly nests: boolean;
}

function voteOf(term: NewTerm, path: string): Vote {
  const whole = `/${[...ancestorsOf(term), term].map(({ slug }) => slug).join("/")}/`;
  const nests = path.endsWith(whole);
  return {
    base: path.slice(0, 1 - (nests ? whole : `/${term.slug}/`).length),
    nests: nests && term.parent !== undefined,
  };
}

interface Evidence {
  readonly types: readonly NewType[];
  /** The paths that menus and bodies link to, without their language prefix. */
  readonly linkedPaths: readonly string[];
}

/**
 * Decides each taxonomy's URL base: from the live site if possible, else from links, else WordPress's
 * default.
 */
export class TermArchives {
  readonly #front: string;

  constructor(
    private readonly evidence: Evidence,
    private readonly paths: Claims,
    private readonly notes: Notes,
  ) {
    this.#front = new Structure(evidence.types[0]?.structure ?? "/").front;
  }

  place(taxonomies: readonly NewTaxonomy[]): void {
    const usualBases = taxonomies.map((taxonomy) => this.#usualBase(taxonomy));
    for (const taxonomy of taxonomies) {
      const { name, options, terms } = taxonomy;
      const usual = this.#usualBase(taxonomy);
      taxonomy.base = usual;
      if (options.public === false) continue;
      const served = this.#servedVotes(taxonomy);
      const others = usualBases.filter((base) => base !== usual);
      const seen = this.#chooseBase(taxonomy, served.length > 0 ? served : this.#linkVotes(taxonomy, others));
      taxonomy.base = seen ?? usual;
      this.#setRewriteOptions(taxonomy);
      const listed = [...terms.values()].filter(({ count }) => count > 0);
      if (listed.length > 0 && served.length === 0)
        this.notes.assume(
          `The archives of "${name}" are under ${taxonomy.base}, ${seen ? "as links show" : "the default"}.`,
        );
      for (const term of listed) this.#claim(term);
    }
  }

  #usualBase({ name, oldName }: NewTaxonomy): string {
    return SHOP_TAXONOMIES.get(oldName)?.base ?? `${this.#front}${name}/`;
  }

  #setRewriteOptions({ name, options, base, nestsUrls }: NewTaxonomy): void {
    const nesting = nestsUrls && name !== "category" && { hierarchical: true };
    // SEO plugins can remove the base, as in `/news/` for `/category/news/`. That needs `permalink`, not
    // `rewrite`.
    const rewrite = { ...(base !== "/" && asRewrite(base, name, this.#front)), ...nesting };
    if (base === "/") options.permalink = `/%${name}%/`;
    if (Object.keys(rewrite).length > 0) options.rewrite = rewrite;
  }

  #servedVotes({ terms }: NewTaxonomy): Vote[] {
    return [...terms.values()].flatMap((term) =>
      term.servedPath?.endsWith(`/${term.slug}/`)
        ? voteOf(term, withoutRoot(term.language.root, term.servedPath))
        : [],
    );
  }

  #linkVotes(taxonomy: NewTaxonomy, othersBases: readonly string[]): Vote[] {
    const typeBases = this.evidence.types.map(({ structure }) => new Structure(structure).front);
    return this.evidence.linkedPaths.flatMap((path) => {
      const term = taxonomy.terms.get(path.split("/").at(-2) ?? "");
      if (!term || term.count === 0 || othersBases.some((base) => path.startsWith(base))) return [];
      const vote = voteOf(term, path);
      // A path with a post type's base, no base or a number is more likely a dead link to a post with this
      // slug.
      return !typeBases.includes(vote.base) && vote.base !== "/" && !/\/\d+\//.test(vote.base) ? vote : [];
    });
  }

  /** Picks the taxonomy's base: the default if any path has it, else the commonest. Also sets `nestsUrls`. */
  #chooseBase(taxonomy: NewTaxonomy, votes: readonly Vote[]): string | undefined {
    const byBase = groupBy(votes, ({ base }) => base);
    const best = byBase.get(taxonomy.base) ?? [...byBase.values()].sort((a, b) => b.length - a.length)[0];
    // If posts' permalinks include these terms, nesting them now would change paths that are already
    // assigned.
    const isInStructure = this.evidence.types.some(({ structure }) =>
      structure.includes(`%${taxonomy.name}%`),
    );
    if (best?.some(({ nests }) => nests) && !isInStructure) taxonomy.nestsUrls = true;
    return best?.[0]?.base;
  }

  #claim(term: NewTerm): void {
    const { taxonomy, language, slug, servedPath } = term;
    const usual = under(language.root, `${taxonomy.base}${termUrlPart(term)}/`);
    term.path = unique([servedPath ?? usual, usual]).find((path) => this.paths.claim(path));
    if (term.path === undefined) {
      term.path = this.paths.claimFirst((suffix) =>
        under(language.root, `/${taxonomy.name}/${slug}-archive${suffix}/`),
      );
      this.notes.change("A term's archive was moved, since a page has its URL", term.path);
    }
    if (term.path !== usual) term.permalink = term.path;
  }
}
