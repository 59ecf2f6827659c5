import type { FieldOptions, Fields } from "../../interface/options.js";
import type { Field, Layout } from "../../interface/site.js";
import type { KeyPath } from "../../schema/values/source.js";
import { dictionary, isRecord, toList } from "../../support/collections.js";
import { messageOf } from "../../support/diagnostics/diagnostic.js";
import { humanize } from "../../support/english.js";

function resolveField(name: string, options: FieldOptions, everyType: readonly string[]): Field {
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
    to: options.to === undefined && type !== "term" ? everyType : toList(options.to),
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

export function resolveFields(fields: Fields = {}, everyType: readonly string[]): Record<string, Field> {
  return dictionary(
    Object.entries(fields).map(([name, given]) => [
      name,
      resolveField(name, typeof given === "string" ? { type: given } : given, everyType),
    ]),
  );
}

/** Each field at any depth, with its keys in the config after `keys`. */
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

export function toRegExp(pattern: string | RegExp): RegExp {
  // A flag that makes it remember its place would fail every second value.
  return typeof pattern === "string"
    ? new RegExp(`^(?:${pattern})$`, "u")
    : new RegExp(pattern, pattern.flags.replace(/[gy]/g, ""));
}

function failureOf(step: () => unknown): string | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** What cannot work in a field's declaration: the option, a message and a hint. */
export function* faultsOfField(field: Field): Generator<[option: string, message: string, hint: string]> {
  const { name, type, pattern, format, min, max } = field;
  const hasParts = Object.keys(field.layouts ?? field.fields).length > 0;
  if (type === "select" && field.options.length === 0)
    yield ["options", `The select field "${name}" has no options.`, 'Add options: ["a", "b"].'];
  if (type === "group" && !hasParts)
    yield ["fields", `The group "${name}" has no fields.`, 'Add fields: { name: "string" }.'];
  if (type !== "group" && hasParts)
    yield ["fields", `The ${type} field "${name}" cannot have fields.`, 'Write type: "group".'];
  if (type === "term" && field.to.length !== 1)
    yield ["to", `The term field "${name}" must name one taxonomy.`, 'Add to: "category".'];
  if (typeof min === "number" && typeof max === "number" && min > max)
    yield ["min", `The min of "${name}" is above its max.`, "Swap them."];
  const takesMoments = !field.list && (type === "date" || type === "time");
  for (const option of ["min", "max"] as const) {
    if (field[option] === undefined || (typeof field[option] === "string") === takesMoments) continue;
    yield [
      option,
      `The ${option} of "${name}" cannot be ${JSON.stringify(field[option])}.`,
      takesMoments ? `Write a ${type}, in quotes.` : "Write a number.",
    ];
  }
  const badPattern = pattern && failureOf(() => toRegExp(pattern));
  if (badPattern)
    yield [
      "pattern",
      `The pattern of "${name}" is not valid: ${badPattern}`,
      "Write a regular expression, such as /^[A-Z]{3}$/.",
    ];
  const badFormat =
    format &&
    failureOf(() =>
      type === "number"
        ? new Intl.NumberFormat("en", format as object)
        : new Intl.DateTimeFormat("en", format as object),
    );
  if (badFormat)
    yield [
      "format",
      `The format of "${name}" is not valid: ${badFormat}`,
      `Write options for Intl, such as ${type === "number" ? '{ style: "currency", currency: "EUR" }' : '{ dateStyle: "full" }'}.`,
    ];
}
