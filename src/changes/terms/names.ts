// Lists the term names that entries and the config write.

import type { MenuItemOptions } from "../../interface/options.js";
import { type Field, fieldsOfRow } from "../../interface/site.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { splitMenuTerm } from "../../resolve/routes/menus.js";
import { FIELD_TYPES } from "../../schema/fields/field-types.js";
import { definitionOf, type Entry } from "../../sources/content/entry.js";
import { isRecord, toList } from "../../support/collections.js";

/** A place that the editor cannot rewrite. */
export type FixedPlace =
  | { readonly kind: "row"; readonly entry: Entry }
  | { readonly kind: "menu" | "default term" | "default value"; readonly name: string };

export type TermName = readonly [taxonomy: string, written: string];

function* namesInFields(
  fields: Field["fields"],
  values: Readonly<Record<string, unknown>>,
): Generator<TermName> {
  for (const field of Object.values(fields)) {
    for (const value of toList(values[field.name])) {
      if (field.type === "group" && isRecord(value)) yield* namesInFields(fieldsOfRow(field, value), value);
      else if (FIELD_TYPES[field.type].pointsAt === "term") yield [field.to[0] ?? "", String(value)];
    }
  }
}

/** The term names that an entry writes itself. Inherited names are found at the original. */
export function* termNamesIn(entry: Entry): Generator<TermName> {
  if (entry.kind === "archive") return;
  for (const { taxonomy, names, isTaken } of entry.kind === "post" ? entry.terms : [])
    if (!isTaken) yield* names.map((name): TermName => [taxonomy.name, name]);
  const own = Object.entries(entry.fields).filter(([name]) => !entry.translation?.inheritedFields.has(name));
  yield* namesInFields(definitionOf(entry).fields, Object.fromEntries(own));
}

function* namesInMenu(items: readonly MenuItemOptions[], site: SiteModel): Generator<TermName> {
  for (const item of items) {
    if (item.term !== undefined) {
      const { name, within } = splitMenuTerm(site, item);
      for (const taxonomy of within ? [within] : site.vocabularies.keys()) yield [taxonomy, name];
    }
    yield* namesInMenu(item.children ?? [], site);
  }
}

export function* namesInConfig(site: SiteModel): Generator<[TermName, FixedPlace]> {
  const { menus, taxonomies, postTypes } = site.config;
  for (const [name, items] of Object.entries(menus))
    for (const each of namesInMenu(items, site)) yield [each, { kind: "menu", name }];
  for (const { name, label, defaultTerm } of Object.values(taxonomies))
    if (defaultTerm) yield [[name, defaultTerm], { kind: "default term", name: label }];
  for (const type of [...Object.values(postTypes), ...Object.values(taxonomies)])
    for (const each of namesInFields(type.fields, site.defaultFields(type)))
      yield [each, { kind: "default value", name: type.label }];
}
