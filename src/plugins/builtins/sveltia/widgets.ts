import type { Config } from "../../../sources/config/config.js";
import { ALL_FILES, type Control, HIDDEN } from "./protocol.js";

export type Widget = { name: string; [option: string]: unknown };
type Options = Record<string, unknown>;

/** With more options than this, Sveltia shows a searchable dropdown instead of radio buttons or checkboxes. */
const MOST_BUTTONS = 5;

function limitsOf({ min, max }: Control, [minName, maxName] = ["min", "max"]): Options {
  return { [minName]: min, [maxName]: max };
}

function dateOptions({ type, hasTime }: Control): Options {
  if (type === "time") return { type: "time", format: "HH:mm" };
  return hasTime
    ? { type: "datetime-local", format: "YYYY-MM-DD HH:mm" }
    : { type: "date", format: "YYYY-MM-DD" };
}

function textOptions(control: Control): Options {
  const { pattern, hint, list } = control;
  return {
    ...(list ? {} : limitsOf(control, ["minlength", "maxlength"])),
    pattern: pattern && [pattern, hint ?? `It must match ${pattern}.`],
  };
}

/** The input for one value of a type that has no picker. */
function inputFor(control: Control): Options {
  const { type, list } = control;
  if (type === "boolean") return { widget: type };
  if (type === "number") return { widget: type, value_type: "float", ...(list ? {} : limitsOf(control)) };
  if (type === "date" || type === "time") return { widget: "datetime", ...dateOptions(control) };
  // Raw mode comes first, because Sveltia's rich text mode rewrites the whole text and breaks footnotes and shortcodes.
  if (type === "markdown") return { widget: type, modes: ["raw", "rich_text"] };
  if (type === "text") return { widget: type, ...textOptions(control) };
  return { widget: "string", type: type === "email" ? type : undefined, ...textOptions(control) };
}

/** Turns our controls into Sveltia's fields. */
export class Widgets {
  constructor(
    private readonly config: Config,
    /** The types with files that their own collection does not list. Their pickers must search all files. */
    private readonly partlyListed: ReadonlySet<string>,
  ) {}

  /** The Sveltia fields for some controls. Inside a translated group, every field is translated. */
  of(controls: readonly Control[], isWithinTranslated = false): Widget[] {
    return controls.flatMap((control) => {
      const isTranslated =
        this.config.editions.length > 0 && (isWithinTranslated || control.isTranslated === true);
      return this.#inputs(control, isTranslated).map((input) => ({
        ...input,
        i18n: isTranslated || undefined,
      }));
    });
  }

  #inputs(control: Control, isTranslated: boolean): Widget[] {
    const { key, secondKey, type, label, list, hasTime } = control;
    const zone = hasTime ? `The time zone is ${this.config.timezone ?? "UTC"}.` : undefined;
    const hint = [control.hint, zone].filter(Boolean).join(" ") || undefined;
    const first = { name: key, label, hint, required: this.#required(control), default: control.default };
    if (!secondKey) return [{ ...first, ...this.#widgetOptions(control, isTranslated) }];
    const second = { name: secondKey, required: false };
    if (type === "image")
      return [
        { ...first, widget: "image" },
        {
          ...second,
          label: `${label}: description`,
          hint: "For readers who cannot see it.",
          widget: "string",
        },
      ];
    // The values may be spread over both inputs, so `min` and `max` are left to our own check on saving.
    const free = { ...control, choices: undefined, min: undefined, max: undefined };
    const listed = { ...first, required: false, widget: "select", options: control.choices, multiple: list };
    const hasOnlyRows =
      type === "reference" && control.to?.every((name) => this.config.postTypes[name]?.from);
    if (hasOnlyRows) return [listed, { name: secondKey, widget: "hidden" }];
    return [
      listed,
      { ...second, label: `${label}: not listed above`, ...this.#widgetOptions(free, isTranslated) },
    ];
  }

  /** The title and status are required only in the default language, since a translation inherits the original's. */
  #required({ role, required, type }: Control): boolean | string[] {
    if (!required || type === "boolean") return false;
    return role === "core" && this.config.editions.length > 0 ? [this.config.language] : true;
  }

  #widgetOptions(control: Control, isTranslated: boolean): Options {
    const { type, list, label, choices } = control;
    const several = list ? { multiple: true, ...limitsOf(control) } : {};
    if (type === "group") return this.#group(control, isTranslated);
    if (type === "image" || type === "file") return { widget: type, ...several };
    if (type === "select")
      return { widget: type, options: choices, dropdown_threshold: MOST_BUTTONS, ...several };
    if (type === "reference") return { ...this.#picker(control.to ?? []), ...several };
    if (!list) return inputFor(control);
    const item = {
      name: "item",
      label,
      required: false,
      i18n: isTranslated || undefined,
      ...inputFor(control),
    };
    return { widget: "list", field: type === "term" ? undefined : item, ...limitsOf(control) };
  }

  #group(control: Control, isTranslated: boolean): Options {
    const { list, layouts, controls = [] } = control;
    const fieldsOf = (inner: readonly Control[]): Widget[] => this.of(inner, isTranslated);
    if (!layouts && !list) return { widget: "object", fields: fieldsOf(controls) };
    const types = layouts?.map(({ name, label, controls: inner }) => ({
      name,
      label,
      fields: inner.length > 0 ? fieldsOf(inner) : undefined,
    }));
    return {
      widget: "list",
      ...limitsOf(control),
      ...(types ? { typeKey: "layout", types } : { fields: fieldsOf(controls) }),
    };
  }

  #picker(types: readonly string[]): Options {
    const [only = "", other] = types;
    return {
      widget: "relation",
      collection: other || this.partlyListed.has(only) ? ALL_FILES : only,
      value_field: HIDDEN.name,
      display_fields: [other ? `{{title}} ({{${HIDDEN.type}}})` : "title"],
      filters: [{ field: HIDDEN.type, values: types }],
      dropdown_threshold: 0,
    };
  }
}
