// The half of a conversion that needs nothing of the site, and so can run in another thread.

import { loadSatteri } from "../../render/markdown/satteri.js";
import { decodeText } from "../../support/html/escape.js";
import { EVERY_TAG } from "../../support/html/tag-finder.js";
import { blocks } from "./blocks.js";
import { withTokensRestored } from "./shortcodes.js";
import { type Element, serialize } from "./tree.js";
import { writeMarkdown } from "./write-markdown.js";

/** A body with its links and shortcodes as the new site has them. */
export interface BodyDraft {
  readonly elements: readonly Element[];
  /** What its tokens stand for. */
  readonly texts: readonly string[];
}

export type Finish = (draft: BodyDraft) => string;
type Render = (markdown: string) => string;

const SAME_AS: Readonly<Record<string, string>> = { b: "strong", i: "em", s: "del", strike: "del" };
/** Markdown may add or drop these and still say the same. */
const INCIDENTAL = /^(!--|p|br|span|div|figure|a|code|thead|tbody)$/;

/** The text and elements of some HTML, without what may differ between two ways to write it. */
function gist(html: string): string {
  let text = "";
  let from = 0;
  EVERY_TAG.each(html, ({ name, isClosing, start, end }) => {
    text += html.slice(from, start);
    if (!isClosing && !INCIDENTAL.test(name)) text += `<${SAME_AS[name] ?? name}>`;
    from = end;
  });
  return decodeText(text + html.slice(from)).replaceAll("\n", "");
}

function saySame(first: string, second: string): boolean {
  const [one, other] = [gist(first), gist(second)];
  return one === other || one.replace(/\s+/g, "") === other.replace(/\s+/g, "");
}

/** The blocks as Markdown, if that reads back as the same. Markdown has corners that no escaping gets around. */
function checkedMarkdown(elements: readonly Element[], render: Render): string | undefined {
  const markdown = writeMarkdown(blocks(elements));
  const html = elements.map((element) => serialize(element)).join("");
  return saySame(render(markdown), html) ? markdown : undefined;
}

/** Keeps as HTML only the blocks that do not survive. */
function blockByBlock(elements: readonly Element[], render: Render): string {
  const texts = elements.map((block, index) => {
    // Two lists in a row would read as one.
    const divider =
      /^[ou]l$/.test(block.name) && block.name === elements[index - 1]?.name ? "<!-- -->\n\n" : "";
    return divider + (checkedMarkdown([block], render) ?? serialize(block));
  });
  return texts.filter((text) => text.trim() !== "").join("\n\n");
}

export async function loadFinish(): Promise<Finish> {
  // Without the native engine there is no quick way to check a conversion, so bodies stay HTML.
  const render = await loadSatteri().catch(() => () => "");
  return ({ elements, texts }) =>
    withTokensRestored(checkedMarkdown(elements, render) ?? blockByBlock(elements, render), texts);
}
