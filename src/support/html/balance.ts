import { append } from "../collections.js";
import type { Tag } from "./tag.js";
import { EVERY_TAG } from "./tag-finder.js";

export interface HtmlElement {
  readonly opening: Tag;
  readonly closing: Tag;
}

/** Each element that has both of its tags, outer ones first. */
export function elementsOf(html: string): HtmlElement[] {
  const open = new Map<string, Tag[]>();
  const elements: HtmlElement[] = [];
  for (const tag of EVERY_TAG.all(html)) {
    if (tag.opens) append(open, tag.name, tag);
    const opening = tag.isClosing ? open.get(tag.name)?.pop() : undefined;
    if (opening) elements.push({ opening, closing: tag });
  }
  return elements.sort((a, b) => a.opening.start - b.opening.start);
}

function childrenOf(elements: readonly HtmlElement[], parent: Tag): Tag[] {
  const children: Tag[] = [];
  let from = parent.end;
  for (const { opening, closing } of elements) {
    if (opening.start < from) continue;
    children.push(opening);
    from = closing.end;
  }
  return children;
}

/** Makes each part of some HTML stand by itself: what is open at a cut is closed, and opened again after it. */
export function balanceParts(parts: readonly string[]): string[] {
  const elements = elementsOf(parts.join(""));
  let around: HtmlElement[] = [];
  let next = 0;
  let cut = 0;
  return parts.map((part) => {
    const openings = around.map(({ opening }) => {
      const { id: _, ...others } = opening.attributes;
      if (opening.name === "ol" && !("reversed" in others)) {
        const items = childrenOf(elements, opening).filter(
          (child) => child.name === "li" && child.start < cut,
        );
        others.start = String(
          Number(others.start ?? 1) +
            items.filter((item) => !around.some((open) => open.opening === item)).length,
        );
      }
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
