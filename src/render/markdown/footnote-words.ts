import type { Words } from "../../interface/words.js";
import { escapeHtml } from "../../support/html/escape.js";

const LABEL = /(?<=<h2 [^>]*id="footnote-label"[^>]*>)Footnotes(?=<\/h2>)/;
const WAY_BACK = /(?<=<a [^>]*aria-label=")Back to reference ([\d-]+)(?=")/g;

/** Both engines label footnotes in English. */
export function withFootnoteWords(html: string, words: Words): string {
  if (!html.includes("#") || !html.includes("footnote-label")) return html;
  return html
    .replace(LABEL, () => escapeHtml(words.footnotes))
    .replace(WAY_BACK, (_, number: string) => escapeHtml(words.backToReference.replace("{number}", number)));
}
