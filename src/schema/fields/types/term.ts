import type { Term } from "../../../interface/content.js";
import { readText } from "../../values/plain.js";
import { formatAsText, searchAsText, sortAsText } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

/** A term of the taxonomy in `to`. Unlike `categories:` and `tags:`, it does not file the post under the term. */
export const termType: FieldTypeDefinition<string, Term> = {
  writtenAs: "text",
  hasCommas: "never",
  isName: true,
  isTranslated: false,
  pointsAt: "term",
  limits: NO_LIMITS,
  sveltiaInput: "term",
  checkDeclaration({ name, to }) {
    if (to.length === 1) return undefined;
    return {
      option: "to",
      message: `The term field "${name}" must name one taxonomy.`,
      hint: 'Add to: "category".',
    };
  },
  read: readText,
  format: formatAsText,
  sortValue: sortAsText,
  toJson: (term, _, api) => api.idOf(term),
  searchTexts: searchAsText,
};
