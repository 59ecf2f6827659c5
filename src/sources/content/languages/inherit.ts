import { isTextField } from "../../../schema/fields/field-types.js";
import { leavesOf } from "../../../schema/fields/read.js";
import { isEmpty } from "../../../schema/values/plain.js";
import { Markup } from "../../../schema/values/source.js";
import { dictionary, isRecord } from "../../../support/collections.js";
import { NOT_FOUND_PATH, under, withoutRoot } from "../../../support/urls.js";
import type { Config, Taxonomy } from "../../config/config.js";
import { CORE_KEYS, keysFor } from "../core-keys.js";
import { definitionOf, type Entry, type PostEntry } from "../entry.js";
import { parseFileName } from "../file-names.js";

type Data = Readonly<Record<string, unknown>>;

const NUMBER_OR_DATE = /^(-?\d+\.\d+|\d{4}-\d\d-\d\d([T ][\d:.+Z -]+)?)$/;

/**
 * The front matter keys that a translation sets itself, and so does not inherit. An empty value counts: `tags: []`
 * means no tags.
 */
export class StatedKeys {
  readonly #keys = new Set<string>();

  constructor(data: Data) {
    for (const [written, value] of Object.entries(data)) {
      const key = written.toLowerCase();
      // Editors leave these keys empty. An empty status or date still inherits, so that it cannot publish a
      // translation by accident.
      if (isEmpty(value) && /^(status|draft|published|date|publishdate)$/.test(key)) continue;
      this.#keys.add(key);
      if ((key === "fields" || key === "terms") && isRecord(value))
        for (const inner of Object.keys(value)) this.#keys.add(`${key}.${inner.toLowerCase()}`);
    }
  }

  key(...names: readonly string[]): boolean {
    return names.some((name) => this.#keys.has(name));
  }

  field(name: string): boolean {
    const key = name.toLowerCase();
    return this.key(`fields.${key}`) || (!CORE_KEYS.has(key) && this.key(key));
  }

  terms(taxonomy: Taxonomy): boolean {
    return keysFor(taxonomy).some((key) => this.key(key, `terms.${key}`));
  }
}

/**
 * Copies each `Markup` in a value. Rendered HTML is cached per `Markup`, and a translation needs its own because
 * links differ by language.
 */
function withOwnMarkup(value: unknown): unknown {
  if (value instanceof Markup) return new Markup(value.source, value.text, value.format);
  if (Array.isArray(value)) return value.map(withOwnMarkup);
  return isRecord(value)
    ? dictionary(Object.entries(value).map(([key, each]) => [key, withOwnMarkup(each)]))
    : value;
}

/**
 * The fields that a translation may inherit from its original: all that are not text. An undeclared field is judged
 * by its value.
 */
export function inheritableFields(original: Entry): Record<string, unknown> {
  const declared = definitionOf(original).fields;
  const isText = (leaf: unknown): boolean => typeof leaf === "string" && !NUMBER_OR_DATE.test(leaf);
  const inheritable = Object.entries(original.fields).filter(([name, value]) =>
    declared[name] ? !isTextField(declared[name]) : ![...leavesOf(value)].some(isText),
  );
  return dictionary(inheritable.map(([name, value]) => [name, withOwnMarkup(value)]));
}

/**
 * A newly read entry, which is safe to mutate because nothing else refers to it yet. Copying thousands of entries
 * would be slow.
 */
type Fresh<T> = { -readonly [Key in keyof T]: T[Key] };

function inheritPost(own: Fresh<PostEntry>, original: PostEntry, stated: StatedKeys, config: Config): void {
  // A date in the file name counts as the translation's own only if it differs from the date in the original's file
  // name.
  const dateInName = ({ folder }: Entry): string | undefined => parseFileName(`${folder}.md`).date;
  const hasDate = stated.key("date", "publishdate") || (own.date && dateInName(own) !== dateInName(original));
  if (!hasDate) own.date = original.date;
  if (!hasDate && !stated.key("modified")) own.modified = original.date;
  // The original's `publishDate` (a Hugo key) is inherited even if the translation sets its own `date`.
  if (!hasDate || (original.publishAt !== original.date && !stated.key("publishdate")))
    own.publishAt = original.publishAt;
  if (!stated.key("sticky")) own.sticky = original.sticky;
  if (!stated.key("template")) own.template = original.template;
  const taken = original.terms
    .filter(({ taxonomy }) => !stated.terms(taxonomy))
    .map(({ taxonomy, key, names }) => ({
      taxonomy: config.taxonomies[taxonomy.name] as Taxonomy,
      key,
      names,
      isTaken: true,
    }));
  own.terms = own.terms.concat(taken);
}

/**
 * Copies from the original each value that a translation does not set. Declared fields are not handled here: the
 * reader inherits them.
 */
export function inherit(
  own: Fresh<Entry>,
  original: Entry,
  inheritable: Data,
  stated: StatedKeys,
  config: Config,
): void {
  // `draft: false` overrides only an original's draft status, not private or trash, because some editors write it
  // in every file.
  const liftsDraft = original.status === "draft" && stated.key("draft", "published");
  if (own.status === "publish" && !stated.key("status") && !liftsDraft) own.status = original.status;
  if (!own.hasTitle && original.hasTitle) own.title = original.title;
  if (!stated.key("password")) own.hasPassword = original.hasPassword;
  if (!stated.key("order")) own.order = original.order;
  if (!stated.key("image")) own.image = original.image;
  const undeclared = Object.entries(inheritable).filter(
    ([name]) => !(name in own.fields) && !stated.field(name),
  );
  if (undeclared.length > 0) own.fields = dictionary([...Object.entries(own.fields), ...undeclared]);
  if (own.kind === "post" && original.kind === "post") inheritPost(own, original, stated, config);
}

/**
 * Moves a permalink or alias under the language's root (`/about/` to `/de/about/`) if it repeats the original's, as
 * some sites do in each translation. The permalinks `/` and `/404.html` move too.
 */
export function placeUnderRoot(
  entry: Fresh<Entry>,
  original: Entry | undefined,
  { root, editions }: Config,
): void {
  const { permalink, aliases } = entry;
  const moved = (path: string): string => under(root, withoutRoot(editions[0]?.root ?? "/", path));
  if (permalink && [original?.permalink, "/", NOT_FOUND_PATH].includes(permalink))
    entry.permalink = moved(permalink);
  if (aliases.length > 0)
    entry.aliases = aliases.map((alias) => (original?.aliases.includes(alias) ? moved(alias) : alias));
}
