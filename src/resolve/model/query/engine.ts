import type { Filter, Query } from "../../../interface/query.js";
import { Recent, toList, unique } from "../../../support/collections.js";
import { UsageError } from "../../../support/diagnostics/diagnostic.js";
import { PostNode } from "../post.js";
import type { SiteModel } from "../site.js";
import { TermNode } from "../term.js";
import { postViewId } from "../view-ids.js";
import { assertKnownKeys, postsMeantBy } from "./comparisons.js";
import type { QueryTools } from "./filters.js";
import { type Condition, FILTER_KEYS, FilterCompiler, totalLength } from "./filters.js";
import { useOfOrder } from "./keys.js";

const QUERY_KEYS = [...FILTER_KEYS, "orderBy", "offset", "limit", "language"];
/**
 * A query's result is cached only if the query has at least this many candidate posts. Smaller ones are cheap to
 * repeat.
 */
const MIN_POSTS_TO_CACHE = 200;

function wholeNumber(value: unknown, name: string): number {
  if (typeof value === "number" && value >= 0 && Math.floor(value) === value) return value;
  throw new UsageError(`"${name}" cannot be ${JSON.stringify(value)}.`, "Give a whole number from 0 up.");
}

function orderKey(key: unknown): string {
  if (typeof key === "string" && !/^-?menu_order$| (asc|desc)$/i.test(key)) return key;
  const hint = 'Write "order", "title", "date" or a field, with - in front for descending.';
  throw new UsageError(`"orderBy" cannot be ${JSON.stringify(key)}.`, hint);
}

function firstPassing(posts: readonly PostNode[], { test }: Condition, maxCount: number): PostNode[] {
  const found: PostNode[] = [];
  for (const post of posts) {
    if (found.length >= maxCount) break;
    if (test(post)) found.push(post);
  }
  return found;
}

function queryCacheKey(query: Query): string {
  return JSON.stringify(query, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    if (original instanceof PostNode) return { post: postViewId(original) };
    if (original instanceof TermNode) return { term: [original.taxonomy, original.slugPath] };
    if (original instanceof Date) return { time: original.getTime() };
    return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
  });
}

/** Runs `query()`. Scans the smallest index that covers the filter, in sorted order, and stops at the limit. */
export class QueryEngine {
  readonly #filters: FilterCompiler;
  readonly #publicTypes: readonly string[];
  /** Caches recent results, because many pages repeat the same query, such as a sidebar's. */
  readonly #cache = new Recent<string, readonly PostNode[]>(200);

  constructor(
    private readonly site: SiteModel,
    private readonly tools: QueryTools & { engineOf(site: SiteModel): QueryEngine },
  ) {
    this.#filters = new FilterCompiler(site, tools);
    this.#publicTypes = Object.values(site.config.postTypes).flatMap((type) =>
      type.public ? [type.name] : [],
    );
  }

  run(query: Query = {}): PostNode[] {
    if (typeof query !== "object" || query === null) {
      throw new UsageError("A query must be an object.", 'Write { type: "post", limit: 5 }.');
    }
    assertKnownKeys(query, QUERY_KEYS, "query option");
    const { orderBy = "-date", offset = 0, limit = -1, exclude, language, ...filter } = query;
    const start = wholeNumber(offset, "offset");
    const end = limit === -1 ? Number.POSITIVE_INFINITY : start + wholeNumber(limit, "limit");
    const order = toList(orderBy).map(orderKey);
    if (language !== undefined) {
      const sites = language === "*" ? this.site.editions : [this.site.inLanguage(language)];
      const inEach = { ...filter, exclude, orderBy, limit: limit === -1 ? limit : end };
      const found = sites.flatMap((site) => this.tools.engineOf(site).run(inEach));
      return (sites.length > 1 ? this.site.orders.sort(found, order) : found).slice(start, end);
    }
    // Apply `exclude` after the cache. Each page usually excludes a different post, and this way they all share one
    // cached list.
    const excluded = new Set(toList(exclude).flatMap((given) => postsMeantBy(given, this.site)));
    const posts = this.#firstMatches(end + excluded.size, filter, order);
    if (posts.length > 0) for (const key of order) this.tools.onKey(key.replace(/^-/, ""), useOfOrder(order));
    if (excluded.size === 0) return posts.slice(start, end);
    return posts.filter((post) => !excluded.has(post)).slice(start, end);
  }

  #firstMatches(maxCount: number, filter: Filter, order: readonly string[]): readonly PostNode[] {
    const { orders, posts } = this.site;
    const condition = this.#filters.compile({ ...filter, type: filter.type ?? this.#publicTypes });
    const lists = condition.within ?? [posts];
    const answer = (): PostNode[] => {
      const found = lists.map((list) => firstPassing(orders.sorted(list, order), condition, maxCount));
      return found.length === 1 ? found.flat() : orders.sort(unique(found.flat()), order);
    };
    if (totalLength(lists) < MIN_POSTS_TO_CACHE) return answer();
    return this.#cache.get(queryCacheKey({ ...filter, orderBy: order, limit: maxCount }), answer);
  }
}
