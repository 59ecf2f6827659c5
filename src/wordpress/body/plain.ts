import { slug } from "github-slugger";
import { type Element, textOf } from "./tree.js";

/** Classes that only the editor, or WordPress's default look, cares about. */
const IDLE_CLASS =
  /^(wp-block-(paragraph|heading|list|list-item|quote|code|preformatted|separator|image|table)|wp-image-\d+|size-[\w-]+|attachment-[\w-]+|alignnone|is-style-default|has-fixed-layout|has-(alpha-channel|css)-opacity|wp-element-caption)$/;
const IDLE_ATTRIBUTES = /^(data-(type|id|mce-\w+)|loading|decoding)$/;

export function classesOf({ attributes }: Element): string[] {
  return attributes.class?.split(/\s+/).filter((name) => name && !IDLE_CLASS.test(name)) ?? [];
}

function isIdle(node: Element, name: string, value: string): boolean {
  if (name === "class") return classesOf(node).length === 0;
  if (name === "rel") return /^(attachment|wp-att-\d+|noopener|noreferrer|\s)*$/.test(value);
  if (name === "style") return /^(font-weight: ?400;?)?$/.test(value.trim());
  if (name === "id") return /^h\d$/.test(node.name) && value === slug(textOf(node).trim());
  if (node.name === "img" && (name === "width" || name === "height")) {
    // A size that is the file's own is found again by the build.
    const { src = "", width, height, class: classes = "" } = node.attributes;
    return src.includes(`-${width}x${height}.`) || /\bsize-full\b/.test(classes);
  }
  return IDLE_ATTRIBUTES.test(name) || (node.name === "img" && (name === "srcset" || name === "sizes"));
}

/** Whether an element has no attributes that matter, beyond those that its Markdown form can hold. */
export function isPlain(node: Element, ...held: string[]): boolean {
  return Object.entries(node.attributes).every(
    ([name, value]) => held.includes(name) || isIdle(node, name, value),
  );
}
