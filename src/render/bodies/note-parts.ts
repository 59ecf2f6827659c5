// Cuts out the part of a rendered note that another note embeds.

import { balanceParts, elementsOf, type HtmlElement } from "../../support/html/balance.js";
import type { Span } from "../../support/html/edits.js";
import type { Tag } from "../../support/html/tag.js";
import { textOf } from "../../support/html/text.js";

const isHeading = ({ name }: Tag): boolean => /^h[1-6]$/.test(name);

/** A heading's section ends at the next heading that is as high or higher, or at the footnotes. */
function sectionOf(heading: Tag, elements: readonly HtmlElement[], html: string): Span {
  const next = elements.find(
    ({ opening }) =>
      opening.start > heading.start &&
      ((isHeading(opening) && opening.name <= heading.name) || "data-footnotes" in opening.attributes),
  );
  return { start: heading.start, end: next?.opening.start ?? html.length };
}

/** The section or block with this id, within the list or quote that holds it. Undefined if there is none. */
export function partWithId(html: string, id: string): string | undefined {
  const elements = elementsOf(html);
  const index = elements.findIndex(({ opening }) => opening.attributes.id === id);
  const found = elements[index];
  if (!found) return undefined;
  // An empty `<span>` holds the id for a block that has another one.
  const isStandIn = found.opening.name === "span" && found.opening.end === found.closing.start;
  const around = isStandIn
    ? elements.slice(0, index).findLast(({ closing }) => closing.start > found.opening.start)
    : undefined;
  const { opening, closing } = around ?? found;
  const { start, end } =
    isHeading(opening) && !around
      ? sectionOf(opening, elements, html)
      : { start: opening.start, end: closing.end };
  return balanceParts([html.slice(0, start), html.slice(start, end), html.slice(end)])[1];
}

/** A whole note, without the heading at its top if that only repeats its title. */
export function withoutTitle(html: string, title: string): string {
  return html.replace(/^\s*<h1\b.*?<\/h1>\n?/s, (heading) => (textOf(heading) === title ? "" : heading));
}
