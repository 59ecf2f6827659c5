import type { Markup } from "./source-file.js";

const FENCED_CODE =
  /^(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,40}(?:(`{3,})[^`\n]*|(~{3,})[^\n]*)$[\s\S]*?(?:^[ \t>]*\1\2[`~]*[ \t]*$|(?![\s\S]))/;
const CODE_SPAN = /(?<![`\\])(?<ticks>`+)(?!`)(?:[^\n]|\n(?![ \t]*\n)){1,2000}?(?<!`)\k<ticks>(?!`)/;
const MARKDOWN_CODE = new RegExp(`${FENCED_CODE.source}|${CODE_SPAN.source}`, "gm");

/** `<!--nextpage-->`, unless it is indented as code is. */
export const PAGE_BREAK = /(?<!^(?: {4}|\t)[ \t]{0,40})<!--\s*nextpage\s*-->/gm;

/** A Liquid tag or a Hugo shortcode. */
export const FOREIGN_TAG = /\{\{[<%][^{}]{1,2000}?[>%]\}\}|\{%[^{}]{1,2000}?%\}/g;

/** Rewrites the parts of a text that are not fenced code or code spans. */
export function mapProse(
  { text, format }: Markup,
  rewrite: (prose: string) => string,
  rewriteCode: (code: string) => string = (code) => code,
): string {
  if (format === "html") return rewrite(text);
  let result = "";
  let proseStart = 0;
  for (const { 0: code, index } of text.matchAll(MARKDOWN_CODE)) {
    result += rewrite(text.slice(proseStart, index)) + rewriteCode(code);
    proseStart = index + code.length;
  }
  return result + rewrite(text.slice(proseStart));
}

/** What a global `pattern` matches outside code. */
export function findInProse(markup: Markup, pattern: RegExp): string[] {
  const found: string[][] = [];
  mapProse(markup, (prose) => {
    found.push(prose.match(pattern) ?? []);
    return "";
  });
  return found.flat();
}

export function countPages(body: Markup): number {
  return body.text.includes("nextpage") ? findInProse(body, PAGE_BREAK).length + 1 : 1;
}

/** The first tag in `body` that only another generator would run. */
export function firstForeignTag(body: Markup): string | undefined {
  if (!body.text.includes("{{") && !body.text.includes("{%")) return undefined;
  return (
    findInProse(body, FOREIGN_TAG)[0] ??
    findInProse(body, /\{\{ *[a-z]+\.[^{}\n]{1,200}\}\}|\{\{ [^{}\n]{1,200} \}\}/g)[0]
  );
}
