import { isSame } from "../../schema/values/data.js";
import type { KeyPath } from "../../schema/values/source.js";
import { isRecord, valueAt } from "../../support/collections.js";

/** One edit to front matter. A step's path refers to the data as the earlier steps have left it. */
export type Step =
  | { readonly kind: "set"; readonly path: KeyPath; readonly value: unknown; readonly replacesText?: boolean }
  | { readonly kind: "remove"; readonly path: KeyPath }
  /** Replaces a list with `items`. `sources[i]` is the old index of item `i`, or undefined if it is new. */
  | {
      readonly kind: "arrange";
      readonly path: KeyPath;
      readonly items: readonly unknown[];
      readonly sources: readonly (number | undefined)[];
    };

function countSharedValues(a: unknown, b: unknown): number {
  return isRecord(a) && isRecord(b) ? Object.keys(a).filter((key) => isSame(a[key], b[key])).length : 0;
}

/**
 * For each item of `after`, finds the index in `before` that it came from. Equal items are paired first. The
 * rest count as edited, and are paired by most shared values, then in order.
 */
function matchItems(before: readonly unknown[], after: readonly unknown[]): (number | undefined)[] {
  const free = new Set(before.keys());
  const take = (index: number | undefined): number | undefined =>
    index !== undefined && free.delete(index) ? index : undefined;
  const mostSimilar = (item: unknown): number | undefined =>
    [...free]
      .filter((index) => countSharedValues(before[index], item) > 0)
      .sort((a, b) => countSharedValues(before[b], item) - countSharedValues(before[a], item))[0];
  return after
    .map((item, index) => (index < before.length && isSame(before[index], item) ? take(index) : undefined))
    .map((source, index) => source ?? take([...free].find((other) => isSame(before[other], after[index]))))
    .map((source, index) => source ?? take(mostSimilar(after[index])))
    .map((source) => source ?? take([...free][0]));
}

export interface StepOptions {
  /** Promises that no item has moved within a list of unchanged length, which saves comparing every pair of items. */
  readonly keepsOrder?: boolean;
}

/** Yields the smallest edits that turn `before` into `after`. */
export function* stepsBetween(
  before: unknown,
  after: unknown,
  options: StepOptions = {},
  path: KeyPath = [],
): Generator<Step> {
  if (isSame(before, after)) return;
  if (isRecord(before) && isRecord(after) && (path.length === 0 || Object.keys(after).length > 0)) {
    for (const [key, value] of Object.entries(after)) {
      if (Object.hasOwn(before, key)) yield* stepsBetween(before[key], value, options, [...path, key]);
      else yield { kind: "set", path: [...path, key], value };
    }
    for (const key of Object.keys(before))
      if (!Object.hasOwn(after, key)) yield { kind: "remove", path: [...path, key] };
  } else if (Array.isArray(before) && Array.isArray(after) && before.length > 0 && after.length > 0) {
    const isInPlace = options.keepsOrder && before.length === after.length;
    const sources = isInPlace ? [...before.keys()] : matchItems(before, after);
    const items = sources.map((source, index) => (source === undefined ? after[index] : before[source]));
    if (!isSame(sources, [...before.keys()])) yield { kind: "arrange", path, items, sources };
    for (const [index, item] of items.entries())
      yield* stepsBetween(item, after[index], options, [...path, index]);
  } else {
    yield { kind: "set", path, value: after, replacesText: typeof before === "string" };
  }
}

export function replacesText(step: Step | undefined): boolean {
  return step?.kind === "set" && typeof step.value === "string" && step.replacesText === true;
}

/**
 * Groups steps that can be applied to one parse of the text: each run of steps that replace one text with another.
 * Any other step is a group of its own.
 */
export function inBatches(steps: Iterable<Step>): Step[][] {
  const batches: Step[][] = [];
  for (const step of steps) {
    const last = batches.at(-1);
    if (last && replacesText(last[0]) && replacesText(step)) last.push(step);
    else batches.push([step]);
  }
  return batches;
}

/** Applies a step to plain data, in place. `adapt` converts each new value before it is stored. */
export function applyStep(
  data: unknown,
  step: Step,
  adapt: (value: unknown) => unknown = (value) => value,
): void {
  const parent = valueAt(data, step.path.slice(0, -1)) as Record<string | number, unknown>;
  const key = step.path.at(-1) as string | number;
  if (step.kind === "remove") delete parent[key];
  else if (step.kind === "set") parent[key] = adapt(step.value);
  else
    parent[key] = step.sources.map((source, index) =>
      source === undefined ? adapt(step.items[index]) : valueAt(parent, [key, source]),
    );
}
