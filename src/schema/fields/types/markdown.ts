import { Markup } from "../../values/source.js";
import { formatAsText, readingText, sortAsText } from "../defaults.js";
import type { FieldTypeDefinition } from "../field-type.js";
import { LENGTH_LIMITS } from "../limits.js";

/** Markdown, which templates get as HTML. */
export const markdownType: FieldTypeDefinition<Markup, string> = {
  writtenAs: "text",
  hasCommas: "often",
  isName: false,
  isTranslated: true,
  pointsAt: "links in Markdown",
  limits: LENGTH_LIMITS,
  sveltiaInput: "markdown",
  read: readingText((text, { source }) => new Markup(source, text)),
  format: formatAsText,
  sortValue: sortAsText,
  toJson: (html, _, api) => api.withAbsoluteLinks(html),
  searchTexts: (html, _, search) => [search.textOfHtml(html)],
};
