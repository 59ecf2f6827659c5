// Methods that several field types share.

import type { Field } from "../../interface/site.js";
import { InvalidValue } from "../values/invalid.js";
import { readText, stringify } from "../values/plain.js";
import type { ReadContext } from "./field-type.js";

/** Makes a `read` method for a type that is written as text. A list or a set of keys never reaches `parse`. */
export function readingText<Read>(
  parse: (text: string, context: ReadContext) => Read | InvalidValue,
): (written: unknown, context: ReadContext) => Read | InvalidValue {
  return (written, context) => {
    const text = readText(written);
    return text instanceof InvalidValue ? text : parse(text, context);
  };
}

/** The value as text, or its label if the field's `options` give it one. A post or a term prints as its title. */
export function formatAsText(value: unknown, field: Field | undefined): string {
  const text = String(value ?? "");
  return field?.optionLabels[text] ?? text;
}

export function sortAsText(value: unknown): string {
  return stringify(value);
}

export function unchanged(value: unknown): unknown {
  return value;
}

export function searchAsText(value: unknown, field: Field): string[] {
  return [formatAsText(value, field)];
}

export function notSearched(): string[] {
  return [];
}
