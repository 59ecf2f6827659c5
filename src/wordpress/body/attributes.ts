// Decides which attributes a conversion may drop. An element with any other attribute must stay HTML.

import { slug } from "github-slugger";
import { type Element, textContent } from "./tree.js";

/** Classes that only matter to the block editor or to WordPress's default styles. */
const DROPPABLE_CLASS =
  /^(wp-block-(paragraph|heading|list|list-item|quote|code|preformatted|separator|image|table)|wp-image-\d+|size-[\w-]+|attachment-[\w-]+|alignnone|is-style-default|has-fixed-layout|has-(alpha-channel|css)-opacity|wp-element-caption)$/;
const DROPPABLE_ATTRIBUTES = /^(data-(type|id|mce-\w+)|loading|decoding)$/;

/** An element's classes, without the ones that may be dropped. */
export function significantClasses({ attributes }: Element): string[] {
  return attributes.class?.split(/\s+/).filter((name) => name && !DROPPABLE_CLASS.test(name)) ?? [];
}

function isDroppable(node: Element, name: string, value: string): boolean {
  if (name === "class") return significantClasses(node).length === 0;
  if (name === "rel") return /^(attachment|wp-att-\d+|noopener|noreferrer|\s)*$/.test(value);
  if (name === "style") return /^(font-weight: ?400;?)?$/.test(value.trim());
  if (name === "id") return /^h\d$/.test(node.name) && value === slug(textContent(node).trim());
  if (node.name === "img" && (name === "width" || name === "height")) {
    // The width and height can be dropped if they are the image file's own, since the build adds those again.
    const { src = "", width, height, class: classes = "" } = node.attributes;
    return src.includes(`-${width}x${height}.`) || /\bsize-full\b/.test(classes);
  }
  return DROPPABLE_ATTRIBUTES.test(name) || (node.name === "img" && (name === "srcset" || name === "sizes"));
}

/**
 * Whether an element can become Markdown without loss. `held` names the attributes that its Markdown form
 * keeps, such as `href` for a link.
 */
export function isPlain(node: Element, ...held: string[]): boolean {
  return Object.entries(node.attributes).every(
    ([name, value]) => held.includes(name) || isDroppable(node, name, value),
  );
}
