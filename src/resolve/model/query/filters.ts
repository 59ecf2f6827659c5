import type { Filter, TermTest } from "../../../interface/query.js";
import { isRecord, toList, unique } from "../../../support/collections.js";
import { UsageError } from "../../../support/diagnostics/diagnostic.js";
import { suggest } from "../../../support/diagnostics/suggest.js";
import { valueReader } from "../orders.js";
import type { PostNode } from "../post.js";
import type { FieldPresenter } from "../presenter.js";
import type { SiteModel } from "../site.js";
import { TermNode } from "../term.js";
import { assertKnownKeys, comparisonTest, postsMeantBy, toComparison } from "./comparisons.js";
import type { KeyUse } from "./keys.js";
import { ValueIndex } from "./value-index.js";

export const FILTER_KEYS = ["type", "parent", "terms", "where", "exclude", "all", "any", "not"];

/** Lists of posts taken from the site's indexes, such as one list for each post type. */
type Lists = readonly (readonly PostNode[])[];

/** A compiled filter. */
export interface Condition {
  readonly test: (post: PostNode) => boolean;
  /**
   * Candidate lists that together contain every matching post. Undefined if no index applies, so all posts must be
   * tested.
   */
  readonly within?: Lists;
}

export function totalLength(lists: Lists): number {
  return lists.reduce((size, list) => size + list.length, 0);
}

function allOf(conditions: readonly Condition[]): Condition {
  const [narrowest] = conditions
    .flatMap(({ within }) => (within ? [within] : []))
    .sort((a, b) => totalLength(a) - totalLength(b));
  return { test: (post) => conditions.every(({ test }) => test(post)), within: narrowest };
}

function anyOf(conditions: readonly Condition[]): Condition {
  const isIndexed = conditions.every(({ within }) => within);
  return {
    test: (post) => conditions.some(({ test }) => test(post)),
    within: isIndexed ? unique(conditions.flatMap(({ within }) => within ?? [])) : undefined,
  };
}

function not({ test }: Condition): Condition {
  return { test: (post) => !test(post) };
}

function sectionEntries(section: unknown, name: string): [string, unknown][] {
  if (section === undefined) return [];
  if (!isRecord(section))
    throw new UsageError(`"${name}" must be an object.`, `Write ${name}: { name: "value" }.`);
  return Object.entries(section).filter(([, value]) => value !== undefined);
}

export interface QueryTools {
  readonly presenter: FieldPresenter;
  /** Called with each key in a query's `where` or `orderBy`, so that unknown keys can be reported. */
  onKey(key: string, use: KeyUse): void;
}

/** Compiles a query's filter into a test, together with the smallest index that contains every match. */
export class FilterCompiler {
  readonly #values: ValueIndex;

  constructor(
    private readonly site: SiteModel,
    private readonly tools: QueryTools,
  ) {
    this.#values = new ValueIndex(site, tools.presenter);
  }

  compile(filter: Filter): Condition {
    if (!isRecord(filter as unknown))
      throw new UsageError("A filter must be an object.", 'Write { type: "post" }.');
    assertKnownKeys(filter, FILTER_KEYS, "query option");
    const { type, parent, terms, where, exclude, all, any } = filter;
    const conditions = [
      ...sectionEntries(terms, "terms").map(([taxonomy, test]) => this.#terms(taxonomy, test)),
      ...sectionEntries(where, "where").map(([key, comparison]) => this.#where(key, comparison)),
      ...toList(all).map((inner) => this.compile(inner)),
    ];
    if (type !== undefined) conditions.unshift(this.#types(toList(type)));
    if (parent !== undefined) conditions.push(this.#parents(parent === null ? [null] : toList(parent)));
    if (toList(any).length > 0) conditions.push(anyOf(toList(any).map((inner) => this.compile(inner))));
    if (filter.not) conditions.push(not(this.compile(filter.not)));
    if (exclude) {
      const excluded = new Set(toList(exclude).flatMap((given) => postsMeantBy(given, this.site)));
      conditions.push({ test: (post) => !excluded.has(post) });
    }
    return allOf(conditions);
  }

  #types(names: readonly string[]): Condition {
    const { postTypes } = this.site.config;
    for (const name of names) {
      if (!postTypes[name])
        throw new UsageError(`Unknown type "${name}".`, suggest(String(name), Object.keys(postTypes)));
    }
    return {
      test: (post) => names.includes(post.type),
      within: unique(names).map((name) => this.site.postsOfType(name)),
    };
  }

  #parents(given: readonly unknown[]): Condition {
    const parents = new Set(
      given.flatMap<PostNode | undefined>((parent) => (parent ? this.#parentsMeantBy(parent) : [undefined])),
    );
    return {
      test: (post) => parents.has(post.parent),
      within: [...parents].map((parent) => this.site.childrenOf(parent)),
    };
  }

  #parentsMeantBy(given: unknown): readonly PostNode[] {
    const found = postsMeantBy(given, this.site);
    if (found.length > 0) return found;
    const search = { reference: String(given), types: Object.keys(this.site.config.postTypes) };
    const { message, hint } = this.site.finder.explain("The parent", search, found);
    throw new UsageError(message, hint);
  }

  #terms(taxonomy: string, given: unknown): Condition {
    const { vocabularies } = this.site;
    const vocabulary = vocabularies.get(taxonomy);
    if (!vocabulary)
      throw new UsageError(`Unknown taxonomy "${taxonomy}".`, suggest(taxonomy, vocabularies.keys()));
    const test = (isRecord(given) ? given : { any: toList(given) }) as TermTest;
    assertKnownKeys(test, ["any", "all", "none", "exists", "children"], "term operator");

    const withChildren = test.children ?? true;
    const filedUnder = (term: TermNode): Condition => ({
      test: (post) => post.filedUnder.some((own) => (withChildren ? own.isWithin(term) : own === term)),
      within: [withChildren ? term.allPosts : term.ownPosts],
    });
    const each = (terms: TermTest["any"]): Condition[] =>
      toList(terms).map((term) => {
        const meant =
          term instanceof TermNode
            ? this.site.translations.ofTerm(term).filter(({ site }) => site === this.site)
            : vocabulary.find(String(term).normalize("NFC"));
        return anyOf(meant.map(filedUnder));
      });

    const conditions = [...each(test.all), ...each(test.none).map(not)];
    if (test.any !== undefined) conditions.push(anyOf(each(test.any)));
    if (test.exists !== undefined)
      conditions.push({ test: (post) => post.termsIn(taxonomy).length > 0 === test.exists });
    return allOf(conditions);
  }

  #where(key: string, given: unknown): Condition {
    const comparison = toComparison(given);
    const read = valueReader(key, this.tools.presenter);
    this.tools.onKey(key, "where");
    const passes = comparisonTest(comparison, this.site);
    const equalTo = comparison.eq === undefined ? comparison.in : [comparison.eq];
    const lists = equalTo && toList(equalTo).map((operand) => this.#values.candidates(key, operand));
    const within = lists?.every((list) => list !== undefined) ? unique(lists.flat()) : undefined;
    return { test: (post) => passes(read(post)), within };
  }
}
