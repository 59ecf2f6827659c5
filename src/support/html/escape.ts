import { decodeHTML } from "entities/decode";

export type Attributes = Record<string, string>;

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

export function escapeHtml(text: string): string {
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (character) => ESCAPES[character] as string) : text;
}

/** Decodes HTML entities: `&amp;` becomes `&`. */
export function decodeText(html: string): string {
  return html.includes("&") ? decodeHTML(html) : html;
}

/** Writes an opening tag with escaped attribute values. Undefined attributes are left out. */
export function openTag(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>>,
): string {
  let tag = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${escapeHtml(String(value))}"`;
  }
  return `${tag}>`;
}
