import { type ImageSource, readImage } from "../../schema/fields/types/image.js";
import { isUrl } from "../../schema/fields/types/url.js";
import { InvalidValue } from "../../schema/values/invalid.js";
import { isEmpty, quote, readBoolean, readText } from "../../schema/values/plain.js";
import { isRecord } from "../../support/collections.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import type { Keys } from "./keys.js";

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

/** The block stays a custom field too, since a site may have keys of its own in it. So its faults are only warnings. */
export function readSeo(keys: Keys): WrittenSeo | undefined {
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
