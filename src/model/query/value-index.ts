import { append, remember, toList } from "../../collections.js";
import { asNumber, valueReader } from "../orders.js";
import { PostNode } from "../post.js";
import type { SiteModel } from "../site.js";
import { foldText } from "./comparisons.js";

type Index = Map<string | number, PostNode[]>;

const indexKey = (value: unknown): string | number => asNumber(value) ?? foldText(value);

/** Finds the posts whose field may equal a value. An index is made when a query first needs it. */
export class ValueIndex {
  readonly #indexes = new Map<string, Index | undefined>();

  constructor(private readonly site: SiteModel) {}

  /** Undefined where no index can answer. */
  candidates(key: string, operand: unknown): readonly PostNode[] | undefined {
    if (operand instanceof PostNode) return this.site.referrersOf(operand);
    // A year or a month equals every date in it.
    if (typeof operand === "object" || /^\d{4}(-|$)/.test(String(operand))) return undefined;
    const index = remember(this.#indexes, key, () => this.#build(key));
    return index && (index.get(indexKey(operand)) ?? []);
  }

  #build(key: string): Index | undefined {
    const read = valueReader(key);
    const index: Index = new Map();
    for (const post of this.site.posts) {
      for (const value of toList(read(post))) {
        if (typeof value === "object") return undefined;
        if (index.get(indexKey(value))?.at(-1) !== post) append(index, indexKey(value), post);
      }
    }
    return index;
  }
}
