import { NestingError } from "../../support/html/tag.js";
import { inBlocks } from "./blocks.js";
import { type BlockContext, withoutBlockComments, withShortcodes } from "./editor-blocks.js";
import type { WriteMarkdown } from "./markdown.js";
import { addParagraphs } from "./paragraphs.js";
import { type ShortcodeContext, Shortcodes, withTokensRestored } from "./shortcodes.js";
import { isElement, type Node, parse, rewriteLinks, textContent } from "./tree.js";

export interface BodyContext extends ShortcodeContext, BlockContext {
  readonly writeMarkdown: WriteMarkdown;
}

/** Gives a size to each inline icon that took its size from a plugin's styles. An SVG without one fills the page. */
function sizeIcons(nodes: readonly Node[], isInIcon = false): void {
  for (const { name, attributes, children } of nodes.filter((node) => isElement(node))) {
    const isIcon = isInIcon || /(?<![a-z])icon/i.test(attributes.class ?? "");
    const hasSize = attributes.width || attributes.height || /width|height/.test(attributes.style ?? "");
    if (name !== "svg") sizeIcons(children, isIcon);
    else if (!hasSize && (isIcon || attributes["aria-hidden"] === "true"))
      Object.assign(attributes, { width: "1em", height: "1em" });
  }
}

function convert(html: string, context: BodyContext): string {
  const shortcodes = new Shortcodes(context);
  const protectedHtml = shortcodes
    .protect(withoutBlockComments(html, context))
    .replace(
      /<!--(more|nextpage)\b[^>]{0,200}-->/g,
      (_, name) => `<p>${shortcodes.token(`<!--${name}-->`)}</p>`,
    )
    .replaceAll("<!--noteaser-->", "");
  const parsed = parse(protectedHtml);
  const nodes = withShortcodes(html.includes("<!-- wp:") ? parsed : addParagraphs(parsed), shortcodes);
  rewriteLinks(nodes, context.link);
  sizeIcons(nodes);
  return withTokensRestored(context.writeMarkdown(inBlocks(nodes)), shortcodes.texts);
}

/**
 * Converts a WordPress body to Markdown. If the HTML is nested too deeply to parse, this calls `onTooDeep`
 * and keeps only the text.
 */
export function bodyToMarkdown(html: string, context: BodyContext, onTooDeep: () => void): string {
  try {
    return convert(html, context);
  } catch (error) {
    if (!(error instanceof NestingError)) throw error;
    onTooDeep();
    return convert(html.replace(/<\/?[a-z][^<>]*>/gi, " "), context);
  }
}

/** Matches a `<` that is plain text, as in `x<y`, because it starts no tag that comments may contain. */
const NO_TAG =
  /<(?!\/?(a|abbr|acronym|address|b|big|blockquote|br|cite|code|d[dlt]|del|div|em|h[1-6r]|i|img|ins|kbd|li|ol|p|pre|q|s|script|span|strike|strong|style|su[bp]|t[dhrt]|table|tbody|thead|u|ul|var)(\s+[\w-]+=[^<>]*|\s*\/)?>)/gi;

/** Converts a reader's comment, which is untrusted HTML, to plain text. Keeps paragraphs and links' URLs. */
export function commentToText(html: string): string {
  const flat = html
    .replace(NO_TAG, "&lt;")
    .replace(/<(script|style)\b[\s\S]*?<\/\1>/gi, "")
    .replace(
      /<a\s[^<>]*href=["'](https?:[^"'<>]*)["'][^<>]*>([^<]*)<\/a>/gi,
      (_, href: string, text: string) => (text.includes("://") ? text : `${text} (${href})`),
    )
    .replace(/<\/(p|blockquote|h\d|pre|ul|ol|table|div)>/gi, "\n\n")
    .replace(/<br\b[^<>]*>\n?|<\/(li|tr|dd|dt)>\n?/gi, "\n")
    .replace(/<\/?[a-z][^<>]*>/gi, "");
  return parse(flat)
    .map(textContent)
    .join("")
    .replace(/[ \t]+$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
