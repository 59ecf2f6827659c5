import type { Comparison } from "../../../interface/query.js";
import { InvalidValue } from "../../../schema/values/invalid.js";
import { LocalDate } from "../../../schema/values/local-date.js";
import { stringify } from "../../../schema/values/plain.js";
import { isRecord, toList } from "../../../support/collections.js";
import { UsageError } from "../../../support/diagnostics/diagnostic.js";
import { suggest } from "../../../support/diagnostics/suggest.js";
import { asNumber } from "../orders.js";
import { PostNode } from "../post.js";
import type { SiteModel } from "../site.js";
import { TermNode } from "../term.js";

const OPERATORS = ["eq", "ne", "gt", "gte", "lt", "lte", "in", "notIn", "contains", "exists"];
/** A date at any precision, from `2024` and `2024-03` to `2024-03-01T12:30:00`. */
export const PERIOD = /^\d{4}(-(0[1-9]|1[0-2])(-\d\d([T ]\d\d(:\d\d(:\d\d)?)?)?)?)?$/;
const DATE_AS_TEXT = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d|$)/;

type Test = (value: unknown) => boolean;

/** Normalises a value to lower-case text, for case-insensitive comparison. */
export function foldText(value: unknown): string {
  return stringify(value).normalize("NFC").toLowerCase();
}

/**
 * A date as ISO text in the site's time zone. Also accepts text that looks like a date, as an undeclared field may
 * hold.
 */
export function localTimeOf(value: unknown): string | undefined {
  if (value instanceof LocalDate) return value.local;
  return typeof value === "string" && DATE_AS_TEXT.test(value) ? value.replace(" ", "T") : undefined;
}

export function assertKnownKeys(given: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new UsageError(`Unknown ${what} "${unknown}".`, suggest(unknown, known));
}

/** Expands the shorthand of `where`: a bare value means `eq`, a list means `in`, and null means `exists: false`. */
export function toComparison(given: unknown): Comparison {
  if (given === null) return { exists: false };
  if (!isRecord(given)) return (Array.isArray(given) ? { in: given } : { eq: given }) as Comparison;
  assertKnownKeys(given, OPERATORS, "operator");
  return given;
}

/** One operand of a `where` comparison, such as the 10 in `{ gt: 10 }`. Compares field values with it. */
class Operand {
  readonly #text: string;
  #posts: readonly PostNode[] | undefined;
  #instant: number | undefined;

  constructor(
    private readonly given: unknown,
    private readonly site: SiteModel,
  ) {
    this.#text = foldText(given);
  }

  equals(value: unknown): boolean {
    if (value instanceof PostNode) return this.#meantPosts().includes(value);
    if (value instanceof TermNode)
      return (
        (this.given instanceof TermNode && this.site.translations.ofTerm(this.given).includes(value)) ||
        this.site.vocabularies.get(value.taxonomy)?.find(String(this.given)).includes(value) === true
      );
    if (this.given instanceof PostNode) return false;
    const order = this.#compareTyped(value);
    return order === undefined ? foldText(value) === this.#text : order === 0;
  }

  /**
   * Negative, zero or positive as `value` is below, equal to or above the operand. NaN if they cannot be compared.
   */
  compare(value: unknown): number {
    return this.#compareTyped(value) ?? this.site.orders.compareText(stringify(value), String(this.given));
  }

  isContainedIn(value: unknown): boolean {
    return typeof value === "string" ? foldText(value).includes(this.#text) : this.equals(value);
  }

  /** Compares as dates or as numbers. Returns undefined if neither applies, and the caller then compares as text. */
  #compareTyped(value: unknown): number | undefined {
    const { given } = this;
    const local = localTimeOf(value);
    if (local) {
      if (!(given instanceof Date) && PERIOD.test(String(given))) return this.#comparePeriod(local);
      if (value instanceof Date) return value.getTime() - this.#meantInstant();
      if (given instanceof Date) return Number(this.site.dates.read(local)) - given.getTime();
    }
    if (typeof value !== "number" && typeof given !== "number") return undefined;
    return (asNumber(value) ?? Number.NaN) - (asNumber(given) ?? Number.NaN);
  }

  /**
   * A partial date such as `2024-03` covers the whole month, so the value is cut to the same precision before
   * comparing.
   */
  #comparePeriod(local: string): number {
    const period = String(this.given).replace(" ", "T");

    const start = (local + "0000-00-00T00:00:00".slice(local.length)).slice(0, period.length);
    return Number(start > period) - Number(start < period);
  }

  #meantInstant(): number {
    if (this.#instant !== undefined) return this.#instant;
    const date = this.given instanceof Date ? this.given : this.site.dates.read(String(this.given));
    if (date instanceof InvalidValue) {
      const hint = /^(now|today)$/.test(this.#text)
        ? "For the time of the build, write new Date()."
        : date.hint;
      throw new UsageError(`"${this.given}" ${date.cause}.`, hint);
    }
    this.#instant = date.getTime();
    return this.#instant;
  }

  #meantPosts(): readonly PostNode[] {
    this.#posts ??= postsMeantBy(this.given, this.site);
    return this.#posts;
  }
}

/** The posts that a query's value refers to. The value is a post, or a reference such as a slug. */
export function postsMeantBy(given: unknown, site: SiteModel): readonly PostNode[] {
  if (given instanceof PostNode) return [site.translationOf(given)];
  return site.finder.find({
    reference: String(given).normalize("NFC"),
    types: Object.keys(site.config.postTypes),
  });
}

/**
 * Builds the test for one operator. A list passes if any of its items does, and a missing value counts as an empty
 * list.
 */
function operatorTest(operator: string, given: unknown, site: SiteModel): Test {
  const operands = (operator === "in" || operator === "notIn" ? toList(given) : [given]).map(
    (operand) => new Operand(operand, site),
  );
  const some = (passes: (operand: Operand, item: unknown) => boolean): Test => {
    return (value) => toList(value).some((item) => operands.some((operand) => passes(operand, item)));
  };
  const equals = some((operand, item) => operand.equals(item));
  switch (operator) {
    case "exists":
      return (value) => toList(value).length > 0 === Boolean(given);
    case "ne":
    case "notIn":
      return (value) => !equals(value);
    case "gt":
      return some((operand, item) => operand.compare(item) > 0);
    case "gte":
      return some((operand, item) => operand.compare(item) >= 0);
    case "lt":
      return some((operand, item) => operand.compare(item) < 0);
    case "lte":
      return some((operand, item) => operand.compare(item) <= 0);
    case "contains": {
      const isContainedIn = some((operand, item) => operand.isContainedIn(item));
      return (value) => (Array.isArray(value) ? equals(value) : isContainedIn(value));
    }
    default:
      return equals;
  }
}

/** Builds a test that passes if a value satisfies every operator of a comparison, such as `{ gt: 1, lt: 5 }`. */
export function comparisonTest(comparison: Comparison, site: SiteModel): Test {
  const tests = Object.entries(comparison)
    .filter(([, operand]) => operand !== undefined)
    .map(([operator, operand]) => operatorTest(operator, operand, site));
  return (value) => tests.every((test) => test(value));
}
