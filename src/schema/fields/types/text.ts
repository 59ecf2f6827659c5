import { readText } from "../../values/plain.js";
import { formatAsText, searchAsText, sortAsText, unchanged } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { LENGTH_LIMITS } from "../limits.js";

/** Plain text of any number of lines. */
export const textType: FieldTypeDefinition<string> = {
  writtenAs: "text",
  hasCommas: "often",
  isName: false,
  isTranslated: true,
  pointsAt: "nothing",
  limits: LENGTH_LIMITS,
  sveltiaInput: "text",
  read: readText,
  format: formatAsText,
  sortValue: sortAsText,
  toJson: unchanged,
  searchTexts: searchAsText,
};
