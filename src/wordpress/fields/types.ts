// Infers a field's Typecase type from its ACF definition and from all of its values.

import type { FieldOptions, FieldType } from "../../interface/options.js";
import { isEmail } from "../../schema/fields/types/email.js";
import { readTimeOfDay } from "../../schema/fields/types/time.js";
import { isUrl } from "../../schema/fields/types/url.js";
import { DateReader } from "../../schema/values/date-reader.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { isEmpty } from "../../schema/values/plain.js";
import { isRecord, toList, unique } from "../../support/collections.js";
import type { AcfField } from "../plugins/acf.js";
import type { Targets } from "../targets.js";
import { plainText } from "../wxr.js";

const ID = /^\d+$/;
const NUMBER = /^-?(0|[1-9]\d{0,8})(\.\d{1,6})?$/;
const IMAGE = /\.(jpe?g|png|gif|webp|avif|svg)$/i;
const NAMES = {
  media:
    /image|img|photo|picture|pic$|logo|icon|thumb|banner|background|bg$|hero|cover|portrait|avatar|gallery|file|pdf|download|attachment|document|bild|foto/i,
  post: /related|relation|post|page|parent|linked/i,
  amount: /price|cost|count|number|amount|year|size|age$|width|height|order|rating|total|quantity/i,
};
const dates = new DateReader({ language: "en" });

const isDate = (text: string): boolean =>
  /^(\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?|(19|20)\d{6})$/.test(text) &&
  !(dates.read(text) instanceof InvalidValue);

/** Whether a value is the object that ACF's link field stores. */
export const isLink = (value: unknown): value is { url: string; title?: unknown } =>
  isRecord(value) && typeof value.url === "string" && "title" in value && "target" in value;
/** Whether a value is the object that ACF's map field stores. */
export const isMapLocation = (value: unknown): value is { address: string } =>
  isRecord(value) && typeof value.address === "string" && "lat" in value;

export interface Samples {
  readonly name: string;
  readonly definition: AcfField | undefined;
  readonly isAcf: boolean;
  readonly values: readonly unknown[];
}

function allAre(texts: readonly string[], test: RegExp | ((text: string) => boolean)): boolean {
  return texts.every((text) => (test instanceof RegExp ? test.test(text) : test(text)));
}

function typeByValues(texts: readonly string[], isAcf: boolean): FieldType {
  if (allAre(texts, /^(true|false)$/)) return "boolean";
  if (allAre(texts, isDate) && (isAcf || allAre(texts, /-/))) return "date";
  if (allAre(texts, NUMBER)) return "number";
  if (allAre(texts, isEmail)) return "email";
  if (allAre(texts, /^https?:\/\/.{1,300}$/) && allAre(texts, isUrl)) return "url";
  if (texts.some((text) => /<(p|a|br|strong|em|ul|ol|h\d|img)\b/.test(text))) return "markdown";
  return texts.some((text) => text.includes("\n")) ? "text" : "string";
}

function choicesOf({ settings }: AcfField, texts: readonly string[]): Record<string, string> {
  const choices = typeof settings.choices === "object" ? Object.entries(settings.choices ?? {}) : [];
  const labels = new Map(choices.map(([value, label]) => [value.trim(), plainText(String(label)) || value]));
  // Include the values in use, because a post may hold a choice that was later removed from the field.
  return Object.fromEntries(
    unique([...labels.keys(), ...texts])
      .filter(Boolean)
      .map((value) => [value, labels.get(value) ?? value]),
  );
}

export class FieldTypes {
  constructor(private readonly targets: Targets) {}

  /**
   * Infers one field's options. Undefined if its values are nested objects, which are imported undeclared.
   */
  of(samples: Samples): FieldOptions | undefined {
    const { values, definition, isAcf } = samples;
    const items = values.flatMap(toList).filter((item) => !isEmpty(item));
    const list = values.some(Array.isArray) || undefined;
    if (items.length === 0) return undefined;
    if (isAcf && items.some(isLink)) return { type: "markdown", list };
    if (isAcf && items.every(isMapLocation)) return { type: "string", list };
    // The survey truncates long values, so serialized PHP or JSON may still be a string here.
    if (items.some((item) => typeof item === "object" || /^([aO]:\d+:|[[{]")/.test(String(item))))
      return undefined;
    const texts = items.map((item) => String(item).trim());
    const known = definition ? this.#defined(definition, texts) : isAcf && this.#byIds(samples, texts);
    return { ...(known || { type: typeByValues(texts, isAcf) }), list };
  }

  /**
   * Maps an ACF type to ours. Undefined if the values do not fit, as when the field's type was changed later.
   */
  #defined(definition: AcfField, texts: readonly string[]): FieldOptions | undefined {
    const { type, settings } = definition;
    const areIds = allAre(texts, ID);
    const when = (fits: boolean, options: FieldOptions): FieldOptions | undefined =>
      fits ? options : undefined;
    switch (type) {
      case "text":
      case "user":
        return { type: "string" };
      case "textarea":
        return { type: typeByValues(texts, true) === "markdown" ? "markdown" : "text" };
      case "wysiwyg":
      case "oembed":
        return { type: "markdown" };
      case "true_false":
        return when(allAre(texts, /^[01]$/), { type: "boolean" });
      case "time_picker":
        return when(
          allAre(texts, (text) => !(readTimeOfDay(text) instanceof InvalidValue)),
          { type: "time" },
        );
      case "select":
      case "radio":
      case "checkbox":
      case "button_group":
        return { type: "select", options: choicesOf(definition, texts) };
      case "image":
      case "gallery":
        return when(allAre(texts, /^(\d+|https?:\S+)$/), { type: "image" });
      case "file":
        return when(areIds, { type: "url" });
      case "post_object":
      case "relationship":
      case "page_link":
        return when(areIds, this.#reference(texts));
      case "taxonomy": {
        const to = this.targets.taxonomyNamed(String(settings.taxonomy))?.name;
        return when(areIds, to ? { type: "term", to } : { type: "number", show: false });
      }
      default:
        return when(/color|icon/.test(type), { type: "string", show: false });
    }
  }

  #reference(ids: readonly string[]): FieldOptions {
    const to = unique(ids.flatMap((id) => this.targets.postById(id)?.type.name ?? []));
    return { type: "reference", to: to.length > 0 ? to : undefined };
  }

  /**
   * Detects a field that holds the ids of attachments or posts. Any small number matches some item's id, so
   * this also needs a suggestive name (`photo`, `related`), list values, or at least three different
   * attachments.
   */
  #byIds({ name, values }: Samples, texts: readonly string[]): FieldOptions | undefined {
    if (!allAre(texts, ID) || NAMES.amount.test(name)) return undefined;
    const isLikely = values.some(Array.isArray) || unique(texts).length >= 3;
    const files = texts.flatMap((id) => this.targets.attachmentById(id)?.attachmentUrl ?? []);
    if (NAMES.media.test(name) ? !allAre(texts, /^[01]$/) : isLikely && files.length === texts.length)
      return { type: allAre(files, IMAGE) ? "image" : "url" };
    const arePosts = texts.every((id) => this.targets.postById(id));
    return arePosts && (NAMES.post.test(name) || values.some(Array.isArray))
      ? this.#reference(texts)
      : undefined;
  }
}
