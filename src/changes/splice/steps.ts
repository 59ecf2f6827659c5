import { isRecord, valueAt } from "../../support/collections.js";
import { isSame, type Path } from "../data.js";

/** One change to front matter. Each goes by what the ones before it have left. */
export type Step =
  | { readonly kind: "set"; readonly path: Path; readonly value: unknown }
  | { readonly kind: "remove"; readonly path: Path }
  /** A list becomes `items`. `sources` has the former index of each that stays. */
  | {
      readonly kind: "arrange";
      readonly path: Path;
      readonly items: readonly unknown[];
      readonly sources: readonly (number | undefined)[];
    };

function sharedValues(a: unknown, b: unknown): number {
  return isRecord(a) && isRecord(b) ? Object.keys(a).filter((key) => isSame(a[key], b[key])).length : 0;
}

/** Equal items find each other first. What is left on both sides was edited: the likest, and else in order. */
function sourcesOf(before: readonly unknown[], after: readonly unknown[]): (number | undefined)[] {
  const free = new Set(before.keys());
  const take = (index: number | undefined): number | undefined =>
    index !== undefined && free.delete(index) ? index : undefined;
  const likest = (item: unknown): number | undefined =>
    [...free]
      .filter((index) => sharedValues(before[index], item) > 0)
      .sort((a, b) => sharedValues(before[b], item) - sharedValues(before[a], item))[0];
  return after
    .map((item, index) => (index < before.length && isSame(before[index], item) ? take(index) : undefined))
    .map((source, index) => source ?? take([...free].find((other) => isSame(before[other], after[index]))))
    .map((source, index) => source ?? take(likest(after[index])))
    .map((source) => source ?? take([...free][0]));
}

/** The smallest steps that lead from one value to another. */
export function* stepsBetween(before: unknown, after: unknown, path: Path = []): Generator<Step> {
  if (isSame(before, after)) return;
  if (isRecord(before) && isRecord(after) && (path.length === 0 || Object.keys(after).length > 0)) {
    for (const [key, value] of Object.entries(after)) {
      if (Object.hasOwn(before, key)) yield* stepsBetween(before[key], value, [...path, key]);
      else yield { kind: "set", path: [...path, key], value };
    }
    for (const key of Object.keys(before))
      if (!Object.hasOwn(after, key)) yield { kind: "remove", path: [...path, key] };
  } else if (Array.isArray(before) && Array.isArray(after) && before.length > 0 && after.length > 0) {
    const sources = sourcesOf(before, after);
    const items = sources.map((source, index) => (source === undefined ? after[index] : before[source]));
    if (!isSame(sources, [...before.keys()])) yield { kind: "arrange", path, items, sources };
    for (const [index, item] of items.entries()) yield* stepsBetween(item, after[index], [...path, index]);
  } else {
    yield { kind: "set", path, value: after };
  }
}

/** Makes a step on plain data, in place. */
export function takeStep(
  data: unknown,
  step: Step,
  adapt: (value: unknown) => unknown = (value) => value,
): void {
  const holder = valueAt(data, step.path.slice(0, -1)) as Record<string | number, unknown>;
  const key = step.path.at(-1) as string | number;
  if (step.kind === "remove") delete holder[key];
  else if (step.kind === "set") holder[key] = adapt(step.value);
  else
    holder[key] = step.sources.map((source, index) =>
      source === undefined ? adapt(step.items[index]) : valueAt(holder, [key, source]),
    );
}
