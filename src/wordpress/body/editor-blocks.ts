// Converts the markup of WordPress's block editor (Gutenberg).

import { escapeHtml } from "../../support/html/escape.js";
import { isPlain, significantClasses } from "./attributes.js";
import type { Shortcodes } from "./shortcodes.js";
import { type Element, element, isBlank, isElement, type Node, textContent } from "./tree.js";

export interface BlockContext {
  /** The post's footnotes, as the JSON that the block editor stores in the `footnotes` meta. */
  readonly footnotes: string | undefined;
  /**
   * Called for a block that WordPress renders on each request, such as Latest Posts, which cannot be
   * imported.
   */
  onDynamic(name: string): void;
}

export const BLOCK_COMMENT = /<!-- (\/?)wp:([\w/-]+) (\{(?:(?!-->)[\s\S])*?\} )?(\/?)-->/g;

function footnoteList(json: string | undefined): string {
  try {
    const notes: { id: unknown; content: unknown }[] = JSON.parse(json ?? "");
    const items = notes.map(({ id, content }) => `<li id="${escapeHtml(String(id))}">${content}</li>`);
    return `<ol class="footnotes">${items.join("")}</ol>`;
  } catch {
    return "";
  }
}

/** Removes the `<!-- wp:… -->` comments, and expands the one that stands for the footnotes. */
export function withoutBlockComments(html: string, context: BlockContext): string {
  return html.replace(BLOCK_COMMENT, (comment, _closing, name: string, settings = "", isEmpty: string) => {
    if (!isEmpty) return "";
    if (name === "footnotes") return footnoteList(context.footnotes);
    context.onDynamic(name);
    // A plugin's block has nothing but its settings, so keep the comment for the author to read.
    return name.includes("/") && settings ? comment : "";
  });
}

function figureParts(figure: Element): { content: Node[]; caption: Element | undefined } {
  const children = figure.children.filter((child) => !isBlank(child));
  const caption = children.find((child) => isElement(child, "figcaption"));
  return { content: children.filter((child) => child !== caption), caption };
}

/** Turns embed blocks into `[embed]` shortcodes, and captioned image blocks into `[caption]` shortcodes. */
export function withShortcodes(nodes: readonly Node[], shortcodes: Shortcodes): Node[] {
  return nodes.flatMap((node): Node | Node[] => {
    if (typeof node === "string") return node;
    const classes = node.attributes.class ?? "";
    if (node.name !== "figure" || !/\bwp-block-(embed|image)\b/.test(classes)) {
      // Leave a gallery's images as `<figure>` elements, which the gallery's layout needs.
      return classes.includes("gallery")
        ? node
        : element(node.name, withShortcodes(node.children, shortcodes), node.attributes);
    }
    const { content, caption } = figureParts(node);
    if (classes.includes("wp-block-embed")) {
      const address = content.map(textContent).join("").trim();
      const embed = element("p", [/^https?:\S+$/.test(address) ? shortcodes.embed(address) : address]);
      return caption ? [embed, element("p", [element("em", caption.children)])] : embed;
    }
    const [align, other] = significantClasses(node);
    const isSimple =
      isPlain(node, "class") &&
      !other &&
      /^align(left|right|center)$/.test(align ?? "alignleft") &&
      content.length === 1;
    if (!caption || !isSimple) return node;
    const opening = shortcodes.token(align ? `[caption align="${align}"]` : "[caption]");
    return element("p", [opening, ...content, " ", ...caption.children, shortcodes.token("[/caption]")]);
  });
}
