import { SUPPORTS, type Support } from "../../../interface/options.js";
import type { Field } from "../../../interface/site.js";
import type { SiteModel } from "../../../resolve/model/site.js";
import { FIELD_TYPES, isTextField } from "../../../schema/fields/field-types.js";
import { toRegExp } from "../../../schema/fields/limits.js";
import { LocalDate } from "../../../schema/values/local-date.js";
import type { ContentType, PostType } from "../../../sources/config/config.js";
import { keysFor } from "../../../sources/content/core-keys.js";
import { toList, valueAt } from "../../../support/collections.js";
import { termChoices } from "./offers.js";
import { plainDefault } from "./portable-config.js";
import { type Choice, type Control, HIDDEN, type StandIn } from "./protocol.js";

type Options = Omit<Control, "role" | "name" | "key">;

const STATUSES: readonly Choice[] = [
  { value: "publish", label: "Published" },
  { value: "draft", label: "Draft" },
  { value: "pending", label: "Pending review" },
  { value: "private", label: "Private" },
  { value: "trash", label: "Trash" },
];

function core(name: string, options: Options): Control {
  return { role: "core", name, key: name, ...options };
}

function withSecondInput(control: Control): Control {
  const { type, list, choices, key } = control;
  const hasSecond = type === "image" ? !list : type !== "select" && choices !== undefined;
  return hasSecond ? { ...control, secondKey: `${key}__${type === "image" ? "alt" : "other"}` } : control;
}

/** Sveltia reads dots and digits in a name as a path. */
function freeKey(name: string, taken: Set<string>): string {
  let key = name.replace(/[^\p{L}\p{N}_-]/gu, "_").replace(/^(?=\d)/, "field_");
  while (taken.has(key)) key = `field_${key}`;
  taken.add(key);
  return key;
}

/** Whether some value within is text, which a translation must state for itself. */
function holdsText(field: Field): boolean {
  const inner = [field, ...Object.values(field.layouts ?? {})].flatMap(({ fields }) => Object.values(fields));
  return isTextField(field) || inner.some(holdsText);
}

/** `values` are those that the site has so far. Where nothing tells, a time is asked for too. */
function hasTime({ format }: Field, values: readonly unknown[]): boolean {
  const dates = values.filter((value) => value instanceof LocalDate);
  if (dates.some((date) => date.hasTime)) return true;
  return format ? "hour" in format || "timeStyle" in format : dates.length === 0;
}

/** Makes each type's form. */
export class Forms {
  constructor(
    private readonly site: SiteModel,
    private readonly standIns: readonly StandIn[],
    private readonly templates: readonly string[],
  ) {}

  of(type: ContentType): Control[] {
    const postType = this.site.config.postTypes[type.name];
    const supports = (feature: Support): boolean => (type.ui.supports ?? SUPPORTS).includes(feature);
    const hint = "The last part of its address. If it is empty, the file's name is used.";
    const first = [
      core("title", {
        type: "string",
        label: postType ? "Title" : "Name",
        required: true,
        isTranslated: true,
      }),
      postType ? this.#status() : undefined,
      this.#parent(type, postType),
      supports("editor") && core("body", { type: "markdown", label: "Text", isTranslated: true }),
    ];
    const last = [
      ...(postType?.taxonomies ?? []).map(
        (name) => (name !== "author" || supports("author")) && this.#terms(name),
      ),
      supports("thumbnail") && core("image", { type: "image", label: "Featured image" }),
      supports("excerpt") && core("excerpt", { type: "text", label: "Excerpt", isTranslated: true }),
      core("slug", { type: "string", label: "Slug", hint, isTranslated: true }),
      ...(postType ? this.#placing(postType, supports("page-attributes")) : []),
      type.public && !type.fields.seo && !postType?.taxonomies.includes("seo") && this.#seo(),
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

  #status(): Control {
    const hint = this.site.hasLanguages ? "A translation that has none follows its original." : undefined;
    const options = { label: "Status", hint, choices: STATUSES, default: "publish" };
    return core("status", { type: "select", required: true, isTranslated: true, ...options });
  }

  #parent(
    { name, hierarchical, structure }: ContentType,
    postType: PostType | undefined,
  ): Control | undefined {
    if (!postType)
      return hierarchical
        ? core("parent", { type: "term", label: "Parent", ...this.#termOptions(name) })
        : undefined;
    if (postType.parentTypes.length === 0) return undefined;
    const required = structure.tags.some((tag) => this.site.config.postTypes[tag]);
    return core("parent", {
      type: "reference",
      label: "Parent",
      required,
      ...this.#targets(postType.parentTypes),
    });
  }

  #terms(name: string): Control {
    const label = this.site.config.taxonomies[name]?.label ?? name;
    const key = keysFor({ name }).at(-1) as string;
    const isCoreKey = /^(title|status|body|image|excerpt|slug|date|sticky|order|template|parent|\d.*)$/.test(
      key,
    );
    const options = { label, list: true, ...this.#termOptions(name) };
    return { role: "terms", name, key: isCoreKey ? `terms_${key}` : key, type: "term", ...options };
  }

  #placing({ name }: PostType, hasAttributes: boolean): (Control | false)[] {
    const hint =
      "If it is empty, a new post gets the time of its first save. One in the future waits until then.";
    const choices = this.templates.map((value) => ({ value, label: value }));
    return [
      core("date", { type: "date", label: "Date", hasTime: true, hint: name === "page" ? undefined : hint }),
      this.site.config.homeTypes.includes(name) &&
        core("sticky", { type: "boolean", label: "Stick to the top" }),
      hasAttributes && core("order", { type: "number", label: "Order" }),
      hasAttributes && choices.length > 0 && core("template", { type: "select", label: "Template", choices }),
    ];
  }

  #seo(): Control {
    const controls = [
      core("title", { type: "string", label: "Title in search results" }),
      core("description", { type: "text", label: "Description in search results" }),
      core("noindex", { type: "boolean", label: "Hide from search engines" }),
    ];
    return core("seo", { type: "group", label: "Search engines", controls, isTranslated: true });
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
