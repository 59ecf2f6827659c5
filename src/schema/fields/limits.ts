// A field's `min`, `max` and `pattern`.

import type { Field } from "../../interface/site.js";
import { count } from "../../support/diagnostics/suggest.js";
import { InvalidValue } from "../values/invalid.js";
import { Markup } from "../values/source.js";
import type { Limits, ReadContext } from "./field-type.js";

function hintFor({ min, max, description }: Field, unit = ""): string {
  const range = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`]
    .filter(Boolean)
    .join(" and ");
  return `It must be ${range}${unit}. ${description}`.trim();
}

function brokenLimit(amount: number, { min, max }: Field): "min" | "max" | undefined {
  if (typeof min === "number" && amount < min) return "min";
  return typeof max === "number" && amount > max ? "max" : undefined;
}

/** `min` and `max` mean nothing for a single value. On a list they still count its items. */
export const NO_LIMITS: Limits = { writtenAs: "number", check: () => undefined };

/** `min` and `max` count characters. */
export const LENGTH_LIMITS: Limits<string | Markup> = {
  writtenAs: "number",
  check(value, { field }) {
    const text = value instanceof Markup ? value.text : value;
    const broken = brokenLimit([...text].length, field);
    if (!broken) return undefined;
    const cause = broken === "min" ? "is too short" : "is too long";
    return new InvalidValue(cause, hintFor(field, " characters long"));
  },
};

/** `min` and `max` are the smallest and the largest number. */
export const NUMBER_LIMITS: Limits<number> = {
  writtenAs: "number",
  check(value, { field }) {
    const broken = brokenLimit(value, field);
    if (!broken) return undefined;
    const cause = broken === "min" ? `is below ${field.min}` : `is above ${field.max}`;
    return new InvalidValue(cause, hintFor(field));
  },
};

/**
 * `min` and `max` are the earliest and the latest date or time. `read` parses a limit, and `compare` is negative if
 * the value is before it.
 */
export function chronologicalLimits<Read>(
  read: (written: unknown, context: ReadContext) => Read | InvalidValue,
  compare: (value: Read, limit: Read) => number,
): Limits<Read> {
  return {
    writtenAs: "text",
    check(value, context) {
      const { field } = context;
      const compareWith = (written: unknown): number => {
        if (written === undefined) return 0;
        const limit = read(written, context);
        // An invalid limit is reported once, at the config.
        return limit instanceof InvalidValue ? 0 : compare(value, limit);
      };
      if (compareWith(field.min) < 0) return new InvalidValue(`is before ${field.min}`, hintFor(field));
      if (compareWith(field.max) > 0) return new InvalidValue(`is after ${field.max}`, hintFor(field));
      return undefined;
    },
  };
}

/** On a field with `list: true`, `min` and `max` count the items, whatever their type. */
export function checkListLength(length: number, field: Field): InvalidValue | undefined {
  const broken = brokenLimit(length, field);
  if (!broken) return undefined;
  const noun = field.type === "group" ? "row" : "item";
  return new InvalidValue(
    `has ${count(length, noun)}, which is too ${broken === "min" ? "few" : "many"}`,
    hintFor(field, ` ${noun}s long`),
  );
}

/** A `pattern` that is written as text must match the whole value, as in an HTML form. */
export function toRegExp(pattern: string | RegExp): RegExp {
  if (typeof pattern === "string") return new RegExp(`^(?:${pattern})$`, "u");
  // With the g or y flag, a RegExp resumes where its last match ended, and would fail every second value.
  return new RegExp(pattern, pattern.flags.replace(/[gy]/g, ""));
}

/** A `pattern` applies to every value that is text. */
export function checkPattern(value: unknown, { pattern, description }: Field): InvalidValue | undefined {
  const text = value instanceof Markup ? value.text : value;
  if (!pattern || typeof text !== "string" || toRegExp(pattern).test(text)) return undefined;
  return new InvalidValue(
    `does not match the pattern ${pattern}`,
    description || "Write it in the form that the field's pattern asks for.",
  );
}
