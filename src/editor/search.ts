// Searching, paging and tree order, shared by the lists, the pickers and the media library.

import { groupBy } from "../support/collections.js";
import type { Paged } from "./protocol.js";

/** Returns a predicate for texts that contain every word of `search`, ignoring case and accents. */
export function searchMatcher(search = ""): (text: string) => boolean {
  const fold = (text: string): string =>
    text
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .toLowerCase();
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (text) => {
    const folded = words.length > 0 ? fold(text) : "";
    return words.every((word) => folded.includes(word));
  };
}

/** Returns one page of `all`, with the page number clamped to the valid range. */
export function paginate<T, Shown>(
  all: readonly T[],
  requestedPage: string | undefined,
  size: number,
  toItems: (items: T[]) => Shown[],
): Paged<Shown> {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const page = Math.min(pages, Math.max(1, Math.trunc(Number(requestedPage)) || 1));
  return { items: toItems(all.slice((page - 1) * size, page * size)), total: all.length, page, pages };
}

/** Orders nodes depth first, each parent before its children. Siblings keep their given order. */
export function inTreeOrder<T>(
  nodes: readonly T[],
  parentOf: (node: T) => T | undefined,
): { node: T; depth: number }[] {
  const listed = new Set(nodes);
  const children = groupBy(nodes, (node): T | undefined => {
    const parent = parentOf(node);
    return parent && listed.has(parent) ? parent : undefined;
  });
  const under = (parent: T | undefined, depth: number): { node: T; depth: number }[] =>
    (children.get(parent) ?? []).flatMap((node) => [{ node, depth }, ...under(node, depth + 1)]);
  return under(undefined, 0);
}
