import type { Markup } from "../../schema/values/source.js";

const FENCED_CODE =
  /^(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,40}(?:(`{3,})[^`\n]*|(~{3,})[^\n]*)$[\s\S]*?(?:^[ \t>]*\1\2[`~]*[ \t]*$|(?![\s\S]))/;
const CODE_SPAN = /(?<![`\\])(?<ticks>`+)(?!`)(?:[^\n]|\n(?![ \t]*\n)){1,2000}?(?<!`)\k<ticks>(?!`)/;
export const MARKDOWN_CODE = new RegExp(`${FENCED_CODE.source}|${CODE_SPAN.source}`, "gm");

/** Matches `<!--nextpage-->`, except in an indented code block. */
export const PAGE_BREAK = /(?<!^(?: {4}|\t)[ \t]{0,40})<!--\s*nextpage\s*-->/gm;

/** A Liquid tag or a Hugo shortcode. */
export const FOREIGN_TAG = /\{\{[<%][^{}]{1,2000}?[>%]\}\}|\{%[^{}]{1,2000}?%\}/g;

const LIQUID_VALUE = /\{\{([a-z]+\.[^{}\n]{1,200}| [^{}\n]{1,200} )\}\}/;

/** Replaces fenced code and code spans with backticks, so that a search skips them and all offsets stay the same. */
export function maskCode({ text, format }: Markup): string {
  return format === "html" ? text : text.replace(MARKDOWN_CODE, (code) => "`".repeat(code.length));
}

export function countPages(body: Markup): number {
  return body.text.includes("<!--") ? (maskCode(body).match(PAGE_BREAK)?.length ?? 0) + 1 : 1;
}

/** The first Liquid tag or Hugo shortcode in `body`, outside code. Typecase leaves these as text, and warns. */
export function firstForeignTag(body: Markup): string | undefined {
  if (!body.text.includes("{{") && !body.text.includes("{%")) return undefined;
  const prose = maskCode(body);
  return (prose.match(FOREIGN_TAG) ?? LIQUID_VALUE.exec(prose))?.[0];
}

/** Each fenced code block: the info string after its opening fence, and its lines with their indents and `>` marks. */
export function fencedCodeIn(text: string): { info: string; code: string }[] {
  return [...text.matchAll(new RegExp(FENCED_CODE.source, "gm"))].map(([whole, ticks, tildes]) => {
    const [first = "", ...rest] = whole.split("\n");
    const fence = (ticks ?? tildes) as string;
    const isClosed = rest
      .at(-1)
      ?.replace(/^[ \t>]*/, "")
      .startsWith(fence);
    return {
      info: first.slice(first.indexOf(fence) + fence.length),
      code: (isClosed ? rest.slice(0, -1) : rest).join("\n"),
    };
  });
}
