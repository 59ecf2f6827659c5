import type { Field } from "../../interface/site.js";
import type { Words } from "../../interface/words.js";
import type { Locale } from "../../schema/fields/field-type.js";
import { typeForValue } from "../../schema/fields/field-types.js";
import { remember } from "../../support/collections.js";
import type { DateFormatter } from "./date-format.js";

/** Formats field values in one of the site's languages, for `it.site.formatValue`. Each field type says how. */
export class ValueFormatter implements Locale {
  readonly #numberFormats = new Map<Intl.NumberFormatOptions, Intl.NumberFormat>();

  constructor(
    private readonly language: string,
    private readonly words: Words,
    private readonly dates: DateFormatter,
  ) {}

  format(value: unknown, field: Field | undefined): string {
    if (Array.isArray(value)) return value.map((each) => this.format(each, field)).join(", ");
    return typeForValue(value, field).format(value, field, this);
  }

  yesOrNo(value: boolean): string {
    return value ? this.words.yes : this.words.no;
  }

  number(value: number, options: Intl.NumberFormatOptions): string {
    const makeFormat = (): Intl.NumberFormat => new Intl.NumberFormat([this.language, "en"], options);
    return remember(this.#numberFormats, options, makeFormat).format(value);
  }

  /** The space in "7:30 PM" becomes a no-break space, so that a line cannot break inside a time. */
  date(date: Date, options: Intl.DateTimeFormatOptions): string {
    return this.dates.format(date, options).replace(/(?<=\d[:.]\d\d|\b\d\d?) (?=[ap]\.? ?m\b)/gi, "\u00a0");
  }
}
