import { lazy } from "../../support/collections.js";
import { elementsOf, type HtmlElement } from "../../support/html/balance.js";
import { openTag } from "../../support/html/escape.js";
import type { Tag } from "../../support/html/tag.js";
import { textOf } from "../../support/html/text.js";

interface Branch extends HtmlElement {
  readonly parent: Branch | undefined;
  /** The elements that have the same parent, and this one's index among them. */
  readonly siblings: readonly Branch[];
  readonly index: number;
  readonly children: Branch[];
}

const isHeading = ({ name }: Tag): boolean => /^h[1-6]$/.test(name);

function branchesById(html: string): Map<string, Branch> {
  const byId = new Map<string, Branch>();
  const top: Branch[] = [];
  let parent: Branch | undefined;
  for (const element of elementsOf(html)) {
    while (parent && parent.closing.start < element.opening.start) parent = parent.parent;
    const siblings = parent?.children ?? top;
    const branch: Branch = { ...element, parent, siblings, index: siblings.length, children: [] };
    siblings.push(branch);
    const { id } = element.opening.attributes;
    if (id && !byId.has(id)) byId.set(id, branch);
    parent = branch;
  }
  return byId;
}

/** Cuts out the parts of a rendered note that other notes embed. */
export class NoteParts {
  readonly #byId = lazy(() => branchesById(this.html));

  constructor(private readonly html: string) {}

  /** The whole note, without the heading at its top if that only repeats its title. */
  whole(title: string): string {
    return this.html.replace(/^\s*<h1\b.*?<\/h1>\n?/s, (heading) =>
      textOf(heading) === title ? "" : heading,
    );
  }

  /** The section or block with this id. Undefined if there is none. */
  withId(id: string): string | undefined {
    const found = this.#byId().get(id);
    if (!found) return undefined;
    if (isHeading(found.opening)) return this.#section(found);
    // An empty `<span>` holds the id for a block that has another one.
    const isStandIn = found.opening.name === "span" && found.opening.end === found.closing.start;
    return this.#block((isStandIn && found.parent) || found);
  }

  /** A section ends at the next heading that is as high or higher, or at the footnotes. */
  #section({ opening, parent, siblings, index }: Branch): string {
    const endsSection = (tag: Tag): boolean =>
      (isHeading(tag) && tag.name <= opening.name) || "data-footnotes" in tag.attributes;
    const next = siblings.find((each) => each.index > index && endsSection(each.opening));
    return this.html.slice(opening.start, (next?.opening ?? parent?.closing)?.start);
  }

  /** A list item gets a list around it, and keeps its number. */
  #block({ opening, closing, parent, index }: Branch): string {
    const block = this.html.slice(opening.start, closing.end);
    if (opening.name !== "li" || !parent) return block;
    const { name, attributes } = parent.opening;
    const start = name === "ol" ? Number(attributes.start ?? 1) + index : undefined;
    return `${openTag(name, { class: attributes.class, start })}${block}</${name}>`;
  }
}
