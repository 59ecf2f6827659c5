import { nameToWrite } from "../../src/plugins/builtins/sveltia/offers.js";
import { type Control, HIDDEN } from "../../src/plugins/builtins/sveltia/protocol.js";
import type { SiteModel } from "../../src/resolve/model/site.js";
import { readImage } from "../../src/schema/fields/types/image.js";
import { readTimeOfDay } from "../../src/schema/fields/types/time.js";
import { type Data, readAt } from "../../src/schema/values/data.js";
import { validOrUndefined } from "../../src/schema/values/invalid.js";
import { isEmpty, readBoolean, readNumber, stringify } from "../../src/schema/values/plain.js";
import { isRecord, toList } from "../../src/support/collections.js";
import { controlsOfRow, isList, itemsOf, type Values } from "./values.js";

function isAmongChoices({ choices }: Control, value: unknown): boolean {
  return choices?.some((choice) => choice.value === value) ?? false;
}

/** Converts one file's front matter into the values that Sveltia's inputs expect. */
export class FormValueReader {
  constructor(
    /** The site in the file's language. */
    private readonly site: SiteModel,
    /** The file's path within `content/`. */
    private readonly name: string,
  ) {}

  /** Every control gets a value, even an empty one. Otherwise Sveltia would fill in its own default. */
  all(controls: readonly Control[], writtenOf: (control: Control) => unknown): Values {
    return Object.fromEntries(controls.flatMap((control) => this.#inputs(control, writtenOf(control))));
  }

  #inputs(control: Control, written: unknown): [key: string, value: unknown][] {
    const { key, secondKey, type } = control;
    const value = isList(control)
      ? itemsOf(control, written).map((item, index) => this.item(control, item, index))
      : this.#one(control, isEmpty(written) ? control.default : written);
    if (!secondKey) return [[key, value]];
    if (type === "image")
      return [
        [key, value],
        [secondKey, validOrUndefined(readImage(written))?.alt ?? ""],
      ];
    const part = (isListed: boolean): unknown => {
      const items = toList(value).filter((item) => isAmongChoices(control, item) === isListed);
      return control.list ? items : (items[0] ?? "");
    };
    return [
      [key, part(true)],
      [secondKey, part(false)],
    ];
  }

  /** One item of a list. A row records its index, so that its undeclared keys can follow it when rows are moved. */
  item(control: Control, written: unknown, index: number): unknown {
    const value = this.#one(control, written);
    return isRecord(value) ? { ...value, [HIDDEN.row]: index } : value;
  }

  #one(control: Control, written: unknown): unknown {
    const { type } = control;
    if (type === "group") return isRecord(written) ? this.#row(control, written) : null;
    if (type === "boolean") return readBoolean(written) === true;
    if (type === "number") return validOrUndefined(readNumber(written)) ?? null;
    if (isEmpty(written)) return "";
    if (type === "image") return validOrUndefined(readImage(written))?.href ?? "";
    return this.#text(control, stringify(written));
  }

  #row(control: Control, row: Data): Values {
    const written = stringify(readAt(row, ["layout"]));
    const layout = control.layouts?.find(({ name }) => name.toLowerCase() === written.toLowerCase())?.name;
    const values = this.all(controlsOfRow(control, { layout }), ({ name }) => readAt(row, [name]));
    return control.layouts ? { layout: layout ?? written, ...values } : values;
  }

  #text({ type, to = [], choices, hasTime }: Control, text: string): string {
    const { site } = this;
    if (type === "time") return validOrUndefined(readTimeOfDay(text.trim()))?.slice(0, 5) ?? "";
    if (type === "date") {
      const local = validOrUndefined(site.dates.read(text))?.local ?? "";
      return local.slice(0, hasTime ? 16 : 10).replace("T", " ");
    }
    if (type === "reference") {
      const [post] = site.finder.find({ reference: text.trim(), types: to, from: this.name });
      return post ? (post.entry.translation?.original ?? post.entry).name : text;
    }
    const term = type === "term" ? site.vocabularies.get(to[0] ?? "")?.find(text)[0] : undefined;
    const meant = (term ? nameToWrite(term.original ?? term) : text).toLowerCase();
    const isMeant = (name: string): boolean => name.toLowerCase() === meant;
    const choice =
      choices?.find(({ value }) => isMeant(value)) ?? choices?.find(({ label }) => isMeant(label));
    return choice?.value ?? text;
  }
}
