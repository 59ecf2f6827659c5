import { parse, patch } from "@decimalturn/toml-patch";
import { isRecord, valueAt } from "../../support/collections.js";
import { applyStep, replacesText, type Step } from "./steps.js";
import { replaceTomlStrings } from "./toml-strings.js";

const DATE_OR_TIME = /^(\d{4}-\d\d-\d\d([T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?)?|\d\d:\d\d:\d\d)$/;

function mapValues(value: object, change: (inner: unknown) => unknown): unknown {
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, change(each)]));
}

/** Replaces each null with an empty string, because TOML has no null. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  return isRecord(value) ? mapValues(value, withoutNulls) : (value ?? "");
}

function withEmptyLists(value: unknown): unknown {
  if (Array.isArray(value)) return [];
  return isRecord(value) ? mapValues(value, withEmptyLists) : (value ?? "");
}

function patched(text: string, steps: readonly Step[], adapt: (value: unknown) => unknown): string {
  const parsed: unknown = parse(text);
  for (const step of steps) {
    // A date that was written without quotes stays a TOML date, and does not become a string.
    const staysDate =
      step.kind === "set" &&
      valueAt(parsed, step.path) instanceof Date &&
      DATE_OR_TIME.test(String(step.value));
    applyStep(parsed, step, staysDate ? (value) => parse(`date = ${value}`).date : adapt);
  }
  return patch(text, parsed).replace(/(?<=[^\n])$/, "\n");
}

/** Applies one batch from `inBatches` to TOML text, keeping its comments and formatting. */
export function withTomlSteps(original: string, steps: readonly Step[]): string {
  const { text, rest: batch } = steps.every(replacesText)
    ? replaceTomlStrings(original, steps)
    : { text: original, rest: steps };
  if (batch.length === 0) return text;
  // toml-patch cannot add a list of tables, but it can fill an empty list. So add the list empty first.
  const hasRows = batch.some((step) => step.kind === "set" && /\[\{/.test(JSON.stringify(step.value) ?? ""));
  return patched(hasRows ? patched(text, batch, withEmptyLists) : text, batch, withoutNulls);
}
