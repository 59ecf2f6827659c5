import { isTextField } from "../../../schema/fields/field-types.js";
import { leavesOf } from "../../../schema/fields/read.js";
import { statesDate } from "../../../schema/keys/dates.js";
import { keysOf, RESERVED_KEYS } from "../../../schema/keys/lookup.js";
import type { KeyName } from "../../../schema/keys/table.js";
import { termKeysOf } from "../../../schema/keys/terms.js";
import { Markup } from "../../../schema/values/source.js";
import { dictionary, isRecord } from "../../../support/collections.js";
import { NOT_FOUND_PATH, under, withoutRoot } from "../../../support/urls.js";
import type { Config, Taxonomy } from "../../config/config.js";
import { definitionOf, type Entry, type PostEntry, statusContextOf } from "../entry.js";
import { dateInNameOf } from "../file-names.js";

type Data = Readonly<Record<string, unknown>>;

const NUMBER_OR_DATE = /^(-?\d+\.\d+|\d{4}-\d\d-\d\d([T ][\d:.+Z -]+)?)$/;

/**
 * The front matter keys that a translation sets itself, and so does not inherit. An empty value counts: `tags: []`
 * means no tags.
 */
export class StatedKeys {
  readonly #keys = new Set<string>();

  constructor(readonly data: Data) {
    for (const [written, value] of Object.entries(data)) {
      const key = written.toLowerCase();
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
    return this.key(`fields.${key}`) || (!RESERVED_KEYS.has(key) && this.key(key));
  }

  terms(taxonomy: Taxonomy): boolean {
    return termKeysOf(taxonomy).some((key) => this.key(key, `terms.${key}`));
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

/** A date in the file's name counts as the translation's own only if the original's name has a different one. */
function hasOwnDate(own: Entry, original: Entry, data: Data): boolean {
  if (statesDate(data, "date") || statesDate(data, "publishdate")) return true;
  return own.kind === "post" && own.date !== undefined && dateInNameOf(own) !== dateInNameOf(original);
}

/** Applies the `inherit` column of the table of keys. */
function inheritKeys(own: Entry, original: Entry, stated: StatedKeys): void {
  const { data } = stated;
  // The casts hold because the rows for posts' keys run only if both entries are posts.
  const pair = { own: own as PostEntry, original: original as PostEntry };
  const statusContext = { ...statusContextOf(own), original: original.status };
  const inheritance = { ...pair, data, statusContext, hasOwnDate: hasOwnDate(own, original, data) };
  const values: Partial<Record<KeyName, unknown>> = own;
  for (const [name, key] of keysOf(own.kind === "post" && original.kind === "post")) {
    if (typeof key.inherit === "function") values[name] = key.inherit(inheritance);
    else if (key.inherit === "unless stated" && !stated.key(...key.names)) values[name] = pair.original[name];
  }
}

function inheritTerms(own: Fresh<PostEntry>, original: PostEntry, stated: StatedKeys, config: Config): void {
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
  inheritKeys(own, original, stated);
  const undeclared = Object.entries(inheritable).filter(
    ([name]) => !(name in own.fields) && !stated.field(name),
  );
  if (undeclared.length > 0) own.fields = dictionary([...Object.entries(own.fields), ...undeclared]);
  if (own.kind === "post" && original.kind === "post") inheritTerms(own, original, stated, config);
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
