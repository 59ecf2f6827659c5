import type { Field } from "../../../interface/site.js";
import type { DateReader } from "../../../schema/values/date-reader.js";
import { InvalidValue } from "../../../schema/values/invalid.js";
import { isEmpty, quote, splitCommas, stringify } from "../../../schema/values/plain.js";
import type { KeyPath } from "../../../schema/values/source.js";
import { dictionary, isRecord, toList, valueAt } from "../../../support/collections.js";
import type { Place, Problems } from "../../../support/diagnostics/diagnostic.js";
import { closest, didYouMean, listOf, suggest } from "../../../support/diagnostics/suggest.js";
import type { Config, ContentType } from "../../config/config.js";
import { allFields } from "../../config/fields.js";
import { SourceFile } from "../source-file.js";
import { whyBadCount, whyOutOfLimits } from "./limits.js";
import { SCALAR_READERS } from "./scalars.js";

export interface WrittenFields {
  readonly source: SourceFile;
  readonly values: ReadonlyMap<string, unknown>;
  placeOf(name: string, ...inner: KeyPath): Place;
  /** How to write a field that is missing. */
  howToAdd(name: string): string;
}

/** Only these never hold a comma of their own. */
const SPLIT_AT_COMMAS = ["reference", "term", "email", "select"];

export function isTextField({ type }: Field): boolean {
  return type === "string" || type === "text" || type === "markdown";
}

/** A row that `typecase new` wrote, or an editor left, with nothing filled in. */
function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isBlank);
  return isRecord(value) ? Object.values(value).every(isBlank) : isEmpty(value);
}

/** `tiers.price`, or with a row's number `tiers[2].price`. */
function nameOf(path: KeyPath): string {
  const steps = typeof path.at(-1) === "number" ? path.slice(0, -1) : path;
  return steps
    .map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${step}`))
    .join("")
    .slice(1);
}

/** Reads declared fields by their types, and keeps the others as they are. */
class FieldReader {
  constructor(
    private readonly written: WrittenFields,
    private readonly dates: DateReader,
    /** Undefined while a default is read: a wrong one is reported once, at the config. */
    private readonly problems: Problems | undefined,
    /** What a translation has, already read, for the fields that it does not state. */
    private readonly lent?: Readonly<Record<string, unknown>>,
  ) {}

  all(
    values: ReadonlyMap<string, unknown>,
    declared: Field["fields"],
    path: KeyPath,
  ): Record<string, unknown> {
    const fields = dictionary<unknown>();
    const lent = this.lent && this.#lentAt(path);
    for (const name in declared) {
      const field = declared[name] as Field;
      if (lent && !values.has(name) && name in lent && !isTextField(field)) {
        fields[name] = lent[name];
        continue;
      }
      const given = values.get(name);
      if (field.required && field.default === undefined && isBlank(given)) this.#reportMissing(field, path);
      const isUnset = field.type === "group" ? isBlank(given) : isEmpty(given);
      const reader =
        isUnset && field.default !== undefined ? new FieldReader(this.written, this.dates, undefined) : this;
      fields[name] = reader.field(isUnset ? field.default : given, field, [...path, name]);
    }
    for (const [name, value] of values) {
      if (declared[name]) continue;
      fields[name] = value ?? undefined;
      const meant = name.startsWith("_") ? undefined : closest(name, Object.keys(declared));
      const message = `"${name}" is not a declared field, but is close to one.`;
      if (meant)
        this.problems?.warn({
          code: "field-name",
          ...this.#placeOf([...path, name]),
          message,
          hint: didYouMean(meant),
        });
    }
    return fields;
  }

  field(value: unknown, field: Field, path: KeyPath): unknown {
    if (!field.list) {
      if (!Array.isArray(value)) return isEmpty(value) ? undefined : this.#one(value, field, path);
      return this.#refuse(
        value,
        field,
        path,
        new InvalidValue(`is not a single ${field.type}`, "Write one value, or give the field list: true."),
      );
    }
    const splits =
      typeof value === "string" && SPLIT_AT_COMMAS.includes(field.type) && !field.options.includes(value);
    const items = [...(splits ? splitCommas(value) : toList(value)).entries()].filter(
      ([, item]) => !(field.type === "group" ? isBlank(item) : isEmpty(item)),
    );
    const badCount = items.length > 0 && whyBadCount(items.length, field);
    if (badCount) this.#refuse(items, field, path, badCount);
    return items
      .map(([index, item]) => this.#one(item, field, [...path, index]))
      .filter((item) => item !== undefined);
  }

  #one(value: unknown, field: Field, path: KeyPath): unknown {
    if (field.type === "group") return this.#row(value, field, path);
    const context = { field, source: this.written.source, dates: this.dates };
    const result = SCALAR_READERS[field.type](value, context);
    const fault = result instanceof InvalidValue ? result : whyOutOfLimits(result, context);
    return fault ? this.#refuse(value, field, path, fault) : result;
  }

  #row(value: unknown, field: Field, path: KeyPath): unknown {
    const { layouts } = field;
    if (!isRecord(value)) {
      const keys = layouts ? ["layout"] : Object.keys(field.fields);
      return this.#refuse(
        value,
        field,
        path,
        new InvalidValue("is not a set of keys", `Indent "name: value" lines under it, for ${listOf(keys)}.`),
      );
    }
    const given = Object.entries(value);
    const written = given.find(([key]) => key.toLowerCase() === "layout")?.[1];
    const layout = layouts?.[stringify(written)] ?? layouts?.[stringify(written).toLowerCase()];
    if (layouts && !layout) {
      const names = Object.keys(layouts);
      if (isEmpty(written))
        return this.#refuse(
          value,
          field,
          path,
          new InvalidValue("names no layout", `Add "layout:" with one of ${listOf(names, "or")}.`),
        );
      return this.#refuse(
        written,
        field,
        [...path, "layout"],
        new InvalidValue("is not one of its layouts", suggest(stringify(written), names)),
      );
    }
    const declared = layout?.fields ?? field.fields;
    const names = new Map(Object.keys(declared).map((name) => [name.toLowerCase(), name]));
    const own = layout ? given.filter(([key]) => key.toLowerCase() !== "layout") : given;
    const values = new Map(
      own.map(([key, each]) => [declared[key] ? key : (names.get(key.toLowerCase()) ?? key), each]),
    );
    const row = this.all(values, declared, path);
    return layout ? Object.assign(dictionary([["layout", layout.name]]), row) : row;
  }

  /** The rows of a list may be in another order, so they take nothing. */
  #lentAt(path: KeyPath): Readonly<Record<string, unknown>> | undefined {
    const lent = path.some((step) => typeof step === "number") ? undefined : valueAt(this.lent, path);
    return isRecord(lent) ? lent : undefined;
  }

  #placeOf([name, ...inner]: KeyPath): Place {
    return this.written.placeOf(String(name), ...inner);
  }

  #refuse(value: unknown, field: Field, path: KeyPath, { cause, hint }: InvalidValue): undefined {
    const message = `In the ${field.type} field "${nameOf(path)}", ${quote(value)} ${cause}.`;
    this.problems?.error({ code: "field-value", ...this.#placeOf(path), message, hint });
  }

  #reportMissing({ name, type, description }: Field, path: KeyPath): void {
    const message = `The field "${nameOf([...path, name])}" is required.`;
    const how = path.length === 0 ? this.written.howToAdd(name) : `as "${name}: …".`;
    const why = this.lent && path.length === 0 ? " A translation takes no text from its original." : "";
    const hint = `Give it a ${type} value, ${how}${why} ${description}`.trim();
    this.problems?.error({ code: "required-field", ...this.#placeOf([...path, name]), message, hint });
  }
}

export function readFields(
  written: WrittenFields,
  declared: Field["fields"],
  dates: DateReader,
  problems: Problems,
  lent?: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  return new FieldReader(written, dates, problems, lent).all(written.values, declared, []);
}

/** Checks the values that the config itself gives fields: defaults, and the limits of dates and times. */
export function checkDefaults(config: Config, dates: DateReader, problems: Problems): void {
  const source = new SourceFile("", "", 0);
  for (const section of ["postTypes", "taxonomies"] as const) {
    for (const type of Object.values<ContentType>(config[section])) {
      for (const [field, keys] of allFields(type.fields, [section, type.name])) {
        const limits = (["min", "max"] as const).filter(
          (option) => typeof field[option] === "string" && !field.list,
        );
        for (const option of ["default", ...limits] as const) {
          const placeOf = (): Place => {
            const place = config.locate(...keys, option);
            return { ...place, origin: place.origin ?? `in its ${option}` };
          };
          const written = { source, values: new Map(), placeOf, howToAdd: () => "" };
          new FieldReader(written, dates, problems).field(field[option], field, [field.name]);
        }
      }
    }
  }
}

/** Every single value in some fields, at any depth. */
export function* leavesOf(value: unknown): Generator<unknown> {
  if (!Array.isArray(value) && !isRecord(value)) yield value;
  else for (const inner of Object.values(value)) yield* leavesOf(inner);
}
