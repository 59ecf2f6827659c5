import { escapeHtml } from "../../interface/index.js";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Characters to strip from XML: most control characters and lone surrogates are invalid even when escaped. */
const FORBIDDEN = /(?![\t\n\r])[\p{Cc}\p{Surrogate}\uFFFE\uFFFF]/gu;
/** Fast path: text that matches has no forbidden character. */
const SURELY_ALLOWED = /^[\t\n\r -~\u00a0-\ud7ff]*$/;

export function xmlText(text: string): string {
  return escapeHtml(SURELY_ALLOWED.test(text) ? text : text.replace(FORBIDDEN, ""));
}

/** An XML element on its own line, or an empty string if `text` is undefined. */
export function xmlElement(name: string, text: string | undefined, attributes = ""): string {
  return text === undefined ? "" : `<${name}${attributes}>${xmlText(text)}</${name}>\n`;
}
