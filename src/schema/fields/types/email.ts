import { InvalidValue } from "../../values/invalid.js";
import { formatAsText, notSearched, readingText, sortAsText, unchanged } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { LENGTH_LIMITS } from "../limits.js";

export function isEmail(text: string): boolean {
  return /^[^\s@<>"?,;:]+@[^\s@<>"?,;:.]+(\.[^\s@<>"?,;:.]+)+$/.test(text);
}

function readEmail(text: string): string | InvalidValue {
  return isEmail(text) ? text : new InvalidValue("is not an email address", "Write it as name@example.com.");
}

/** An email address. */
export const emailType: FieldTypeDefinition<string> = {
  writtenAs: "text",
  hasCommas: "never",
  isName: false,
  isTranslated: false,
  pointsAt: "nothing",
  limits: LENGTH_LIMITS,
  sveltiaInput: "email",
  read: readingText(readEmail),
  format: formatAsText,
  sortValue: sortAsText,
  toJson: unchanged,
  searchTexts: notSearched,
};
