import { decodePath, encodePath } from "../urls.js";
import { Edits } from "./edits.js";
import type { Tag } from "./tag.js";
import { TAGS_WITH_ATTRIBUTES } from "./tag-finder.js";

const FRAGMENT_LINK = /href="#([^"]+)"/g;
const ID_LISTS = [
  "for",
  "form",
  "list",
  "headers",
  "popovertarget",
  "aria-describedby",
  "aria-labelledby",
  "aria-controls",
];

/** What a fragment in a link may call an element. */
export function anchorOf({ name, attributes }: Tag): string | undefined {
  return attributes.id || (name === "a" ? attributes.name : undefined);
}

export function anchorsOf(html: string): Set<string> {
  return new Set(TAGS_WITH_ATTRIBUTES.all(html).flatMap((tag) => anchorOf(tag) ?? []));
}

/** The anchor that a fragment leads to. As in a browser, it is tried as written and then decoded. */
export function anchorFor(fragment: string, anchors: { has(anchor: string): boolean }): string | undefined {
  const decoded = decodePath(fragment);
  return [fragment, decoded, decoded.normalize("NFD")].find((anchor) => anchors.has(anchor));
}

/** True for a fragment that needs no anchor: the top of the page, or a search for text. */
export function needsNoAnchor(fragment: string): boolean {
  return /^(top)?(:~:|$)/i.test(fragment);
}

/** Whether a link within a page could lead to either of two elements. It is quick, and may err towards yes. */
export function hasAmbiguousFragment(page: string): boolean {
  // A search for one rare character is far the quickest.
  if (!page.includes("#")) return false;
  const ids = page.match(/ id="[^"]+"/g) ?? [];
  if (new Set(ids).size === ids.length) return false;
  const seen = new Set<string>();
  const repeated = new Set(
    ids.filter((id) => seen.has(id) || !seen.add(id)).map((id) => id.slice(' id="'.length, -1)),
  );
  return [...page.matchAll(FRAGMENT_LINK)].some(
    ([, fragment = ""]) => anchorFor(fragment, repeated) !== undefined,
  );
}

/** The anchors that links in the same HTML lead to, or that label those links. */
export function linkedAnchors(html: string, anchors: ReadonlySet<string>): string[] {
  return TAGS_WITH_ATTRIBUTES.all(html).flatMap(({ name, attributes }) => {
    if (name !== "a" || !attributes.href?.startsWith("#")) return [];
    const fragments = [attributes.href.slice(1), attributes["aria-describedby"] ?? ""];
    return fragments.flatMap((fragment) => anchorFor(fragment, anchors) ?? []);
  });
}

/** Puts a suffix after some anchors, and after all that names them. */
export function withSuffixedAnchors(html: string, anchors: ReadonlySet<string>, suffix: string): string {
  const edits = new Edits();
  const suffixed = (id: string): string => (anchors.has(id) ? id + suffix : id);
  for (const tag of TAGS_WITH_ATTRIBUTES.all(html)) {
    const { attributes } = tag;
    const changed = { ...attributes };
    for (const key of ["id", ...(tag.name === "a" ? ["name"] : [])])
      if (attributes[key]) changed[key] = suffixed(attributes[key]);
    for (const key of ID_LISTS) if (attributes[key]) changed[key] = attributes[key].replace(/\S+/g, suffixed);
    if (attributes.href?.startsWith("#") && anchorFor(attributes.href.slice(1), anchors))
      changed.href += encodePath(suffix);
    if (Object.keys(changed).some((key) => changed[key] !== attributes[key]))
      edits.replace(tag.opening, tag.rewritten(changed));
  }
  return edits.applyTo(html);
}
