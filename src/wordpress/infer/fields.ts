import { append, dictionary, groupBy, isRecord, toList, unique } from "../../collections.js";
import { DateReader, Misread } from "../../content/dates.js";
import { isEmail, isUrl } from "../../content/fields/scalars.js";
import { isEmpty } from "../../content/values.js";
import type { FieldOptions, FieldType } from "../../interface/options.js";
import type { NewPost, NewType } from "../draft.js";
import { OWN_META, SECRET_META, SETTING_META } from "../known.js";
import type { Notes } from "../notes.js";
import { unserialize } from "../php.js";
import { metaValue, type Survey } from "../survey.js";
import type { Targets } from "../targets.js";
import type { Meta, WxrItem } from "../wxr.js";

const ACF_TYPES = new Map<unknown, FieldType>([
  ["true_false", "boolean"],
  ["image", "image"],
  ["gallery", "image"],
  ["file", "url"],
  ["post_object", "reference"],
  ["relationship", "reference"],
  ["page_link", "reference"],
  ["wysiwyg", "markdown"],
  ["date_picker", "date"],
  ["text", "string"],
  ["textarea", "string"],
]);
const dates = new DateReader({ language: "en" });

function isDate(text: string): boolean {
  return (
    /^(\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?|(19|20)\d{6})$/.test(text) &&
    !(dates.read(text) instanceof Misread)
  );
}

/** A post's custom fields, decoded, without WordPress's own and ACF's bookkeeping. A repeated key makes a list. */
export function customFields(meta: Meta): Map<string, unknown> {
  const isCustom = ([key, value]: Meta[number]): boolean =>
    key !== "" &&
    !OWN_META.test(key) &&
    !SECRET_META.test(key) &&
    !(key.startsWith("_") && /^field_\w+$/.test(value));
  const fields = new Map<string, unknown>();
  for (const [key, pairs] of groupBy(meta.filter(isCustom), ([name]) => name)) {
    const values = unique(pairs.map(([, value]) => value))
      .map(unserialize)
      .filter((value) => !isEmpty(value));
    // The theme shows `comments` as comments.
    const name = ["comments", "__proto__"].includes(key) ? `${key}_field` : key;
    if (values.length > 0) fields.set(name, values.length === 1 ? values[0] : values);
  }
  return fields;
}

/** Infers each type's fields from their values, and from ACF's definitions where the export has those. */
export class FieldInference {
  readonly #definitions = new Map<string, { type?: FieldType; label: string; isPassword: boolean }>();

  constructor(
    private readonly survey: Survey,
    private readonly targets: Targets,
    private readonly notes: Notes,
  ) {
    for (const { slug, title, body } of survey.byType.get("acf-field") ?? []) {
      const settings = unserialize(body);
      if (isRecord(settings))
        this.#definitions.set(slug, {
          type: ACF_TYPES.get(settings.type),
          label: title,
          isPassword: settings.type === "password",
        });
    }
  }

  isPassword(key: string, item: WxrItem): boolean {
    return (
      this.#definitions.size > 0 &&
      (this.#definitions.get(metaValue(item, `_${key}`) ?? "")?.isPassword ?? false)
    );
  }

  declare(type: NewType): void {
    const samples = new Map<string, unknown[]>();
    const acfKeys = new Map<string, string>();
    for (const { item } of type.posts) {
      for (const [name, value] of customFields(item.meta.filter(([key]) => !this.isPassword(key, item))))
        append(samples, name, this.survey.redactor.value(value, type.isSensitive));
      for (const [key, value] of item.meta) if (value.startsWith("field_")) acfKeys.set(key.slice(1), value);
    }
    const fields = dictionary<FieldType | FieldOptions>();
    for (const [name, values] of samples) {
      const field = SETTING_META.test(name) ? undefined : this.#infer(values, acfKeys.get(name));
      if (field) fields[name] = field.type && Object.keys(field).length === 1 ? field.type : field;
    }
    if (Object.keys(fields).length === 0) return;
    type.options.fields = fields;
    if (!type.privateBecause) {
      this.notes.assume(
        `These fields of "${type.name}" are declared, so its pages show them: ${Object.keys(fields).join(", ")}.`,
      );
    }
  }

  /** Undefined for values with a structure of their own, which stay undeclared. */
  #infer(values: readonly unknown[], acfKey: string | undefined): FieldOptions | undefined {
    const items = values.flatMap(toList).filter((item) => !isEmpty(item));
    // Only the start of a long value has been read so far, so serialized PHP may still be undecoded.
    if (
      items.length === 0 ||
      items.some((item) => typeof item === "object" || /^([aO]:\d+:|[[{]")/.test(String(item)))
    )
      return undefined;
    const texts = items.map((item) => String(item).trim());
    const definition = this.#definitions.get(acfKey ?? "");
    const type = this.#typeOf(texts, definition?.type, acfKey !== undefined);
    const targets =
      type === "reference" ? texts.flatMap((id) => this.targets.postById(id)?.type.name ?? []) : [];
    return {
      type,
      ...(targets.length > 0 && { to: unique(targets) }),
      ...(values.some(Array.isArray) && { list: true }),
      ...(definition?.label && { label: definition.label }),
    };
  }

  #typeOf(texts: readonly string[], defined: FieldType | undefined, isAcf: boolean): FieldType {
    const all = (test: RegExp | ((text: string) => boolean)): boolean =>
      texts.every((text) => (test instanceof RegExp ? test.test(text) : test(text)));
    if (defined === "string" || defined === "markdown") return defined;
    if (defined && ["image", "url", "reference"].includes(defined) && all(/^\d+$/)) return defined;
    if (all(defined === "boolean" ? /^[01]$/ : /^(true|false)$/)) return "boolean";
    if (all(isDate) && (isAcf || all(/-/))) return "date";
    if (all(/^-?(0|[1-9]\d{0,8})(\.\d{1,6})?$/)) return "number";
    if (all(isEmail)) return "email";
    if (all(/^https?:\/\/.{1,300}$/) && all(isUrl)) return "url";
    return texts.some((text) => /<(p|a|br|strong|em|ul|ol|h\d|img)\b/.test(text)) ? "markdown" : "string";
  }
}

export function declaredType(post: NewPost, name: string): FieldType | undefined {
  const field = post.type.options.fields?.[name];
  return typeof field === "object" ? field.type : field;
}
