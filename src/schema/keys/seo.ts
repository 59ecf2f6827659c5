import { isRecord } from "../../support/collections.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import { type ImageSource, readImage } from "../fields/types/image.js";
import { isUrl } from "../fields/types/url.js";
import { InvalidValue } from "../values/invalid.js";
import { isEmpty, quote, readBoolean, readText } from "../values/plain.js";
import type { KeyContext, KeyReader } from "./key.js";

/** The `seo:` block as it is written, with no defaults filled in. */
export interface WrittenSeo {
  readonly title?: string;
  readonly description?: string;
  readonly image?: ImageSource;
  readonly canonical?: string;
  readonly noindex?: boolean;
}

function readCanonical(value: unknown): string | InvalidValue {
  const text = readText(value);
  if (typeof text === "string" && isUrl(text) && /^(https?:|\/(?!\/))/i.test(text)) return text;
  return new InvalidValue("is not a URL", "Start it with https://, or with / for a page of this site.");
}

const READERS = new Map<string, (value: unknown) => unknown>(
  Object.entries({
    title: readText,
    description: readText,
    image: readImage,
    canonical: readCanonical,
    noindex: readBoolean,
  }),
);

/** False for a type that has a field or a taxonomy named `seo`. The key then belongs to that. */
export function hasSeoBlock({ fields, taxonomies }: Pick<KeyContext, "fields" | "taxonomies">): boolean {
  return !fields.seo && !taxonomies.includes("seo");
}

/** The block also stays a custom field, since a site may keep its own keys in it. So its mistakes are only warnings. */
function readBlock(keys: KeyReader): WrittenSeo | undefined {
  const block = keys.peek("seo");
  if (!isRecord(block)) return undefined;
  const seo: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(block).filter(([, each]) => !isEmpty(each))) {
    const warn = (message: string, hint: string | undefined): void =>
      keys.problems.warn({ code: "seo", ...keys.place("seo", key), message, hint });
    const result = READERS.get(key.toLowerCase())?.(value);
    const meant = result === undefined ? closest(key, READERS.keys()) : undefined;
    if (meant) warn(`"${key}" means nothing in the seo block.`, didYouMean(meant));
    else if (result instanceof InvalidValue)
      warn(`In "seo.${key}", ${quote(value)} ${result.cause}, and is ignored.`, result.hint);
    else if (result !== undefined) seo[key.toLowerCase()] = result;
  }
  return seo;
}

/** Reads the `seo:` block. Other generators have `description:` for the same purpose, so that is the default. */
export function readSeo(keys: KeyReader, context: KeyContext): WrittenSeo | undefined {
  const seo = hasSeoBlock(context) ? readBlock(keys) : undefined;
  const description = keys.peek("description");
  if (typeof description !== "string" || isEmpty(description)) return seo;
  const isDeclared = Object.keys(context.fields).some((name) => name.toLowerCase() === "description");
  return isDeclared ? seo : { description: description.trim(), ...seo };
}
