import { escapeHtml } from "../../interface/index.js";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** XML cannot hold these, not even as references. */
const FORBIDDEN = /(?![\t\n\r])[\p{Cc}\p{Surrogate}\uFFFE\uFFFF]/gu;
const SURELY_ALLOWED = /^[\t\n\r -~\u00a0-\ud7ff]*$/;

export function xmlText(text: string): string {
  return escapeHtml(SURELY_ALLOWED.test(text) ? text : text.replace(FORBIDDEN, ""));
}

/** An element on a line of its own, or nothing where there is no text for it. */
export function element(name: string, text: string | undefined, attributes = ""): string {
  return text === undefined ? "" : `<${name}${attributes}>${xmlText(text)}</${name}>\n`;
}
