import type { Words } from "../../interface/words.js";
import { escapeHtml } from "../../support/html/escape.js";

const LABEL = /(?<=<h2 [^>]*id="footnote-label"[^>]*>)Footnotes(?=<\/h2>)/;
const BACK_LINK_LABEL = /(?<=<a [^>]*aria-label=")Back to reference ([\d-]+)(?=")/g;

/** Translates the footnotes' heading and back links, which both engines write in English. */
export function withFootnoteWords(html: string, words: Words): string {
  if (!html.includes("#") || !html.includes("footnote-label")) return html;
  return html
    .replace(LABEL, () => escapeHtml(words.footnotes))
    .replace(BACK_LINK_LABEL, (_, number: string) =>
      escapeHtml(words.backToReference.replace("{number}", number)),
    );
}
