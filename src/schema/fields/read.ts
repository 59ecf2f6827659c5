import type { Field } from "../../interface/site.js";
import { dictionary, isRecord, toList, valueAt } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import type { DateReader } from "../values/date-reader.js";
import { InvalidValue } from "../values/invalid.js";
import { isEmpty, quote, splitCommas } from "../values/plain.js";
import type { KeyPath, Source } from "../values/source.js";
import type { ReadContext } from "./field-type.js";
import { FIELD_TYPES, isTextField } from "./field-types.js";
import { checkListLength, checkPattern } from "./limits.js";

type Values = Readonly<Record<string, unknown>>;

/** The custom fields in one file's front matter, before they are validated. */
export interface WrittenFields {
  readonly source: Source;
  readonly values: ReadonlyMap<string, unknown>;
  placeOf(name: string, ...inner: KeyPath): Place;
  /** The end of a hint on how to add a missing field, such as `as "price: …".` */
  howToAdd(name: string): string;
}

/** True for a value with nothing filled in at any depth, such as a row that `typecase new` or an editor left. */
function isUnfilled(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isUnfilled);
  return isRecord(value) ? Object.values(value).every(isUnfilled) : isEmpty(value);
}

function isUnset(value: unknown, field: Field): boolean {
  return field.type === "group" ? isUnfilled(value) : isEmpty(value);
}

/** A field's name in a message: `tiers.price`, or with the row's number `tiers[2].price`. */
function formatPath(path: KeyPath): string {
  const steps = typeof path.at(-1) === "number" ? path.slice(0, -1) : path;
  return steps
    .map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${step}`))
    .join("")
    .slice(1);
}

/** Parses and validates declared fields by their types, and keeps undeclared ones as they are. */
export class FieldReader {
  constructor(
    private readonly written: WrittenFields,
    private readonly dates: DateReader,
    /** Undefined while a field's default is read, because an invalid default is reported once, at the config. */
    private readonly problems: Problems | undefined,
    /** For a translation: the original's values, already read, for the fields that the translation leaves out. */
    private readonly inherited?: Values,
  ) {}

  /** Reads a set of fields. `path` leads to them, and is empty at the top level. */
  readAll(
    values: ReadonlyMap<string, unknown>,
    declared: Field["fields"],
    path: KeyPath,
  ): Record<string, unknown> {
    const fields = dictionary<unknown>();
    const inherited = this.inherited && this.#inheritedAt(path);
    for (const name in declared) {
      const field = declared[name] as Field;
      const isInherited = inherited && !values.has(name) && name in inherited && !isTextField(field);
      fields[name] = isInherited ? inherited[name] : this.#readOrDefault(values.get(name), field, path);
    }
    for (const [name, value] of values) {
      if (declared[name]) continue;
      fields[name] = value ?? undefined;
      this.#warnOfTypo(name, declared, path);
    }
    return fields;
  }

  /** Reads one field: a single value, or with `list: true` an array. */
  read(written: unknown, field: Field, path: KeyPath): unknown {
    if (field.list) return this.#readList(written, field, path);
    if (!Array.isArray(written)) return isEmpty(written) ? undefined : this.#readValue(written, field, path);
    const hint = "Write one value, or give the field list: true.";
    return this.#refuse(written, field, path, new InvalidValue(`is not a single ${field.type}`, hint));
  }

  #readOrDefault(written: unknown, field: Field, parentPath: KeyPath): unknown {
    const path = [...parentPath, field.name];
    const hasDefault = field.default !== undefined;
    if (field.required && !hasDefault && isUnfilled(written)) this.#reportMissing(field, path);
    if (!isUnset(written, field)) return this.read(written, field, path);
    const reader = hasDefault ? new FieldReader(this.written, this.dates, undefined) : this;
    return reader.read(field.default, field, path);
  }

  #readList(written: unknown, field: Field, path: KeyPath): unknown[] {
    const splits =
      typeof written === "string" &&
      FIELD_TYPES[field.type].hasCommas === "never" &&
      !field.options.includes(written);
    const all = splits ? splitCommas(written) : toList(written);
    // Empty items are dropped, but the others keep their indexes for messages.
    const items = [...all.entries()].filter(([, item]) => !isUnset(item, field));
    const badLength = items.length > 0 && checkListLength(items.length, field);
    if (badLength) this.#refuse(items, field, path, badLength);
    return items
      .map(([index, item]) => this.#readValue(item, field, [...path, index]))
      .filter((item) => item !== undefined);
  }

  #readValue(written: unknown, field: Field, path: KeyPath): unknown {
    const type = FIELD_TYPES[field.type];
    const context: ReadContext = {
      field,
      source: this.written.source,
      dates: this.dates,
      readInner: (values, declared) => this.readAll(values, declared, path),
    };
    const value = type.read(written, context);
    if (value instanceof InvalidValue) return this.#refuse(written, field, path, value);
    const hasLimits = !field.list && (field.min !== undefined || field.max !== undefined);
    const fault = checkPattern(value, field) ?? (hasLimits ? type.limits.check(value, context) : undefined);
    return fault ? this.#refuse(written, field, path, fault) : value;
  }

  /** Rows of a list inherit nothing, because a translation may have them in another order. */
  #inheritedAt(path: KeyPath): Values | undefined {
    const isInList = path.some((step) => typeof step === "number");
    const inherited = isInList ? undefined : valueAt(this.inherited, path);
    return isRecord(inherited) ? inherited : undefined;
  }

  #placeOf([name, ...inner]: KeyPath): Place {
    return this.written.placeOf(String(name), ...inner);
  }

  #refuse(written: unknown, field: Field, ownPath: KeyPath, { cause, hint, inner }: InvalidValue): undefined {
    const path = inner ? [...ownPath, inner.key] : ownPath;
    const message = `In the ${field.type} field "${formatPath(path)}", ${quote(inner ? inner.value : written)} ${cause}.`;
    this.problems?.error({ code: "field-value", ...this.#placeOf(path), message, hint });
  }

  #reportMissing({ name, type, description }: Field, path: KeyPath): void {
    const isTopLevel = path.length === 1;
    const message = `The field "${formatPath(path)}" is required.`;
    const how = isTopLevel ? this.written.howToAdd(name) : `as "${name}: …".`;
    const why = this.inherited && isTopLevel ? " A translation takes no text from its original." : "";
    const hint = `Give it a ${type} value, ${how}${why} ${description}`.trim();
    this.problems?.error({ code: "required-field", ...this.#placeOf(path), message, hint });
  }

  #warnOfTypo(name: string, declared: Field["fields"], parentPath: KeyPath): void {
    const meant = name.startsWith("_") ? undefined : closest(name, Object.keys(declared));
    if (!meant) return;
    this.problems?.warn({
      code: "field-name",
      ...this.#placeOf([...parentPath, name]),
      message: `"${name}" is not a declared field, but is close to one.`,
      hint: didYouMean(meant),
    });
  }
}

/** Reads all the custom fields of one file. A translation passes the values that it may inherit. */
export function readFields(
  written: WrittenFields,
  declared: Field["fields"],
  dates: DateReader,
  problems: Problems,
  inherited?: Values,
): Record<string, unknown> {
  return new FieldReader(written, dates, problems, inherited).readAll(written.values, declared, []);
}

/** Every single value in some fields, at any depth: the items of lists, and the values in groups. */
export function* leavesOf(value: unknown): Generator<unknown> {
  if (!Array.isArray(value) && !isRecord(value)) yield value;
  else for (const inner of Object.values(value)) yield* leavesOf(inner);
}
