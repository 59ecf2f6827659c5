import type { FieldType } from "../../interface/options.js";
import type { Field } from "../../interface/site.js";
import type { FieldTypeDefinition } from "./field-type.js";
import { booleanType } from "./types/boolean.js";
import { dateType } from "./types/date.js";
import { emailType } from "./types/email.js";
import { fileType } from "./types/file.js";
import { groupType } from "./types/group.js";
import { imageType } from "./types/image.js";
import { markdownType } from "./types/markdown.js";
import { numberType } from "./types/number.js";
import { referenceType } from "./types/reference.js";
import { selectType } from "./types/select.js";
import { stringType } from "./types/string.js";
import { termType } from "./types/term.js";
import { textType } from "./types/text.js";
import { timeType } from "./types/time.js";
import { urlType } from "./types/url.js";

/** Every field type, by the name that a config gives it. */
export const FIELD_TYPES: Readonly<Record<FieldType, FieldTypeDefinition>> = {
  string: stringType,
  text: textType,
  markdown: markdownType,
  number: numberType,
  boolean: booleanType,
  date: dateType,
  time: timeType,
  url: urlType,
  email: emailType,
  select: selectType,
  image: imageType,
  file: fileType,
  reference: referenceType,
  term: termType,
  group: groupType,
};

/** True for a field that each language writes for itself, such as a `string`. */
export function isTextField({ type }: Field): boolean {
  return FIELD_TYPES[type].isTranslated;
}

/** True for a field that names a post or a term, which the build must look up. */
export function pointsAtItem({ type }: Field): boolean {
  const { pointsAt } = FIELD_TYPES[type];
  return pointsAt === "post" || pointsAt === "term";
}

/**
 * The type that formats and sorts a value. Undeclared fields have no type, and a template may format any value with
 * any field, so a number, a boolean or a date always goes by what it is.
 */
export function typeForValue(value: unknown, field: Field | undefined): FieldTypeDefinition {
  if (typeof value === "number") return numberType;
  if (typeof value === "boolean") return booleanType;
  if (value instanceof Date) return dateType;
  return (field && FIELD_TYPES[field.type]) ?? stringType;
}
