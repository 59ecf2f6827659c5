// Writes a parsed body as Markdown, and checks the result by rendering it again.

import { gfmStrikethroughToMarkdown } from "mdast-util-gfm-strikethrough";
import { gfmTableToMarkdown } from "mdast-util-gfm-table";
import { type Options, toMarkdown } from "mdast-util-to-markdown";
import { loadSatteri } from "../../render/markdown/satteri.js";
import { decodeText } from "../../support/html/escape.js";
import { EVERY_TAG } from "../../support/html/tag-finder.js";
import { blocks } from "./blocks.js";
import { type Element, serialize } from "./tree.js";

export type WriteMarkdown = (elements: readonly Element[]) => string;
type Render = (markdown: string) => string;

const STYLE: Options = {
  bullet: "-",
  rule: "-",
  resourceLink: true,
  extensions: [gfmTableToMarkdown({ tablePipeAlign: false }), gfmStrikethroughToMarkdown()],
};
const TAG_SYNONYMS: Readonly<Record<string, string>> = { b: "strong", i: "em", s: "del", strike: "del" };
/** Tags that the comparison ignores, because converting to Markdown may add or drop them harmlessly. */
const IGNORED_TAGS = /^(!--|p|br|span|div|figure|a|code|thead|tbody)$/;

/**
 * Reduces HTML to its text and significant start tags, so that `<b>a</b>` equals `<p><strong>a</strong></p>`.
 */
function comparableText(html: string): string {
  let text = "";
  let from = 0;
  EVERY_TAG.each(html, ({ name, isClosing, start, end }) => {
    text += html.slice(from, start);
    if (!isClosing && !IGNORED_TAGS.test(name)) text += `<${TAG_SYNONYMS[name] ?? name}>`;
    from = end;
  });
  return decodeText(text + html.slice(from)).replaceAll("\n", "");
}

function haveSameContent(first: string, second: string): boolean {
  const [one, other] = [comparableText(first), comparableText(second)];
  return one === other || one.replace(/\s+/g, "") === other.replace(/\s+/g, "");
}

/**
 * The elements as Markdown, or undefined if that Markdown renders to different text or tags. Some HTML, such
 * as emphasis next to punctuation, has no exact Markdown form.
 */
function checkedMarkdown(elements: readonly Element[], render: Render): string | undefined {
  const markdown = toMarkdown({ type: "root", children: blocks(elements) }, STYLE).trimEnd();
  const html = elements.map((element) => serialize(element)).join("");
  return haveSameContent(render(markdown), html) ? markdown : undefined;
}

/**
 * The fallback when a whole body fails the check: converts each block alone, and keeps failing ones as HTML.
 */
function blockByBlock(elements: readonly Element[], render: Render): string {
  const texts = elements.map((block, index) => {
    // Markdown would merge two adjacent lists, so an empty comment separates them.
    const divider =
      /^[ou]l$/.test(block.name) && block.name === elements[index - 1]?.name ? "<!-- -->\n\n" : "";
    return divider + (checkedMarkdown([block], render) ?? serialize(block));
  });
  return texts.filter((text) => text.trim() !== "").join("\n\n");
}

export async function loadMarkdownWriter(): Promise<WriteMarkdown> {
  // Without satteri's native binary there is no fast way to check a conversion, so bodies stay HTML.
  const render = await loadSatteri().catch(() => () => "");
  return (elements) => checkedMarkdown(elements, render) ?? blockByBlock(elements, render);
}
