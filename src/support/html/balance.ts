import { append } from "../collections.js";
import type { Tag } from "./tag.js";
import { EVERY_TAG } from "./tag-finder.js";

export interface HtmlElement {
  readonly opening: Tag;
  readonly closing: Tag;
}

/** Lists the elements that have both an opening and a closing tag, in the order in which they open. */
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

/**
 * Makes each part of a split HTML string well-formed, by closing the elements that are open at a cut and reopening them
 * in the next part. `["<p>a", "b</p>"]` becomes `["<p>a</p>", "<p>b</p>"]`.
 */
export function balanceParts(parts: readonly string[]): string[] {
  const elements = elementsOf(parts.join(""));
  let openAtCut: HtmlElement[] = [];
  let next = 0;
  let cut = 0;
  return parts.map((part) => {
    const openings = openAtCut.map(({ opening }) => {
      const { id: _, ...others } = opening.attributes;
      // A reopened numbered list continues its numbering.
      if (opening.name === "ol" && !("reversed" in others)) {
        const items = childrenOf(elements, opening).filter(
          (child) => child.name === "li" && child.start < cut,
        );
        others.start = String(
          Number(others.start ?? 1) +
            items.filter((item) => !openAtCut.some((open) => open.opening === item)).length,
        );
      }
      return opening.rewritten(others);
    });
    cut += part.length;
    const first = next;
    while ((elements[next]?.opening.end ?? Number.POSITIVE_INFINITY) <= cut) next++;
    openAtCut = [...openAtCut, ...elements.slice(first, next)].filter(({ closing }) => closing.start >= cut);
    const closings = openAtCut.map(({ opening }) => `</${opening.name}>`).reverse();
    return openings.join("") + part + closings.join("");
  });
}
