import type { Taxonomy } from "../../sources/config/config.js";
import type { TermEntry } from "../../sources/content/entry.js";
import { isSourceName } from "../../sources/content/file-names.js";
import { termSlugOf } from "../../sources/content/slugify.js";
import { append, lazy, remember, toList } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { didYouMean, listOf, Suggester, suggest } from "../../support/diagnostics/suggest.js";
import { LIMITS } from "../../support/limits.js";
import { cutBadChains } from "./cycles.js";
import { referencedFile } from "./post-finder.js";
import type { SiteModel } from "./site.js";
import { TermNode } from "./term.js";

/** A term's name as posts write it in front matter, such as `Crime` or `Fiction > Crime`. */
export interface TermMention {
  readonly taxonomy: Taxonomy;
  readonly name: string;
  /** True if a translation inherited the name from a file in the default language. */
  readonly isInDefaultLanguage?: boolean;
  /** The term that the name resolves to. Set by `Vocabulary.define`. */
  term: TermNode | undefined;
  /** Where the name is first used. This is a function so that the line is computed only when a message needs it. */
  place(): Place;
}

const foldCase = (name: string): string => name.toLowerCase();
const termParentPlace = (term: TermNode): Place => term.entry?.source.placeOfKey("parent") ?? {};

/** A sign that makes another name of a word, as in `.NET`, `A*` and `18+`. The one in `Yahoo!` does not. */
const MEANINGFUL_SIGN = /^[.@+\p{Sc}-]|[*%°+#\p{Sc}-]$/u;

/**
 * Whether `name` is another way to write the term's name: they differ only in case, or one is clearly the other's
 * slug.
 */
function isSpellingOf(name: string, term: TermNode): boolean {
  if (foldCase(term.name) === foldCase(name) || (term.entry && foldCase(name) === term.slug)) return true;
  if (name !== term.slug && term.name !== term.slug) return false;
  // Dropping an accent can give another word (`año`, `ano`), so that is no match. A hyphenated form such as
  // `ano-nuevo` is clearly a slug, and matches.
  const spelled = name === term.slug ? term.name : name;
  if (MEANINGFUL_SIGN.test(spelled) && !term.slug.includes("-")) return false;
  const lettersOf = (text: string): string => foldCase(text).replace(/[^\p{L}\p{M}\p{N}]/gu, "");
  return lettersOf(spelled) === lettersOf(term.slug) || (term.slug.includes("-") && !spelled.includes("-"));
}

/** The terms of one taxonomy: terms that have a file, and terms that exist only because posts name them. */
export class Vocabulary {
  readonly terms: TermNode[] = [];
  readonly #bySlug = new Map<string, TermNode[]>();
  readonly #byName = new Map<string, TermNode[]>();
  readonly #byFile = new Map<string, TermNode>();
  readonly #suggester = new Suggester();
  readonly #namesInUse = lazy(() => this.terms.map(({ name }) => name));
  readonly #found = new Map<string, readonly TermNode[]>();

  constructor(
    protected readonly site: SiteModel,
    readonly taxonomy: Taxonomy,
    private readonly problems: Problems,
  ) {}

  /**
   * Creates every term. Longer paths are handled first, so that `Crime` means `Fiction > Crime` whichever file
   * comes first.
   */
  define(entries: readonly TermEntry[], mentions: readonly TermMention[]): void {
    const described = this.createFromFiles(entries);
    const waiting = described.filter((term) => !this.#linkParent(term));
    const paths = mentions.map((mention) => ({ mention, steps: this.#splitPath(mention.name) }));
    for (const { steps, mention } of paths.sort((a, b) => b.steps.length - a.steps.length))
      mention.term = this.termFor(steps, mention);
    for (const term of waiting) if (!this.#linkParent(term)) this.#reportParent(term);
    cutBadChains(this.terms, termParentPlace, this.problems);
    for (const term of this.terms) term.parent?.childTerms.push(term);
    this.#resolveSlugClashes();
  }

  /** The terms that match a slug, a name, or a path such as `fiction/crime` or `Fiction > Crime`. */
  find(text: string): readonly TermNode[] {
    return remember(this.#found, text, () => this.#search(text));
  }

  /** The term that a file describes. `name` is the file's path within `content/`. */
  inFile(name: string): TermNode | undefined {
    return this.#byFile.get(name);
  }

  /** Finds the term that a field's value names, or creates it. The field's post is not assigned to the term. */
  namedInField(name: string, place: () => Place): TermNode {
    const before = this.terms.length;
    const term = this.#findOrMake(name, place);
    for (const added of this.terms.slice(before)) added.parent?.childTerms.push(added);
    return term;
  }

  protected createFromFiles(entries: readonly TermEntry[]): TermNode[] {
    return entries.map((entry) => this.create(entry.title, entry.slug, entry));
  }

  #findOrMake(name: string, place: () => Place): TermNode {
    const [known, other] = this.#search(name);
    if (known && !other) return known;
    const meant = known ? undefined : this.#suggester.closest(name, this.#namesInUse());
    if (meant && !/\d/.test(name)) {
      const message = `"${name}" is a new term of "${this.taxonomy.name}", but is close to one that the site has.`;
      this.problems.warn({
        code: "new-term",
        ...place(),
        message,
        hint: `${didYouMean(meant)} If not, give it a term file.`,
      });
    }
    return this.termFor(this.#splitPath(name), { taxonomy: this.taxonomy, name, term: undefined, place });
  }

  #search(text: string): readonly TermNode[] {
    const whole = this.lookUp(text);
    const [first = "", ...rest] = text.split(/\s*[>/]\s*/).filter(Boolean);
    if (rest.length === 0 || whole.some(({ name }) => foldCase(name) === foldCase(text))) return whole;
    const down = rest.reduce(
      (above, step) => this.lookUp(step).filter(({ parent }) => parent && above.includes(parent)),
      this.lookUp(first),
    );
    return down.length > 0 ? down : whole;
  }

  protected lookUp(text: string): readonly TermNode[] {
    return (
      this.#bySlug.get(text) ?? this.#byName.get(foldCase(text)) ?? this.#bySlug.get(termSlugOf(text)) ?? []
    );
  }

  #splitPath(name: string): string[] {
    const steps = this.taxonomy.hierarchical ? name.split(/\s*>\s*/).filter(Boolean) : [];
    return steps.length > 0 ? steps.slice(0, LIMITS.parentDepth + 2) : [name];
  }

  protected create(name: string, slug: string, entry?: TermEntry): TermNode {
    const term = new TermNode(this.site, this.taxonomy, name, slug, entry);
    this.terms.push(term);
    if (entry) this.#byFile.set(entry.name, term);
    append(this.#bySlug, slug, term);
    append(this.#byName, foldCase(name), term);
    return term;
  }

  /** Finds or creates each term along a path such as `["Fiction", "Crime"]`, and returns the last. */
  protected termFor(steps: readonly string[], mention: TermMention): TermNode {
    let above: TermNode | undefined;
    for (const name of steps) {
      const known = above ? this.#childNamed(name, above) : this.#pick(name, mention);
      const term = known ?? this.create(name, termSlugOf(name));
      term.parent ??= above;
      this.#warnOfMerge(name, term, mention);
      above = term;
    }
    return above as TermNode;
  }

  /**
   * Finds a child of `parent` by name. A term with no parent yet also matches, so that a post's path can give it
   * one.
   */
  #childNamed(name: string, parent: TermNode): TermNode | undefined {
    const candidates = this.lookUp(name);
    return (
      candidates.find((term) => term.parent === parent) ??
      candidates.find((term) => !term.parent && parent.slug !== term.slug && !this.#isAbove(term, parent))
    );
  }

  #isAbove(term: TermNode, other: TermNode): boolean {
    let above: TermNode | undefined = other;
    for (let depth = 0; above && depth <= LIMITS.parentDepth; depth++, above = above.parent) {
      if (above === term) return true;
    }
    return false;
  }

  #pick(name: string, mention: TermMention): TermNode | undefined {
    const candidates = this.lookUp(name);
    const root = candidates.find((term) => !term.parent);
    if (root || candidates.length < 2) return root ?? candidates[0];
    const paths = candidates.map((term) => `"${term.parent?.name} > ${term.name}"`);
    const message = `"${name}" matches several terms of "${this.taxonomy.name}".`;
    this.problems.error({
      code: "ambiguous-term",
      ...mention.place(),
      message,
      hint: `Write ${listOf(paths, "or")}.`,
    });
    return candidates[0];
  }

  #warnOfMerge(name: string, term: TermNode, mention: TermMention): void {
    if (isSpellingOf(name, term) || (term.original && isSpellingOf(name, term.original))) return;
    this.problems.warn({
      code: "merged-terms",
      ...mention.place(),
      message: `"${name}" and "${term.name}" both have the slug "${term.slug}", so they are one term.`,
      hint: "Spell them alike, or give one a term file with a slug of its own.",
    });
  }

  #parentCandidates({ entry }: TermNode): readonly TermNode[] {
    const reference = entry?.parent ?? "";
    const name = referencedFile(reference, entry?.name);
    const matches = isSourceName(reference) ? toList(this.inFile(name)) : this.#search(reference);
    return matches.filter((term) => term.entry !== entry);
  }

  /** Sets the parent that a term's file names. Returns false if that name does not match exactly one term. */
  #linkParent(term: TermNode): boolean {
    if (term.entry?.parent === undefined) return true;
    const candidates = this.taxonomy.hierarchical ? this.#parentCandidates(term) : [];
    if (candidates.length === 1) term.parent = candidates[0];
    return candidates.length === 1;
  }

  #reportParent(term: TermNode): void {
    const { name, hierarchical } = this.taxonomy;
    const reference = term.entry?.parent ?? "";
    const place = termParentPlace(term);
    if (!hierarchical) {
      const message = `The taxonomy "${name}" is not hierarchical, so the parent "${reference}" is ignored.`;
      const hint = `Add hierarchical: true to taxonomies.${name} in the config.`;
      this.problems.warn({ code: "flat-parent", ...place, message, hint });
      return;
    }
    const isAmbiguous = this.#parentCandidates(term).length > 1;
    const message = `The parent "${reference}" matches ${isAmbiguous ? "several terms" : "no published term"} of "${name}".`;
    const hint = isAmbiguous
      ? "Write its path, such as fiction/crime."
      : suggest(
          reference,
          [...this.#bySlug.keys()].filter((slug) => slug !== term.slug),
        );
    const problem = { code: "parent", ...place, message, hint };
    // If the parent was withdrawn, the term stays on the site, at the top level.
    const { unpublished } = this.site;
    const causes = isAmbiguous ? [] : unpublished.causesOfMissingParent(term);
    if (causes.length > 0) unpublished.problems.push({ problem, causes, isError: true });
    else this.problems.error(problem);
  }

  /**
   * Handles terms that share a slug. If URLs do not nest, the parent's slug is appended as in WordPress:
   * `crime-fiction`. Two files for the same term are an error.
   */
  #resolveSlugClashes(): void {
    for (const sameSlug of [...this.#bySlug.values()].filter((terms) => terms.length > 1)) {
      const keeper =
        sameSlug.find((term) => term.entry) ?? sameSlug.find((term) => !term.parent) ?? sameSlug[0];
      for (const term of sameSlug) {
        const rival = sameSlug.find((other) => other.parent === term.parent);
        if (term.entry && rival?.entry && rival !== term) {
          const message = `This describes the same term, "${term.slug}", as ${rival.entry.source.file}.`;
          const hint = "Merge the files, or give one another slug.";
          this.problems.error({ code: "same-term", ...term.entry.source.placeOfKey("slug"), message, hint });
        } else if (term !== keeper && term.parent && !term.entry && !this.taxonomy.nestedUrls) {
          term.slug = `${term.slug}-${term.parent.slug}`;
          append(this.#bySlug, term.slug, term);
        }
      }
    }
  }
}
