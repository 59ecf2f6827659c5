import { Recent, toList, unique } from "../../collections.js";
import { UsageError } from "../../diagnostics/diagnostic.js";
import { PostNode } from "../post.js";
import type { SiteModel } from "../site.js";
import { TermNode } from "../term.js";
import type { Query } from "../types.js";
import { assertKnownKeys } from "./comparisons.js";
import { type Condition, FILTER_KEYS, FilterCompiler, sizeOf } from "./filters.js";

const QUERY_KEYS = [...FILTER_KEYS, "orderBy", "offset", "limit"];
/** A query that has fewer posts to look through is not worth remembering. */
const REMEMBER_FROM = 200;

function wholeNumber(value: unknown, name: string): number {
  if (typeof value === "number" && value >= 0 && Math.floor(value) === value) return value;
  throw new UsageError(`"${name}" cannot be ${JSON.stringify(value)}.`, "Give a whole number from 0 up.");
}

function firstPassing(posts: readonly PostNode[], { test }: Condition, most: number): PostNode[] {
  const found: PostNode[] = [];
  for (const post of posts) {
    if (found.length >= most) break;
    if (test(post)) found.push(post);
  }
  return found;
}

function describe(query: Query): string {
  return JSON.stringify(query, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    if (original instanceof PostNode) return { post: original.rank };
    if (original instanceof TermNode) return { term: [original.taxonomy, original.slugPath] };
    if (original instanceof Date) return { time: original.getTime() };
    return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
  });
}

/** Answers queries from the narrowest index, already sorted, and stops at the limit. */
export class QueryEngine {
  readonly #filters: FilterCompiler;
  readonly #publicTypes: readonly string[];
  /** For the query that every page repeats, such as a sidebar's. */
  readonly #answers = new Recent<string, readonly PostNode[]>(200);

  constructor(private readonly site: SiteModel) {
    this.#filters = new FilterCompiler(site);
    this.#publicTypes = Object.values(site.config.postTypes).flatMap((type) =>
      type.public ? [type.name] : [],
    );
  }

  run(query: Query = {}): PostNode[] {
    if (typeof query !== "object" || query === null) {
      throw new UsageError("A query must be an object.", 'Write { type: "post", limit: 5 }.');
    }
    assertKnownKeys(query, QUERY_KEYS, "query option");
    const { orderBy = "-date", offset = 0, limit = -1, ...filter } = query;
    const start = wholeNumber(offset, "offset");
    const end = limit === -1 ? Number.POSITIVE_INFINITY : start + wholeNumber(limit, "limit");
    const order = toList(orderBy).map(String);
    const condition = this.#filters.compile({ ...filter, type: filter.type ?? this.#publicTypes });
    const lists = condition.within ?? [this.site.posts];

    const answer = (): PostNode[] => {
      const { orders } = this.site;
      const found = lists.map((list) => firstPassing(orders.sorted(list, order), condition, end));
      const merged = found.length === 1 ? found.flat() : orders.sort(unique(found.flat()), order);
      return merged.slice(start, end);
    };
    return sizeOf(lists) < REMEMBER_FROM ? answer() : this.#answers.get(describe(query), answer).slice();
  }
}
