import { dictionary, isRecord, toList } from "../collections.js";
import type { Config, ContentType } from "../config/config.js";
import type { Place, Problems } from "../diagnostics/diagnostic.js";
import { closest, didYouMean, listOf, suggest } from "../diagnostics/suggest.js";
import type { FieldType } from "../interface/options.js";
import type { Field } from "../interface/site.js";
import { isScriptUrl } from "../urls.js";
import { type DateReader, Misread } from "./dates.js";
import { Markup, SourceFile } from "./source-file.js";
import { isEmpty, quote, readBoolean, readNumber, readText, spell, splitCommas } from "./values.js";

/** An image as an author named it. */
export class ImageSource {
  constructor(
    readonly href: string,
    readonly alt: string,
  ) {}
}

interface Context {
  readonly field: Field;
  readonly source: SourceFile;
  readonly dates: DateReader;
}

export function readImage(value: unknown): ImageSource | Misread {
  const keys = isRecord(value) ? value : { src: value };
  const href = keys.src ?? keys.path ?? keys.url;
  if (typeof href === "string" && href.trim() && !isScriptUrl(href)) {
    return new ImageSource(href.trim(), spell(keys.alt ?? ""));
  }
  return new Misread("is not an image", "Write a file's path, or { src: cover.jpg, alt: A red boat }.");
}

function fromText(read: (text: string, context: Context) => unknown) {
  return (value: unknown, context: Context): unknown => {
    const text = readText(value);
    return text instanceof Misread ? text : read(text, context);
  };
}

export function isEmail(text: string): boolean {
  return /^[^\s@<>"?,;:]+@[^\s@<>"?,;:.]+(\.[^\s@<>"?,;:.]+)+$/.test(text);
}

export function isUrl(text: string): boolean {
  return !/\s/.test(text) && !isScriptUrl(text) && (/^[/#]/.test(text) || URL.canParse(text));
}

const READERS: Record<FieldType, (value: unknown, context: Context) => unknown> = {
  string: readText,
  reference: readText,
  number: readNumber,
  boolean: readBoolean,
  image: readImage,
  markdown: fromText((text, { source }) => new Markup(source, text)),
  date: fromText((text, { dates }) => dates.read(text)),
  url: fromText((text) =>
    isUrl(text)
      ? text
      : new Misread("is not a URL", "Start it with https://, or with / for a page of this site."),
  ),
  email: fromText((text) =>
    isEmail(text) ? text : new Misread("is not an email address", "Write it as name@example.com."),
  ),
  select: fromText((text, { field: { options } }) => {
    const chosen = options.find((option) => option.toLowerCase() === text.toLowerCase());
    if (options.includes(text)) return text;
    return chosen ?? new Misread(`is not one of ${listOf(options, "or", 20)}`, suggest(text, options));
  }),
};

function readField(
  value: unknown,
  context: Context,
  report: (value: unknown, why: Misread) => void,
): unknown {
  const { field } = context;
  const readOne = (item: unknown): unknown => {
    const result = READERS[field.type](item, context);
    if (!(result instanceof Misread)) return result;
    report(item, result);
    return undefined;
  };
  if (!field.list) {
    if (!Array.isArray(value)) return isEmpty(value) ? undefined : readOne(value);
    report(
      value,
      new Misread(`is not a single ${field.type}`, "Write one value, or give the field list: true."),
    );
    return undefined;
  }
  // Only these never hold a comma of their own.
  const splits = typeof value === "string" && /^(reference|email|select)$/.test(field.type);
  const items = splits && !field.options.includes(value) ? splitCommas(value) : toList(value);
  return items.flatMap((item) => (isEmpty(item) ? [] : (readOne(item) ?? [])));
}

export interface WrittenFields {
  readonly source: SourceFile;
  readonly values: ReadonlyMap<string, unknown>;
  placeOf(name: string, item?: unknown): Place;
  /** How to write a field that is missing. */
  howToAdd(name: string): string;
}

/** Reads declared fields by their types, and keeps the others as they are. */
export function readFields(
  written: WrittenFields,
  declared: Readonly<Record<string, Field>>,
  dates: DateReader,
  problems: Problems,
): Record<string, unknown> {
  const fields = dictionary<unknown>();
  for (const field of Object.values(declared)) {
    const { name } = field;
    const given = written.values.get(name);
    const context = { field, source: written.source, dates };
    const isMissing = isEmpty(given) || (Array.isArray(given) && given.every(isEmpty));
    if (isMissing && field.required && field.default === undefined) {
      const message = `The field "${name}" is required.`;
      const hint = `Give it a ${field.type} value, ${written.howToAdd(name)}`;
      problems.error({ code: "required-field", ...written.placeOf(name), message, hint });
    }
    // A wrong default is reported once, at the config.
    fields[name] = isEmpty(given)
      ? readField(field.default, context, () => {})
      : readField(given, context, (value, { cause, hint }) => {
          const message = `In the ${field.type} field "${name}", ${quote(value)} ${cause}.`;
          problems.error({ code: "field-value", ...written.placeOf(name, value), message, hint });
        });
  }
  for (const [name, value] of written.values) {
    if (declared[name]) continue;
    fields[name] = value ?? undefined;
    const meant = name.startsWith("_") ? undefined : closest(name, Object.keys(declared));
    if (!meant) continue;
    const message = `"${name}" is not a declared field, but is close to one.`;
    problems.warn({ code: "field-name", ...written.placeOf(name), message, hint: didYouMean(meant) });
  }
  return fields;
}

export function checkDefaults(config: Config, dates: DateReader, problems: Problems): void {
  for (const section of ["postTypes", "taxonomies"] as const) {
    for (const type of Object.values<ContentType>(config[section])) {
      for (const field of Object.values(type.fields)) {
        readField(
          field.default,
          { field, source: new SourceFile("", "", 0), dates },
          (value, { cause, hint }) => {
            const place = config.locate(section, type.name, "fields", field.name, "default");
            const message = `In the default of the field "${field.name}", ${quote(value)} ${cause}.`;
            problems.error({ code: "field-value", ...place, message, hint });
          },
        );
      }
    }
  }
}
