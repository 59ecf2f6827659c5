import { gfmStrikethroughToMarkdown } from "mdast-util-gfm-strikethrough";
import { gfmTableToMarkdown } from "mdast-util-gfm-table";
import { type Options, toMarkdown } from "mdast-util-to-markdown";
import { Edits } from "../../html/edits.js";
import { decodeText } from "../../html/escape.js";
import { NestingError } from "../../html/tag.js";
import { EVERY_TAG } from "../../html/tag-finder.js";
import { blocks, inBlocks } from "./blocks.js";
import { type BlockContext, withoutBlockComments, withShortcodes } from "./editor-blocks.js";
import { addParagraphs } from "./paragraphs.js";
import { type ShortcodeContext, Shortcodes } from "./shortcodes.js";
import { type Element, parse, rewriteTree, serialize, textOf } from "./tree.js";

export interface BodyContext extends ShortcodeContext, BlockContext {
  /** The Markdown engine, to check the result with. */
  render(markdown: string): string;
}

const HARMLESS = /^[\p{L} ,.;?'’]*$/u;
const STYLE: Options = {
  bullet: "-",
  rule: "-",
  resourceLink: true,
  // Escaping is the slowest part, and most text has nothing to escape.
  handlers: {
    text: (node, _, state, info) => (HARMLESS.test(node.value) ? node.value : state.safe(node.value, info)),
  },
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

/** The blocks as Markdown, if that reads back as the same. Markdown has corners that no escaping gets around. */
function checkedMarkdown(elements: readonly Element[], context: BodyContext): string | undefined {
  const markdown = toMarkdown({ type: "root", children: blocks(elements) }, STYLE).trimEnd();
  const html = elements.map((element) => serialize(element)).join("");
  return gist(context.render(markdown)) === gist(html) ? markdown : undefined;
}

/** Keeps as HTML only the blocks that do not survive. */
function blockByBlock(elements: readonly Element[], context: BodyContext): string {
  const texts = elements.map((block, index) => {
    // Two lists in a row would read as one.
    const divider =
      /^[ou]l$/.test(block.name) && block.name === elements[index - 1]?.name ? "<!-- -->\n\n" : "";
    return divider + (checkedMarkdown([block], context) ?? serialize(block));
  });
  return texts.filter((text) => text.trim() !== "").join("\n\n");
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

  const elements = inBlocks(nodes);
  return shortcodes.restore(checkedMarkdown(elements, context) ?? blockByBlock(elements, context));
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

/** A `<` that opens none of the tags that comments have, as in `x<y`. */
const NO_TAG =
  /<(?!\/?(a|abbr|acronym|address|b|big|blockquote|br|cite|code|d[dlt]|del|div|em|h[1-6r]|i|img|ins|kbd|li|ol|p|pre|q|s|script|span|strike|strong|style|su[bp]|t[dhrt]|table|tbody|thead|u|ul|var)(\s+[\w-]+=[^<>]*|\s*\/)?>)/gi;

/** A stranger's HTML as plain text, with its paragraphs and the addresses of its links. */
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
    .map(textOf)
    .join("")
    .replace(/[ \t]+$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
