import type { Field } from "../../../interface/site.js";
import { InvalidValue } from "../../../schema/values/invalid.js";
import { LocalDate } from "../../../schema/values/local-date.js";
import { Markup } from "../../../schema/values/source.js";
import { compareText } from "../../../support/collections.js";
import { count } from "../../../support/diagnostics/suggest.js";
import { toRegExp } from "../../config/fields.js";
import { SCALAR_READERS, type ScalarContext } from "./scalars.js";

const HAS_LENGTH = ["string", "text", "markdown", "url", "email"];

function hintFor({ min, max, description }: Field, unit = ""): string {
  const range = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`]
    .filter(Boolean)
    .join(" and ");
  return `It must be ${range}${unit}. ${description}`.trim();
}

function outside(amount: number, { min, max }: Field): "min" | "max" | undefined {
  if (typeof min === "number" && amount < min) return "min";
  return typeof max === "number" && amount > max ? "max" : undefined;
}

/** A day with no time stands for all of that day. */
function compareMoments(value: unknown, limit: unknown): number {
  const spelled = (moment: unknown): string =>
    moment instanceof LocalDate
      ? moment.local.slice(0, limit instanceof LocalDate && !limit.hasTime ? 10 : undefined)
      : String(moment);
  return limit instanceof InvalidValue ? 0 : compareText(spelled(value), spelled(limit));
}

export function whyBadCount(length: number, field: Field): InvalidValue | undefined {
  const side = outside(length, field);
  const noun = field.type === "group" ? "row" : "item";
  return (
    side &&
    new InvalidValue(
      `has ${count(length, noun)}, which is too ${side === "min" ? "few" : "many"}`,
      hintFor(field, ` ${noun}s long`),
    )
  );
}

/** Why a value that has been read breaks its field's `min`, `max` or `pattern`. On a list, the first two count items. */
export function whyOutOfLimits(value: unknown, context: ScalarContext): InvalidValue | undefined {
  const { field } = context;
  const { type, pattern, min, max } = field;
  const text = value instanceof Markup ? value.text : value;
  if (pattern && typeof text === "string" && !toRegExp(pattern).test(text))
    return new InvalidValue(
      `does not match the pattern ${pattern}`,
      field.description || "Write it in the form that the field's pattern asks for.",
    );
  if (field.list || (min === undefined && max === undefined)) return undefined;
  if (type === "date" || type === "time") {
    const order = (limit: unknown): number =>
      limit === undefined ? 0 : compareMoments(value, SCALAR_READERS[type](limit, context));
    if (order(min) >= 0 && order(max) <= 0) return undefined;
    return new InvalidValue(order(min) < 0 ? `is before ${min}` : `is after ${max}`, hintFor(field));
  }
  if (typeof value === "number") {
    const side = outside(value, field);
    return side && new InvalidValue(side === "min" ? `is below ${min}` : `is above ${max}`, hintFor(field));
  }
  const side = HAS_LENGTH.includes(type) ? outside([...String(text)].length, field) : undefined;
  return (
    side &&
    new InvalidValue(`is too ${side === "min" ? "short" : "long"}`, hintFor(field, " characters long"))
  );
}
