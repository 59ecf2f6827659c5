import { readBoolean } from "../../values/plain.js";
import { formatAsText, notSearched, unchanged } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

/** True or false, also written as `yes`, `no`, `on`, `off`, `1` or `0`. */
export const booleanType: FieldTypeDefinition<boolean> = {
  writtenAs: "boolean",
  hasCommas: "rarely",
  isName: false,
  isTranslated: false,
  pointsAt: "nothing",
  limits: NO_LIMITS,
  sveltiaInput: "boolean",
  read: readBoolean,
  format: (value, field, locale) =>
    typeof value === "boolean" ? locale.yesOrNo(value) : formatAsText(value, field),
  sortValue: Number,
  toJson: unchanged,
  searchTexts: notSearched,
};
