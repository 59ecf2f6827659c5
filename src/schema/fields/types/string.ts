import { readText } from "../../values/plain.js";
import { formatAsText, searchAsText, sortAsText, unchanged } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { LENGTH_LIMITS } from "../limits.js";

/** One line of text. */
export const stringType: FieldTypeDefinition<string> = {
  writtenAs: "text",
  hasCommas: "rarely",
  isName: true,
  isTranslated: true,
  pointsAt: "nothing",
  limits: LENGTH_LIMITS,
  sveltiaInput: "string",
  read: readText,
  format: formatAsText,
  sortValue: sortAsText,
  toJson: unchanged,
  searchTexts: searchAsText,
};
