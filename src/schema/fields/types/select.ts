import { listOf, suggest } from "../../../support/diagnostics/suggest.js";
import { InvalidValue } from "../../values/invalid.js";
import { formatAsText, readingText, searchAsText, sortAsText, unchanged } from "../defaults.js";
import type { FieldTypeDefinition, ReadContext } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

/** An author may write an option in any case, or write its label: `BA` and `Bachelor` both give `ba`. */
function readOption(text: string, { field: { options, optionLabels } }: ReadContext): string | InvalidValue {
  if (options.includes(text)) return text;
  const isMeant = (name: string | undefined): boolean => name?.toLowerCase() === text.toLowerCase();
  const chosen = options.find(isMeant) ?? options.find((option) => isMeant(optionLabels[option]));
  return chosen ?? new InvalidValue(`is not one of ${listOf(options, "or", 20)}`, suggest(text, options));
}

/** One of the field's `options`. */
export const selectType: FieldTypeDefinition<string> = {
  writtenAs: "text",
  hasCommas: "never",
  isName: true,
  isTranslated: false,
  pointsAt: "nothing",
  limits: NO_LIMITS,
  sveltiaInput: "select",
  checkDeclaration({ name, options }) {
    if (options.length > 0) return undefined;
    return {
      option: "options",
      message: `The select field "${name}" has no options.`,
      hint: 'Add options: ["a", "b"].',
    };
  },
  read: readingText(readOption),
  format: formatAsText,
  sortValue: sortAsText,
  toJson: unchanged,
  searchTexts: searchAsText,
};
