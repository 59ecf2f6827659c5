import { isScriptUrl } from "../../../support/urls.js";
import { InvalidValue } from "../../values/invalid.js";
import { formatAsText, notSearched, readingText, sortAsText } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { LENGTH_LIMITS } from "../limits.js";

export function isUrl(text: string): boolean {
  return !/\s/.test(text) && !isScriptUrl(text) && (/^[/#]/.test(text) || URL.canParse(text));
}

function readUrl(text: string): string | InvalidValue {
  if (isUrl(text)) return text;
  return new InvalidValue("is not a URL", "Start it with https://, or with / for a page of this site.");
}

/** A full URL, or a path on this site such as `/about/`. */
export const urlType: FieldTypeDefinition<string> = {
  writtenAs: "text",
  hasCommas: "rarely",
  isName: false,
  isTranslated: false,
  pointsAt: "url",
  limits: LENGTH_LIMITS,
  sveltiaInput: "url",
  read: readingText(readUrl),
  format: formatAsText,
  sortValue: sortAsText,
  toJson: (url, _, api) => api.withSiteUrl(url),
  searchTexts: notSearched,
};
