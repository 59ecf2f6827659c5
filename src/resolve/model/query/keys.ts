import { allFields } from "../../../schema/fields/declare.js";
import { lazy, remember, toList, unique } from "../../../support/collections.js";
import type { Problem, Problems } from "../../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../../support/diagnostics/suggest.js";
import { fieldName, valueReader } from "../orders.js";
import type { SiteModel } from "../site.js";

/**
 * How a query uses a key: `order` is the only key in `orderBy`, `tie` is one of several there, and `where` is a
 * filter.
 */
export type KeyUse = "order" | "tie" | "where";

const BUILT_IN = ["title", "slug", "date", "modified", "order", "sticky", "id"];

/**
 * Detects `where` and `orderBy` keys that no post has. Fields need not be declared, so the posts are checked as
 * well as the config.
 */
export class KeyCheck {
  readonly #cache = new Map<string, Problem | undefined>();
  readonly #known = lazy(() => {
    const declared = Object.values(this.site.config.postTypes).flatMap(({ fields }) => [
      ...allFields(fields),
    ]);
    // Turn a config path such as `fields.tiers.fields.price` into the query key `tiers.price`.
    const known = new Set(
      declared.map(([, keys]) =>
        keys.filter((_, index) => index % 2 === 1 && keys[index - 1] === "fields").join("."),
      ),
    );
    for (const { finder } of this.site.editions)
      for (const post of finder.posts) for (const name in post.writtenFields) known.add(name);
    return known;
  });

  constructor(private readonly site: SiteModel) {}

  /**
   * Returns a problem for an unknown key only if it looks like a typo (`strat` for `start`) or is a list's only
   * sort key. Any other unknown key may just be a field that no post uses yet.
   */
  problemWith(key: string, use: KeyUse): Problem | undefined {
    if (BUILT_IN.includes(key)) return undefined;
    return remember(this.#cache, `${use} ${key}`, () => {
      const name = fieldName(key);
      if (this.#known().has(name) || this.site.posts.length === 0) return undefined;
      if (
        name.includes(".") &&
        this.site.finder.posts.some((post) => toList(valueReader(key)(post)).length > 0)
      )
        return undefined;
      const meant = closest(name, unique([...BUILT_IN, ...this.#known()]));
      const lettersOf = (text: string): string => [...text.toLowerCase().replaceAll("_", "")].sort().join("");
      const isTypo = meant !== undefined && lettersOf(meant) === lettersOf(name);
      if (!isTypo && use !== "order") return undefined;
      return {
        code: use === "where" ? "where-key" : "order-key",
        message: `No post has "${name}", so ${use === "where" ? "where" : "orderBy"} cannot go by it.`,
        hint: didYouMean(meant) ?? "Check its spelling, or declare it among a type's fields.",
      };
    });
  }
}

export function useOfOrder(orderBy: readonly string[]): KeyUse {
  return orderBy.length === 1 ? "order" : "tie";
}

/** Checks the `orderBy` of each type that has posts. */
export function checkTypeOrders(site: SiteModel, problems: Problems): void {
  const check = new KeyCheck(site);
  for (const { name, orderBy } of Object.values(site.config.postTypes)) {
    for (const key of site.postsOfType(name).length > 0 ? orderBy : []) {
      const problem = check.problemWith(key.replace(/^-/, ""), useOfOrder(orderBy));
      if (!problem) continue;
      const place = site.config.locate("postTypes", name, "orderBy");
      // Config validation may already have reported this line.
      const isReported = problems.all.some(({ code, line }) => code === "order-key" && line === place.line);
      if (!isReported) problems.warn({ ...problem, ...place });
    }
  }
}
