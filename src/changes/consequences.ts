// Compares a site before and after a change. The hosted editor runs this in the browser, so it uses nothing of Node.

import type { Item } from "../resolve/model/item.js";
import type { PostNode } from "../resolve/model/post.js";
import { TermNode } from "../resolve/model/term.js";
import { lazy } from "../support/collections.js";
import { type Difference, ItemComparer } from "./differences.js";
import type { SiteIndex } from "./site-index.js";
import type { Successors } from "./successors.js";
import { termKeyOf } from "./terms/meaning.js";

interface Affected {
  /** The post or term before the change, in the site with drafts. Undefined if it is new. */
  readonly before: Item | undefined;
  /** The post or term after the change. Undefined if it is gone. */
  readonly after: Item | undefined;
}

/** One thing that a change does to one post or term. */
export type Consequence = Affected &
  (
    | { readonly kind: "created" | "removed" }
    /** A post's page leaves the published site, or joins it. */
    | { readonly kind: "leaves" | "joins"; readonly path: string }
    /** A published page gets another URL. */
    | { readonly kind: "moves"; readonly from: string; readonly to: string }
    | ({ readonly kind: "differs" } & Difference)
  );

/** The site as a build would publish it, before and after a change. */
export interface PublishedSites {
  readonly before: SiteIndex;
  readonly after: SiteIndex;
}

/** Identifies an item among the models of one state of the files: the one with drafts, and the published one. */
function counterpartKeyOf(item: Item): string {
  if (item instanceof TermNode) return termKeyOf(item);
  return item.entry?.name ?? "";
}

function namesOf(term: TermNode): string {
  return `${term.site.config.language} ${term.taxonomy} ${[...term.ancestors, term].join(" > ")}`.toLowerCase();
}

/** Returns a function that finds an item's counterpart in another model of the same files. */
export function counterpartsIn({ posts, terms }: SiteIndex): (item: Item | undefined) => Item | undefined {
  const byKey = new Map([...posts, ...terms].map((item) => [counterpartKeyOf(item), item] as const));
  // A term whose file is a draft has that file's slug in only one of the models, but its name in both.
  const byNames = lazy(() => new Map(terms.map((term) => [namesOf(term), term])));
  return (item) =>
    item &&
    (byKey.get(counterpartKeyOf(item)) ??
      (item instanceof TermNode ? byNames().get(namesOf(item)) : undefined));
}

function pageConsequence(
  affected: Affected,
  from: string | undefined,
  to: string | undefined,
): Consequence[] {
  if (from === to) return [];
  if (from !== undefined && to !== undefined) return [{ ...affected, kind: "moves", from, to }];
  // A term's archive comes and goes with its posts. `emptiedLists` reports that.
  if ((affected.before ?? affected.after) instanceof TermNode) return [];
  return [{ ...affected, kind: to === undefined ? "leaves" : "joins", path: from ?? to ?? "" }];
}

/** Everything that a change does. `successors` holds both sites with their drafts. */
export function consequencesOf(successors: Successors, published: PublishedSites): Consequence[] {
  const comparer = new ItemComparer(successors);
  const publishedBefore = counterpartsIn(published.before);
  const publishedAfter = counterpartsIn(published.after);
  const itemsOf = ({ posts, terms }: SiteIndex): (PostNode | TermNode)[] => [...posts, ...terms];
  const pairs: Affected[] = [
    ...itemsOf(successors.before).map((before) => ({ before, after: successors.of(before) })),
    ...itemsOf(successors.after).flatMap((after) =>
      comparer.isNew(after) ? { before: undefined, after } : [],
    ),
  ];
  return pairs.flatMap((pair): Consequence[] => {
    const { before, after } = pair;
    const onPage = pageConsequence(pair, publishedBefore(before)?.path, publishedAfter(after)?.path);
    if (!before || !after) return [{ ...pair, kind: before ? "removed" : "created" }, ...onPage];
    const differences = comparer.compare(before, after);
    return [
      ...differences.map((difference): Consequence => ({ ...pair, kind: "differs", ...difference })),
      ...onPage,
    ];
  });
}

/** The paths of the archives that have no posts left, and so have neither a page nor a redirect after the change. */
export function emptiedLists({ before, after }: PublishedSites): string[] {
  const lists = [...before.plan.routes.values()].filter((route) => "archive" in route && route.page === 1);
  return lists.map(({ path }) => path).filter((path) => !after.plan.routes.get(path));
}
