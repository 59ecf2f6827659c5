import { decodePath, encodePath } from "../urls.js";
import { Edits } from "./edits.js";
import type { Tag } from "./tag.js";
import { TAGS_WITH_ATTRIBUTES } from "./tag-finder.js";

const FRAGMENT_LINK = /href="#([^"]+)"/g;
/** Attributes whose value is one or more element ids. */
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

/** The name by which a `#fragment` can target this element: its `id`, or the `name` of an `<a>`. */
export function anchorOf({ name, attributes }: Tag): string | undefined {
  return attributes.id || (name === "a" ? attributes.name : undefined);
}

export function anchorsOf(html: string): Set<string> {
  return new Set(TAGS_WITH_ATTRIBUTES.all(html).flatMap((tag) => anchorOf(tag) ?? []));
}

/** Finds the anchor that a URL fragment targets. As in a browser, it tries the fragment as written, then decoded. */
export function anchorFor(fragment: string, anchors: { has(anchor: string): boolean }): string | undefined {
  const decoded = decodePath(fragment);
  return [fragment, decoded, decoded.normalize("NFD")].find((anchor) => anchors.has(anchor));
}

/** True for a fragment that works without an anchor: `#`, `#top`, or a text fragment such as `#:~:text=tide`. */
export function needsNoAnchor(fragment: string): boolean {
  return /^(top)?(:~:|$)/i.test(fragment);
}

/** Whether the page has a `#link` to an id that occurs twice. This quick check may give false positives. */
export function hasAmbiguousFragment(page: string): boolean {
  // Fast path: searching for one character is much quicker than the regular expressions below.
  if (!page.includes("#")) return false;
  const ids = page.match(/ id="[^"]+"/g) ?? [];
  if (new Set(ids).size === ids.length) return false;
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const attribute of ids) {
    const id = attribute.slice(' id="'.length, -1);
    if (seen.has(id)) repeated.add(id);
    seen.add(id);
  }
  return [...page.matchAll(FRAGMENT_LINK)].some(
    ([, fragment = ""]) => anchorFor(fragment, repeated) !== undefined,
  );
}

/** Picks the `anchors` that the HTML's own `#links` point at, through `href` or `aria-describedby`. */
export function linkedAnchors(html: string, anchors: ReadonlySet<string>): string[] {
  return TAGS_WITH_ATTRIBUTES.all(html).flatMap(({ name, attributes }) => {
    if (name !== "a" || !attributes.href?.startsWith("#")) return [];
    const fragments = [attributes.href.slice(1), attributes["aria-describedby"] ?? ""];
    return fragments.flatMap((fragment) => anchorFor(fragment, anchors) ?? []);
  });
}

/** Appends `suffix` to each of `anchors`, and to every reference to one, such as `href="#a"` or `for="a"`. */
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
