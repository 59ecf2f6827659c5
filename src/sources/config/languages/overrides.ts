import type {
  FieldOptions,
  Fields,
  FieldTranslation,
  LanguageOptions,
  PostTypeOptions,
  PostTypeTranslation,
  UserConfig,
} from "../../../interface/options.js";
import type { KeyPath } from "../../../schema/values/source.js";
import { isRecord } from "../../../support/collections.js";
import { suggest } from "../../../support/diagnostics/suggest.js";
import { BUILT_IN_TAXONOMIES, BUILT_IN_TYPES } from "../content-types.js";

export type ReportError = (keys: KeyPath, message: string, hint: string) => void;

/** A shallow merge in which an undefined value in `given` keeps the value from `base`. */
function overlay<T extends object>(base: T | undefined, given: object | undefined): T {
  const stated = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(stated) } as T;
}

function mergeParams(base: unknown, given: unknown): unknown {
  if (!isRecord(base) || !isRecord(given)) return given === undefined ? base : given;
  const merged = Object.entries(given).map(([key, value]) => [key, mergeParams(base[key], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}

/** Applies one language's overrides to types and fields. A language can change existing ones, but cannot add any. */
class Overrides {
  constructor(private readonly report: ReportError) {}

  type<T extends PostTypeOptions>(base: T, given: PostTypeTranslation, keys: KeyPath): T {
    return {
      ...overlay(base, given),
      labels: overlay(overlay(base.labels, { name: given.label }), given.labels),
      rewrite: overlay(base.rewrite, given.rewrite),
      fields: this.#fields(base.fields, given.fields, keys),
    };
  }

  /** Applies `change` to each key in `given`, and reports an error for a key that `base` does not have. */
  each<T, Given>(
    base: Readonly<Record<string, T>> = {},
    given: Readonly<Record<string, Given>> = {},
    keys: KeyPath,
    change: (base: T, given: Given, keys: KeyPath) => T,
  ): Record<string, T> {
    const changed = { ...base };
    for (const [name, value] of Object.entries(given)) {
      if (Object.hasOwn(base, name)) changed[name] = change(base[name] as T, value, [...keys, name]);
      else
        this.report(
          [...keys, name],
          `The site has no "${name}" under ${keys.join(".")}.`,
          suggest(name, Object.keys(base)),
        );
    }
    return changed;
  }

  #fields(base: Fields | undefined, given: FieldTranslation["fields"], keys: KeyPath): Fields | undefined {
    if (!given) return base;
    return this.each(base, given, [...keys, "fields"], (field, translation, own) =>
      this.#field(typeof field === "string" ? { type: field } : field, translation, own),
    );
  }

  #field(base: FieldOptions, given: FieldTranslation, keys: KeyPath): FieldOptions {
    const field = { ...overlay(base, given), fields: this.#fields(base.fields, given.fields, keys) };
    if (given.options) {
      const labels = Array.isArray(base.options)
        ? Object.fromEntries(base.options.map((value) => [value, String(value)]))
        : base.options;
      field.options = this.each<string, string>(
        labels,
        given.options,
        [...keys, "options"],
        (_, label) => label,
      );
    }
    if (given.layouts) {
      field.layouts = this.each(
        base.layouts,
        given.layouts,
        [...keys, "layouts"],
        (layout, translation, own) => ({
          label: translation.label ?? layout.label,
          fields: this.#fields(layout.fields, translation.fields, own),
        }),
      );
    }
    return field;
  }
}

/** Returns the site's settings with one language's overrides applied. */
export function withOverrides(user: UserConfig, options: LanguageOptions, report: ReportError): UserConfig {
  const overrides = new Overrides(report);
  function section<T extends PostTypeOptions>(
    key: "postTypes" | "taxonomies",
    builtIn: Record<string, T>,
  ): Record<string, T> {
    const all = { ...builtIn, ...user[key] } as Record<string, T>;
    return overrides.each(all, options[key], [key], (base, given, keys) => overrides.type(base, given, keys));
  }
  const { title, description, permalink, untranslated } = options;
  const postTypes = section("postTypes", BUILT_IN_TYPES);
  // `postTypes.post.permalink` outranks `permalink`, so copy the language's `permalink` there, or it would be ignored.
  if (permalink && postTypes.post?.permalink && !options.postTypes?.post?.permalink)
    postTypes.post = { ...postTypes.post, permalink };
  return {
    ...overlay(user, { title, description, permalink, untranslated }),
    params: mergeParams(user.params, options.params) as UserConfig["params"],
    menus: overlay(user.menus, options.menus),
    postTypes,
    taxonomies: section("taxonomies", BUILT_IN_TAXONOMIES),
  };
}
