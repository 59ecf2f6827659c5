import { DAY } from "../../../schema/values/timezone.js";
import { append, remember, toList, unique } from "../../../support/collections.js";
import { asNumber, valueReader } from "../orders.js";
import { PostNode } from "../post.js";
import type { FieldPresenter } from "../presenter.js";
import type { SiteModel } from "../site.js";
import { TermNode } from "../term.js";
import { foldText, localTimeOf, PERIOD, postsMeantBy } from "./comparisons.js";

interface Index {
  readonly posts: Map<unknown, PostNode[]>;
  hasDates: boolean;
  hasReferences: boolean;
  hasTerms: boolean;
}

const plainKey = (value: unknown): string | number => asNumber(value) ?? foldText(value);

/**
 * The index keys for a value. A date gets three (`2024`, `2024-03`, `2024-03-01`), because a query for any of them
 * matches it.
 */
function keysOf(value: unknown): unknown[] {
  if (value instanceof PostNode) return [value];
  const local = localTimeOf(value);
  return local ? [4, 7, 10].map((length) => plainKey(local.slice(0, length))) : [plainKey(value)];
}

/** Indexes posts by field value, to speed up `eq` and `in`. A field's index is built when a query first needs it. */
export class ValueIndex {
  readonly #indexes = new Map<string, Index>();

  constructor(
    private readonly site: SiteModel,
    private readonly presenter: FieldPresenter,
  ) {}

  /**
   * Lists that together contain every post whose `key` may equal `operand`. Undefined if the index cannot be used.
   */
  candidates(key: string, operand: unknown): (readonly PostNode[])[] | undefined {
    const { posts, hasDates, hasReferences, hasTerms } = remember(this.#indexes, key, () => this.#build(key));
    if (hasTerms) return undefined;
    const keys: unknown[] = [plainKey(operand), ...(hasReferences ? postsMeantBy(operand, this.site) : [])];
    if (hasDates && operand instanceof Date) {
      // Dates are indexed by local day, which may be the day before or after the operand's UTC day.
      const days = [-1, 0, 1].map((step) => new Date(operand.getTime() + step * DAY).toJSON()?.slice(0, 10));
      keys.push(...days);
    } else if (hasDates) {
      if (!PERIOD.test(String(operand))) return undefined;
      keys.push(plainKey(String(operand).slice(0, 10)));
    }
    return unique(keys)
      .map((each) => posts.get(each))
      .filter((list) => list !== undefined);
  }

  #build(key: string): Index {
    const read = valueReader(key, this.presenter);
    const index: Index = { posts: new Map(), hasDates: false, hasReferences: false, hasTerms: false };
    for (const post of this.site.posts) {
      const values = toList(read(post));
      index.hasDates ||= values.some(localTimeOf);
      index.hasReferences ||= values.some((value) => value instanceof PostNode);
      index.hasTerms ||= values.some((value) => value instanceof TermNode);
      for (const each of unique(values.flatMap(keysOf))) append(index.posts, each, post);
    }
    return index;
  }
}
