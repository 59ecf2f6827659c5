import { SUPPORTS, type Support } from "../../../interface/options.js";
import type { Field } from "../../../interface/site.js";
import type { SiteModel } from "../../../resolve/model/site.js";
import { FIELD_TYPES, isTextField } from "../../../schema/fields/field-types.js";
import { toRegExp } from "../../../schema/fields/limits.js";
import { ALL_KEYS, reservedNamesOf } from "../../../schema/keys/lookup.js";
import { KEYS, type KeyName } from "../../../schema/keys/table.js";
import { termKeysOf } from "../../../schema/keys/terms.js";
import { LocalDate } from "../../../schema/values/local-date.js";
import type { ContentType, PostType } from "../../../sources/config/config.js";
import { keysInForm } from "../../../sources/config/ui.js";
import { toList, valueAt } from "../../../support/collections.js";
import { termChoices } from "./offers.js";
import { plainDefault } from "./portable-config.js";
import { type Choice, type Control, HIDDEN, type StandIn } from "./protocol.js";

type Options = Omit<Control, "role" | "name" | "key">;

export const STATUSES: readonly Choice[] = [
  { value: "publish", label: "Published" },
  { value: "draft", label: "Draft" },
  { value: "pending", label: "Pending review" },
  { value: "private", label: "Private" },
  { value: "trash", label: "Trash" },
];

/** These keys come before the body and the custom fields. The other built-in keys follow them. */
const LEADING_KEYS: readonly KeyName[] = ["title", "status", "parent"];
/** A taxonomy cannot have one of these as its key in Sveltia's form, since a built-in control may have it. */
const BUILT_IN_FORM_KEYS = [
  "body",
  ...ALL_KEYS.flatMap(([, key]) => (key.control ? reservedNamesOf(key).slice(0, 1) : [])),
];

/** The control for a built-in key. */
function core(name: string, options: Options): Control {
  return { role: "core", name, key: name, ...options };
}

const SLUG_HINT = "The last part of its address. If it is empty, the file's name is used.";
const DATE_HINT =
  "If it is empty, a new post gets the time of its first save. One in the future waits until then.";
const SEO_CONTROLS = [
  core("title", { type: "string", label: "Title in search results" }),
  core("description", { type: "text", label: "Description in search results" }),
  core("noindex", { type: "boolean", label: "Hide from search engines" }),
];

/** An image gets a second input for its alt text, and a fixed list of posts or terms gets one for unlisted values. */
function withSecondInput(control: Control): Control {
  const { type, list, choices, key } = control;
  const hasSecond = type === "image" ? !list : type !== "select" && choices !== undefined;
  return hasSecond ? { ...control, secondKey: `${key}__${type === "image" ? "alt" : "other"}` } : control;
}

/** A key for Sveltia's form that is not taken yet. Sveltia would read a dot or a leading digit as a path into a value. */
function freeKey(name: string, taken: Set<string>): string {
  let key = name.replace(/[^\p{L}\p{N}_-]/gu, "_").replace(/^(?=\d)/, "field_");
  while (taken.has(key)) key = `field_${key}`;
  taken.add(key);
  return key;
}

/** True if the field is text or contains text. Each language then has its own value for the whole field. */
function holdsText(field: Field): boolean {
  const inner = [field, ...Object.values(field.layouts ?? {})].flatMap(({ fields }) => Object.values(fields));
  return isTextField(field) || inner.some(holdsText);
}

/** Whether a date's input has a time of day, judged by the site's existing `values` and the field's format. Default: yes. */
function hasTime({ format }: Field, values: readonly unknown[]): boolean {
  const dates = values.filter((value) => value instanceof LocalDate);
  if (dates.some((date) => date.hasTime)) return true;
  return format ? "hour" in format || "timeStyle" in format : dates.length === 0;
}

/** Lists the controls in the form of each post type and taxonomy. `widgets.ts` turns them into Sveltia's config. */
export class Forms {
  constructor(
    private readonly site: SiteModel,
    private readonly standIns: readonly StandIn[],
    private readonly templates: readonly string[],
  ) {}

  of(type: ContentType): Control[] {
    const postType = this.site.config.postTypes[type.name];
    const supports = (feature: Support): boolean => (type.ui.supports ?? SUPPORTS).includes(feature);
    const offered = keysInForm(type, this.site.config);
    const builtIn = (names: readonly KeyName[]): (Control | undefined)[] =>
      names.map((name) => this.#builtIn(name, type));
    const first = [
      ...builtIn(offered.filter((name) => LEADING_KEYS.includes(name))),
      supports("editor") && core("body", { type: "markdown", label: "Text", isTranslated: true }),
    ];
    const last = [
      ...(postType?.taxonomies ?? []).map(
        (name) => (name !== "author" || supports("author")) && this.#terms(name),
      ),
      ...builtIn(offered.filter((name) => !LEADING_KEYS.includes(name))),
    ];
    const [before = [], after = []] = [first, last].map((controls) =>
      controls.flatMap((control) => (control ? withSecondInput(control) : [])),
    );
    const taken = new Set(["body", "translationKey", ...Object.values(HIDDEN)]);
    for (const { key } of [...before, ...after]) taken.add(key);
    const items = postType
      ? this.site.postsOfType(type.name)
      : (this.site.vocabularies.get(type.name)?.terms ?? []);
    const rows = items.map(({ writtenFields }) => writtenFields);
    return [...before, ...this.#fields(type.fields, rows, taken), ...after];
  }

  /** A key's control from the table of keys, with what only Sveltia needs. Undefined if it has nothing to offer. */
  #builtIn(name: KeyName, type: ContentType): Control | undefined {
    const {
      names: [key],
      type: valueType,
      control,
    } = KEYS[name];
    const extras = this.#extrasFor(name, type);
    const label = control?.sveltiaLabel ?? control?.label ?? key;
    return extras && core(key, { type: FIELD_TYPES[valueType].sveltiaInput, label, ...extras });
  }

  #extrasFor(name: KeyName, type: ContentType): Partial<Options> | undefined {
    const postType = this.site.config.postTypes[type.name];
    switch (name) {
      case "title":
        return { ...(!postType && { label: "Name" }), required: true, isTranslated: true };
      case "status":
        // Sveltia's status is required, and terms' files seldom have one.
        return postType && this.#statusOptions();
      case "parent":
        return postType ? this.#parentOptions(postType) : { type: "term", ...this.#termOptions(type.name) };
      case "slug":
        return { hint: SLUG_HINT, isTranslated: true };
      case "date":
        return { hasTime: true, hint: type.name === "page" ? undefined : DATE_HINT };
      case "template":
        return this.templates.length > 0
          ? { choices: this.templates.map((value) => ({ value, label: value })) }
          : undefined;
      case "seo":
        return { controls: SEO_CONTROLS, isTranslated: true };
      default:
        return KEYS[name].inherit === "never" ? { isTranslated: true } : {};
    }
  }

  #statusOptions(): Partial<Options> {
    const hint = this.site.hasLanguages ? "A translation that has none follows its original." : undefined;
    return { required: true, isTranslated: true, hint, choices: STATUSES, default: "publish" };
  }

  /** A parent is required if the type's permalink structure has a tag for one, such as `%books%`. */
  #parentOptions({ structure, parentTypes }: PostType): Partial<Options> {
    const required = structure.tags.some((tag) => this.site.config.postTypes[tag]);
    return { required, ...this.#targets(parentTypes) };
  }

  #terms(name: string): Control {
    const label = this.site.config.taxonomies[name]?.label ?? name;
    const key = termKeysOf({ name }).at(-1) as string;
    const isCoreKey = BUILT_IN_FORM_KEYS.includes(key) || /^\d/.test(key);
    const options = { label, list: true, ...this.#termOptions(name) };
    return { role: "terms", name, key: isCoreKey ? `terms_${key}` : key, type: "term", ...options };
  }

  #termOptions(taxonomy: string): Pick<Control, "to" | "choices"> {
    const choices = termChoices(this.site, taxonomy);
    return { to: [taxonomy], choices: choices.length > 0 ? choices : undefined };
  }

  #targets(types: readonly string[]): Pick<Control, "to" | "choices"> {
    const to = types.length > 0 ? types : Object.keys(this.site.config.postTypes);
    const choices = this.standIns
      .filter(({ data }) => to.includes(data.type))
      .map(({ name, data }) => ({ value: name, label: data.title }));
    return { to, choices: choices.length > 0 ? choices : undefined };
  }

  #fields(fields: Field["fields"], rows: readonly unknown[], taken = new Set<string>()): Control[] {
    return Object.values(fields).map((field) => {
      const { name, label, description, list, min, max, pattern } = field;
      const type = FIELD_TYPES[field.type].sveltiaInput;
      const values = /^(date|group)$/.test(type) ? rows.flatMap((row) => toList(valueAt(row, [name]))) : [];
      return withSecondInput({
        role: "field",
        name,
        key: freeKey(name, taken),
        type,
        label,
        hint: description || undefined,
        required: field.required && field.default === undefined,
        list,
        default: plainDefault(field),
        min,
        max,
        pattern: pattern === undefined ? undefined : String(toRegExp(pattern)),
        isTranslated: holdsText(field),
        ...this.#byType(field, values),
      });
    });
  }

  #byType(field: Field, values: readonly unknown[]): Partial<Control> {
    const { to, options, optionLabels, layouts } = field;
    const type = FIELD_TYPES[field.type].sveltiaInput;
    if (type === "select")
      return { choices: options.map((value) => ({ value, label: optionLabels[value] ?? value })) };
    if (type === "reference") return this.#targets(to);
    if (type === "term") return this.#termOptions(to[0] ?? "");
    if (type === "date") return { hasTime: hasTime(field, values) };
    if (type !== "group") return {};
    if (!layouts) return { controls: this.#fields(field.fields, values) };
    return {
      layouts: Object.values(layouts).map(({ name, label, fields }) => ({
        name,
        label,
        controls: this.#fields(fields, values, new Set(["layout"])),
      })),
    };
  }
}
