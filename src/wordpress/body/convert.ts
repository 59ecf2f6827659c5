import { gfmStrikethroughToMarkdown } from "mdast-util-gfm-strikethrough";
import { gfmTableToMarkdown } from "mdast-util-gfm-table";
import { type Options, toMarkdown } from "mdast-util-to-markdown";
import { decodeText, Edits, EVERY_TAG, NestingError } from "../../markdown/html.js";
import { blocks, inBlocks } from "./blocks.js";
import { type BlockContext, withoutBlockComments, withShortcodes } from "./editor-blocks.js";
import { addParagraphs } from "./paragraphs.js";
import { type ShortcodeContext, Shortcodes } from "./shortcodes.js";
import { type Element, isElement, parse, rewriteTree, serialize, textOf } from "./tree.js";

export interface BodyContext extends ShortcodeContext, BlockContext {
  /** The Markdown engine, to check the result with. */
  render(markdown: string): string;
}

const STYLE: Options = {
  bullet: "-",
  rule: "-",
  resourceLink: true,
  extensions: [gfmTableToMarkdown({ tablePipeAlign: false }), gfmStrikethroughToMarkdown()],
};
const SAME_AS: Readonly<Record<string, string>> = { b: "strong", i: "em", s: "del", strike: "del" };
/** Markdown may add or drop these and still say the same. */
const INCIDENTAL = /^(!--|p|br|span|div|figure|a|code|thead|tbody)$/;

/** The text and elements of some HTML, without what may differ between two ways to write it. */
function gist(html: string): string {
  const edits = new Edits();
  for (const tag of EVERY_TAG.all(html)) {
    const counts = !tag.isClosing && !INCIDENTAL.test(tag.name);
    edits.replace(tag, counts ? `<${SAME_AS[tag.name] ?? tag.name}>` : "");
  }
  return decodeText(edits.applyTo(html)).replace(/\s+/g, "");
}

/** A block as Markdown, if that reads back as the same. Markdown has corners that no escaping gets around. */
function convertBlock(block: Element, context: BodyContext): string {
  const markdown = toMarkdown({ type: "root", children: blocks([block]) }, STYLE).trimEnd();
  const html = serialize(block);
  const isOnlyText = block.name === "p" && !block.children.some((child) => isElement(child));
  return isOnlyText || gist(context.render(markdown)) === gist(html) ? markdown : html;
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
  rewriteTree(nodes, context.link);

  let markdown = "";
  let previous = "";
  for (const block of inBlocks(nodes)) {
    const text = convertBlock(block, context);
    if (text.trim() === "") continue;
    // Two lists in a row would read as one.
    if (/^[ou]l$/.test(block.name) && block.name === previous) markdown += "<!-- -->\n\n";
    markdown += `${text}\n\n`;
    previous = block.name;
  }
  return shortcodes.restore(markdown).trimEnd();
}

/** A WordPress body as Markdown. `onTooDeep` is called where only its text could be kept. */
export function bodyToMarkdown(html: string, context: BodyContext, onTooDeep: () => void): string {
  try {
    return convert(html, context);
  } catch (error) {
    if (!(error instanceof NestingError)) throw error;
    onTooDeep();
    return convert(html.replace(/<\/?[a-z][^<>]*>/gi, " "), context);
  }
}

/** A stranger's HTML as plain text, with its paragraphs and the addresses of its links. */
export function commentToText(html: string): string {
  const flat = html
    .replace(/<(script|style)\b[\s\S]*?<\/\1>/gi, "")
    .replace(
      /<a\s[^<>]*href=["'](https?:[^"'<>]*)["'][^<>]*>([^<]*)<\/a>/gi,
      (_, href: string, text: string) => (text.includes("://") ? text : `${text} (${href})`),
    )
    .replace(/<\/(p|blockquote|h\d|pre|ul|ol|table|div)>/gi, "\n\n")
    .replace(/<br\b[^<>]*>\n?|<\/(li|tr|dd|dt)>\n?/gi, "\n")
    .replace(/<\/?[a-z][^<>]*>/gi, "");
  return parse(flat)
    .map(textOf)
    .join("")
    .replace(/[ \t]+$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
