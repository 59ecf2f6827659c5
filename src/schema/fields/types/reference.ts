import type { Post } from "../../../interface/content.js";
import { readText } from "../../values/plain.js";
import { formatAsText, notSearched, sortAsText } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

/** Another post, named by its slug or its path. `resolve/model/references.ts` looks it up. */
export const referenceType: FieldTypeDefinition<string, Post> = {
  writtenAs: "text",
  hasCommas: "never",
  isName: true,
  isTranslated: false,
  pointsAt: "post",
  limits: NO_LIMITS,
  sveltiaInput: "reference",
  read: readText,
  format: formatAsText,
  sortValue: sortAsText,
  toJson: (post, _, api) => api.idOf(post),
  searchTexts: notSearched,
};
