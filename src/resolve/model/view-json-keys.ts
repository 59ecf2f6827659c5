// The properties that `JSON.stringify` gives for a post or a term, in their order.

import type { PostView, TermView } from "./item-view.js";
import type { VIEW_ID } from "./view-ids.js";

/** A `"rendered"` property needs the presenter, so the JSON leaves it out while the item's own body is being rendered. */
export type JsonKind = "plain" | "rendered";

/** Requires an entry for each property of a view, so the compiler reports one that is missing from the JSON. */
type JsonKeys<View> = Record<Exclude<keyof View, "toString" | "toJSON" | typeof VIEW_ID>, JsonKind>;

const LEADING_KEYS = {
  title: "plain",
  slug: "plain",
  language: "plain",
  translations: "plain",
  path: "plain",
  url: "plain",
  permalink: "plain",
  source: "plain",
  id: "plain",
  guid: "rendered",
  order: "plain",
  parent: "plain",
  ancestors: "plain",
  children: "plain",
  fields: "rendered",
  hasExcerpt: "plain",
} as const;

const TRAILING_KEYS = {
  content: "rendered",
  excerpt: "rendered",
  toc: "rendered",
  image: "rendered",
  attachments: "rendered",
  wordCount: "rendered",
  seo: "rendered",
} as const;

export const POST_JSON: JsonKeys<PostView> = {
  ...LEADING_KEYS,
  type: "plain",
  status: "plain",
  template: "plain",
  date: "plain",
  modified: "plain",
  sticky: "plain",
  previous: "plain",
  next: "plain",
  terms: "plain",
  referencedBy: "plain",
  referenceGroups: "plain",
  linkedFrom: "rendered",
  revisions: "plain",
  ...TRAILING_KEYS,
};

export const TERM_JSON: JsonKeys<TermView> = {
  ...LEADING_KEYS,
  taxonomy: "plain",
  name: "plain",
  count: "plain",
  ...TRAILING_KEYS,
};
