import type { FieldOptions, Fields } from "../../interface/options.js";
import type { Field, Layout } from "../../interface/site.js";
import { dictionary, isRecord, toList } from "../../support/collections.js";
import { humanize } from "../../support/english.js";
import type { KeyPath } from "../values/source.js";
import { FIELD_TYPES } from "./field-types.js";

/** Fills in the defaults of one declaration. `everyType` is the default for the `to` of a reference. */
export function resolveField(name: string, options: FieldOptions, everyType: readonly string[]): Field {
  const { type = options.fields || options.layouts ? "group" : "string", layouts } = options;
  const labels = isRecord(options.options)
    ? Object.entries(options.options as Record<string, string>)
    : undefined;
  const toLayout = ([layout, { label, fields }]: [string, { label?: string; fields?: Fields }]): [
    string,
    Layout,
  ] => [
    layout,
    {
      name: layout,
      label: label ?? humanize(layout),
      fields: resolveFields({ ...options.fields, ...fields }, everyType),
    },
  ];
  return Object.freeze({
    name,
    type,
    label: options.label ?? humanize(name),
    required: options.required ?? false,
    list: options.list ?? layouts !== undefined,
    default: options.default,
    description: options.description ?? "",
    options: labels ? labels.map(([value]) => value) : Object.values(options.options ?? []).map(String),
    optionLabels: dictionary(labels),
    to: options.to === undefined && FIELD_TYPES[type]?.pointsAt !== "term" ? everyType : toList(options.to),
    fields: resolveFields(options.fields, everyType),
    layouts: layouts && dictionary(Object.entries(layouts).map(toLayout)),
    min: options.min,
    max: options.max,
    pattern: options.pattern,
    format: options.format,
    show: options.show ?? "page",
    reverseLabel: options.reverseLabel,
    box: options.box,
  });
}

/** Turns the `fields` of a config into complete `Field` objects: `"number"` means `{ type: "number" }`. */
export function resolveFields(fields: Fields = {}, everyType: readonly string[]): Record<string, Field> {
  return dictionary(
    Object.entries(fields).map(([name, given]) => [
      name,
      resolveField(name, typeof given === "string" ? { type: given } : given, everyType),
    ]),
  );
}

/** Every field, nested ones too, with its path in the config. `keys` is the path of its type: `["postTypes", "book"]`. */
export function* allFields(fields: Field["fields"], keys: KeyPath = []): Generator<[Field, KeyPath]> {
  for (const field of Object.values(fields)) {
    const own = [...keys, "fields", field.name];
    yield [field, own];
    yield* allFields(field.fields, own);
    for (const layout of Object.values(field.layouts ?? {})) {
      const added = Object.entries(layout.fields).filter(([name]) => !field.fields[name]);
      yield* allFields(dictionary(added), [...own, "layouts", layout.name]);
    }
  }
}
