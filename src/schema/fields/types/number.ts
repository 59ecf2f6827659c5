import { readNumber } from "../../values/plain.js";
import { formatAsText, notSearched, unchanged } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { NUMBER_LIMITS } from "../limits.js";

/** The default format. Years and house numbers get no thousands separator, and no digit is rounded away. */
const PLAIN_NUMBER: Intl.NumberFormatOptions = { useGrouping: "min2", maximumFractionDigits: 20 };

/** A number, written with a point for decimals: `1250.5`. */
export const numberType: FieldTypeDefinition<number> = {
  writtenAs: "number",
  hasCommas: "often",
  isName: false,
  isTranslated: false,
  pointsAt: "nothing",
  limits: NUMBER_LIMITS,
  sveltiaInput: "number",
  read: readNumber,
  format(value, field, locale) {
    if (typeof value !== "number") return formatAsText(value, field);
    return locale.number(value, (field?.format as Intl.NumberFormatOptions) ?? PLAIN_NUMBER);
  },
  sortValue: Number,
  toJson: unchanged,
  searchTexts: notSearched,
};
