import type { Field } from "../../interface/site.js";
import { messageOf } from "../../support/diagnostics/diagnostic.js";
import type { DeclarationFault } from "./field-type.js";
import { FIELD_TYPES } from "./field-types.js";
import { toRegExp } from "./limits.js";

/** The message of the error that `step` throws, if it throws. */
function failureOf(step: () => unknown): string | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function checkInnerFields({ name, type, fields, layouts }: Field): DeclarationFault | undefined {
  if (type === "group" || Object.keys(layouts ?? fields).length === 0) return undefined;
  return {
    option: "fields",
    message: `The ${type} field "${name}" cannot have fields.`,
    hint: 'Write type: "group".',
  };
}

function checkRange({ name, min, max }: Field): DeclarationFault | undefined {
  if (typeof min !== "number" || typeof max !== "number" || min <= max) return undefined;
  return { option: "min", message: `The min of "${name}" is above its max.`, hint: "Swap them." };
}

function checkLimit(field: Field, option: "min" | "max"): DeclarationFault | undefined {
  const limit = field[option];
  const mustBeText = !field.list && FIELD_TYPES[field.type].limits.writtenAs === "text";
  if (limit === undefined || (typeof limit === "string") === mustBeText) return undefined;
  return {
    option,
    message: `The ${option} of "${field.name}" cannot be ${JSON.stringify(limit)}.`,
    hint: mustBeText ? `Write a ${field.type}, in quotes.` : "Write a number.",
  };
}

function checkPatternSyntax({ name, pattern }: Field): DeclarationFault | undefined {
  const failure = pattern && failureOf(() => toRegExp(pattern));
  if (!failure) return undefined;
  return {
    option: "pattern",
    message: `The pattern of "${name}" is not valid: ${failure}`,
    hint: "Write a regular expression, such as /^[A-Z]{3}$/.",
  };
}

function checkFormat({ name, type, format }: Field): DeclarationFault | undefined {
  const isNumber = FIELD_TYPES[type].writtenAs === "number";
  const options = format as object | undefined;
  const failure =
    options &&
    failureOf(() =>
      isNumber ? new Intl.NumberFormat("en", options) : new Intl.DateTimeFormat("en", options),
    );
  if (!failure) return undefined;
  const example = isNumber ? '{ style: "currency", currency: "EUR" }' : '{ dateStyle: "full" }';
  return {
    option: "format",
    message: `The format of "${name}" is not valid: ${failure}`,
    hint: `Write options for Intl, such as ${example}.`,
  };
}

/** The mistakes in a field's declaration in the config. */
export function faultsOfField(field: Field): DeclarationFault[] {
  const faults = [
    checkInnerFields(field),
    FIELD_TYPES[field.type].checkDeclaration?.(field),
    checkRange(field),
    checkLimit(field, "min"),
    checkLimit(field, "max"),
    checkPatternSyntax(field),
    checkFormat(field),
  ];
  return faults.filter((fault) => fault !== undefined);
}
