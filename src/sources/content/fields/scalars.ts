import type { FieldType } from "../../../interface/options.js";
import type { Field } from "../../../interface/site.js";
import type { DateReader } from "../../../schema/values/date-reader.js";
import { InvalidValue } from "../../../schema/values/invalid.js";
import { readBoolean, readNumber, readText, stringify } from "../../../schema/values/plain.js";
import { Markup } from "../../../schema/values/source.js";
import { isRecord } from "../../../support/collections.js";
import { listOf, suggest } from "../../../support/diagnostics/suggest.js";
import { isScriptUrl } from "../../../support/urls.js";
import type { SourceFile } from "../source-file.js";

/** An image as an author named it. */
export class ImageSource {
  constructor(
    readonly href: string,
    readonly alt: string,
  ) {}
}

/** An attachment as an author named it. */
export class FileSource {
  constructor(readonly href: string) {}
}

export interface ScalarContext {
  readonly field: Field;
  readonly source: SourceFile;
  readonly dates: DateReader;
}

type Reader = (value: unknown, context: ScalarContext) => unknown;

const TIME_OF_DAY = /^(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)? ?(?:([ap])\.?m\.?|h|uhr)?$/i;

export function readImage(value: unknown): ImageSource | InvalidValue {
  const keys = isRecord(value) ? value : { src: value };
  const href = keys.src ?? keys.path ?? keys.url;
  if (typeof href === "string" && href.trim() && !isScriptUrl(href)) {
    return new ImageSource(href.trim(), stringify(keys.alt ?? ""));
  }
  return new InvalidValue("is not an image", "Write a file's path, or { src: cover.jpg, alt: A red boat }.");
}

/** As `19:30`, with seconds only where they count, so that times sort and compare as text. */
export function readTimeOfDay(text: string): string | InvalidValue {
  const [, hours, minutes, seconds = "00", half] = TIME_OF_DAY.exec(text.replace(/\s+/g, " ")) ?? [];
  const isValid = Number(hours) <= (half ? 12 : 23) && Number(minutes ?? 0) <= 59 && Number(seconds) <= 59;
  if (!isValid || (minutes === undefined && /^\d+$/.test(text)))
    return new InvalidValue("is no time of day", "Write it as 19:30 or 7:30 pm.");
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, "0")}:${minutes ?? "00"}${seconds === "00" ? "" : `:${seconds}`}`;
}

export function isEmail(text: string): boolean {
  return /^[^\s@<>"?,;:]+@[^\s@<>"?,;:.]+(\.[^\s@<>"?,;:.]+)+$/.test(text);
}

export function isUrl(text: string): boolean {
  return !/\s/.test(text) && !isScriptUrl(text) && (/^[/#]/.test(text) || URL.canParse(text));
}

/** A value may be written in any case, or as its label. */
function readOption(
  text: string,
  { field: { options, optionLabels } }: ScalarContext,
): string | InvalidValue {
  if (options.includes(text)) return text;
  const isMeant = (name: string | undefined): boolean => name?.toLowerCase() === text.toLowerCase();
  const chosen = options.find(isMeant) ?? options.find((option) => isMeant(optionLabels[option]));
  return chosen ?? new InvalidValue(`is not one of ${listOf(options, "or", 20)}`, suggest(text, options));
}

function fromText(read: (text: string, context: ScalarContext) => unknown): Reader {
  return (value, context) => {
    const text = readText(value);
    return text instanceof InvalidValue ? text : read(text, context);
  };
}

/** Each gives one value of its type, or a `InvalidValue`. */
export const SCALAR_READERS: Record<Exclude<FieldType, "group">, Reader> = {
  string: readText,
  text: readText,
  reference: readText,
  term: readText,
  number: readNumber,
  boolean: readBoolean,
  image: readImage,
  file: fromText((text) =>
    isScriptUrl(text) ? new InvalidValue("is not a file", "Write a file's path.") : new FileSource(text),
  ),
  markdown: fromText((text, { source }) => new Markup(source, text)),
  date: fromText((text, { dates }) => dates.read(text)),
  time: fromText(readTimeOfDay),
  url: fromText((text) =>
    isUrl(text)
      ? text
      : new InvalidValue("is not a URL", "Start it with https://, or with / for a page of this site."),
  ),
  email: fromText((text) =>
    isEmail(text) ? text : new InvalidValue("is not an email address", "Write it as name@example.com."),
  ),
  select: fromText(readOption),
};
