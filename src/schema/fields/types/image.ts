import type { Image } from "../../../interface/content.js";
import { isRecord } from "../../../support/collections.js";
import { isScriptUrl } from "../../../support/urls.js";
import { InvalidValue } from "../../values/invalid.js";
import { stringify } from "../../values/plain.js";
import { formatAsText, notSearched, sortAsText } from "../defaults.js";
import type { ApiContext, FieldTypeDefinition } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

/** An image as it is written in front matter, before its file is looked up. */
export class ImageSource {
  constructor(
    readonly href: string,
    readonly alt: string,
  ) {}
}

export function readImage(value: unknown): ImageSource | InvalidValue {
  const keys = isRecord(value) ? value : { src: value };
  const href = keys.src ?? keys.path ?? keys.url;
  if (typeof href === "string" && href.trim() && !isScriptUrl(href)) {
    return new ImageSource(href.trim(), stringify(keys.alt ?? ""));
  }
  return new InvalidValue("is not an image", "Write a file's path, or { src: cover.jpg, alt: A red boat }.");
}

export function imageToJson({ url, alt, width, height }: Image, api: ApiContext): object {
  return { source_url: api.withOrigin(url), alt_text: alt, width, height };
}

/** An image's path, or `{ src, alt }`. Templates get its URL and size. */
export const imageType: FieldTypeDefinition<ImageSource, Image> = {
  writtenAs: "text",
  hasCommas: "rarely",
  isName: false,
  isTranslated: false,
  pointsAt: "image",
  limits: NO_LIMITS,
  sveltiaInput: "image",
  read: readImage,
  format: formatAsText,
  sortValue: sortAsText,
  toJson: (image, _, api) => imageToJson(image, api),
  searchTexts: notSearched,
};
