import type { Attachment, Heading, Image, Seo } from "../../interface/content.js";
import { FileSource } from "../../schema/fields/types/file.js";
import { ImageSource } from "../../schema/fields/types/image.js";
import { Markup } from "../../schema/values/source.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";
import type { Item } from "./item.js";
import type { PostNode } from "./post.js";

/** Supplies views with the values that need rendering, such as `content`, when a template first reads them. */
export interface Presenter {
  /** False while reading the item's body would throw, for example inside one of that body's shortcodes. */
  canRender(item: Item): boolean;
  content(item: Item): string;
  excerpt(item: Item): string;
  toc(item: Item): readonly Heading[];
  field(markup: Markup, item: Item): string;
  image(source: ImageSource, item: Item): Image | undefined;
  file(source: FileSource, item: Item): Attachment | undefined;
  attachments(item: Item): readonly Attachment[];
  wordCount(item: Item): number;
  linkedFrom(post: PostNode): readonly PostNode[];
  guid(item: Item): string | undefined;
}

/** The part of a presenter that turns field values into what templates see. */
export type FieldPresenter = Pick<Presenter, "field" | "image" | "file">;

/** Turns a Markdown field into HTML, and an image or file field into an object with a URL. Other values are unchanged. */
export function presented(value: unknown, item: Item, presenter: FieldPresenter): unknown {
  if (value instanceof Markup) return presenter.field(value, item);
  if (value instanceof FileSource) return presenter.file(value, item);
  return value instanceof ImageSource ? presenter.image(value, item) : value;
}

function failBeforeUrls(): never {
  throw new UsageError(
    "Bodies cannot be read while URLs are worked out.",
    "Use dates, terms, parents or fields.",
  );
}

/**
 * The presenter for the site's `rewriteTags` functions. They run before URLs exist, and a body needs URLs for its
 * links.
 */
export const BEFORE_URLS: Presenter = {
  canRender: () => false,
  content: failBeforeUrls,
  excerpt: (item) => item.entry?.excerpt ?? failBeforeUrls(),
  toc: failBeforeUrls,
  field: failBeforeUrls,
  image: failBeforeUrls,
  file: failBeforeUrls,
  attachments: failBeforeUrls,
  wordCount: failBeforeUrls,
  linkedFrom: failBeforeUrls,
  guid: failBeforeUrls,
};

/** An item's `seo` block, with its defaults filled in. */
export function seoOf(item: Item, presenter: Presenter): Seo {
  const {
    title = item.title,
    description,
    image = item.entry?.image,
    noindex = false,
  } = item.entry?.seo ?? {};
  return {
    title,
    description: description ?? presenter.excerpt(item),
    image: image && presenter.image(image, item),
    canonical: item.writtenCanonical ?? item.permalink,
    noindex,
  };
}
