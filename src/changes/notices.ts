// Puts a change's consequences into sentences for its author.

import type { Item } from "../resolve/model/item.js";
import { groupBy, unique } from "../support/collections.js";
import { count, listOf } from "../support/diagnostics/suggest.js";
import type { Consequence } from "./consequences.js";

/** An item's title in quotes. A translation often has its original's title, so its language is added. */
export function quoteTitle({ title, site }: Item): string {
  return site.isDefault ? `“${title}”` : `“${title}” (${site.config.language})`;
}

function headingFor(consequence: Consequence, amount: number): string {
  switch (consequence.kind) {
    case "leaves":
      return `This also takes ${count(amount, "page")} off the site`;
    case "joins":
      return `This also publishes ${count(amount, "page")}`;
    case "moves":
      return `This also moves ${count(amount, "page")}, with a redirect from the old address`;
    case "created":
      return `This also creates ${count(amount, "item")}`;
    case "removed":
      return `This also removes ${count(amount, "item")}`;
    case "differs": {
      const { aspect, label } = consequence;
      const what = aspect === "field" || aspect === "terms" ? `“${label}”` : label;
      return `This also changes the ${what} of ${count(amount, "item")}`;
    }
  }
}

/** One sentence for each kind of consequence: `This also takes 2 pages off the site: “Law” and “Art”.` */
export function describeConsequences(consequences: readonly Consequence[]): string[] {
  const byKind = groupBy(consequences, (each) =>
    each.kind === "differs" ? `${each.aspect} ${each.label}` : each.kind,
  );
  return [...byKind.values()].map((alike) => {
    const items = unique(alike.flatMap(({ before, after }) => before ?? after ?? []));
    return `${headingFor(alike[0] as Consequence, items.length)}: ${listOf(items.map(quoteTitle))}.`;
  });
}

/** Warns that published pages point at pages that are leaving the site. */
export function describeLostLinks(linking: readonly Item[]): string[] {
  if (linking.length === 0) return [];
  return [
    `This also removes a link from ${count(linking.length, "page")}: ${listOf(linking.map(quoteTitle))}.`,
  ];
}

/** Warns that a translation inherits no date, terms or fields while its original is off the site. */
export function describeLoneTranslations(translations: readonly Item[]): string[] {
  if (translations.length === 0) return [];
  return [
    `This publishes ${count(translations.length, "translation")} before the original, and so without its date, terms and fields: ${listOf(translations.map(quoteTitle))}.`,
  ];
}

export function describeEmptiedLists(paths: readonly string[]): string[] {
  if (paths.length === 0) return [];
  const subject = paths.length === 1 ? "An archive with no posts left is" : "Archives with no posts left are";
  return [`${subject} off the site: ${listOf(paths)}.`];
}
