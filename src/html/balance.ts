import { append } from "../collections.js";
import type { Tag } from "./tag.js";
import { EVERY_TAG } from "./tag-finder.js";

/** Each element that has both of its tags, outer ones first. */
function elementsOf(html: string): { opening: Tag; closing: Tag }[] {
  const open = new Map<string, Tag[]>();
  const elements: { opening: Tag; closing: Tag }[] = [];
  for (const tag of EVERY_TAG.all(html)) {
    if (tag.opens) append(open, tag.name, tag);
    const opening = tag.isClosing ? open.get(tag.name)?.pop() : undefined;
    if (opening) elements.push({ opening, closing: tag });
  }
  return elements.sort((a, b) => a.opening.start - b.opening.start);
}

/** Makes each part of some HTML stand by itself: what is open at a cut is closed, and opened again after it. */
export function balanceParts(parts: readonly string[]): string[] {
  const elements = elementsOf(parts.join(""));
  let around: typeof elements = [];
  let next = 0;
  let cut = 0;
  return parts.map((part) => {
    const openings = around.map(({ opening }) => {
      const { id: _, ...others } = opening.attributes;
      return opening.rewritten(others);
    });
    cut += part.length;
    const first = next;
    while ((elements[next]?.opening.end ?? Number.POSITIVE_INFINITY) <= cut) next++;
    around = [...around, ...elements.slice(first, next)].filter(({ closing }) => closing.start >= cut);
    const closings = around.map(({ opening }) => `</${opening.name}>`).reverse();
    return openings.join("") + part + closings.join("");
  });
}
