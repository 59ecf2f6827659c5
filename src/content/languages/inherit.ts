import { dictionary, isRecord } from "../../collections.js";
import type { Config, Taxonomy } from "../../config/config.js";
import { NOT_FOUND_PATH, under, withoutRoot } from "../../urls.js";
import { CORE_KEYS, keysFor } from "../core-keys.js";
import { definitionOf, type Entry, type PostEntry } from "../entry.js";
import { isTextField, leavesOf } from "../fields/read.js";
import { parseFileName } from "../file-names.js";
import { Markup } from "../source-file.js";
import { isEmpty } from "../values.js";

type Data = Readonly<Record<string, unknown>>;

const NUMBER_OR_DATE = /^(-?\d+\.\d+|\d{4}-\d\d-\d\d([T ][\d:.+Z -]+)?)$/;

/** The keys that a file has, even with no value: `tags: []` states that there are none. */
export class Stated {
  readonly #keys = new Set<string>();

  constructor(data: Data) {
    for (const [written, value] of Object.entries(data)) {
      const key = written.toLowerCase();
      // An empty one of these is what an editor leaves, and must publish nothing.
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

/** Markdown is rendered once for each `Markup`, and its links differ by language. */
function withOwnMarkup(value: unknown): unknown {
  if (value instanceof Markup) return new Markup(value.source, value.text, value.format);
  if (Array.isArray(value)) return value.map(withOwnMarkup);
  return isRecord(value)
    ? dictionary(Object.entries(value).map(([key, each]) => [key, withOwnMarkup(each)]))
    : value;
}

/** The fields of an original that are not text. Of those with no declared type, only the value can tell. */
export function lentFields(original: Entry): Record<string, unknown> {
  const declared = definitionOf(original).fields;
  const isText = (leaf: unknown): boolean => typeof leaf === "string" && !NUMBER_OR_DATE.test(leaf);
  const lent = Object.entries(original.fields).filter(([name, value]) =>
    declared[name] ? !isTextField(declared[name]) : ![...leavesOf(value)].some(isText),
  );
  return dictionary(lent.map(([name, value]) => [name, withOwnMarkup(value)]));
}

function fromPost(own: PostEntry, original: PostEntry, stated: Stated, config: Config): Partial<PostEntry> {
  // A date in a file's name is no difference where both files have it.
  const dateInName = ({ folder }: Entry): string | undefined => parseFileName(`${folder}.md`).date;
  const hasDate = stated.key("date", "publishdate") || (own.date && dateInName(own) !== dateInName(original));
  const terms = original.terms.flatMap((names) =>
    stated.terms(names.taxonomy)
      ? []
      : { ...names, taxonomy: config.taxonomies[names.taxonomy.name] as Taxonomy, isTaken: true },
  );
  const dates = {
    date: original.date,
    publishAt: original.publishAt,
    modified: stated.key("modified") ? own.modified : original.date,
  };
  return {
    ...(hasDate ? {} : dates),
    // Hugo's `publishDate` holds whatever the date is.
    ...(original.publishAt !== original.date &&
      !stated.key("publishdate") && { publishAt: original.publishAt }),
    sticky: stated.key("sticky") ? own.sticky : original.sticky,
    template: stated.key("template") ? own.template : original.template,
    terms: [...own.terms, ...terms],
  };
}

/** A translation with what it does not state taken from its original. Declared fields are taken as they are read. */
export function withInherited(
  own: Entry,
  original: Entry,
  lent: Data,
  stated: Stated,
  config: Config,
): Entry {
  const undeclared = Object.entries(lent).filter(([name]) => !(name in own.fields) && !stated.field(name));
  // `draft: false` lifts only a draft, since some editors write it in every file.
  const liftsDraft = original.status === "draft" && stated.key("draft", "published");
  const hasOwnStatus = own.status !== "publish" || stated.key("status") || liftsDraft;
  const entry = {
    ...own,
    title: own.hasTitle || !original.hasTitle ? own.title : original.title,
    status: hasOwnStatus ? own.status : original.status,
    hasPassword: stated.key("password") ? own.hasPassword : original.hasPassword,
    order: stated.key("order") ? own.order : original.order,
    image: stated.key("image") ? own.image : original.image,
    fields: undeclared.length > 0 ? dictionary([...Object.entries(own.fields), ...undeclared]) : own.fields,
  };
  if (entry.kind !== "post" || original.kind !== "post") return entry;
  return { ...entry, ...fromPost(entry, original, stated, config) };
}

/** Some sites repeat the original's permalink and aliases in each translation, and mean them under its language. */
export function withOwnPaths(entry: Entry, original: Entry | undefined, { root, editions }: Config): Entry {
  const { permalink, aliases } = entry;
  if (permalink === undefined && aliases.length === 0) return entry;
  const moved = (path: string): string => under(root, withoutRoot(editions[0]?.root ?? "/", path));
  const isShared = permalink === original?.permalink || permalink === "/" || permalink === NOT_FOUND_PATH;
  return {
    ...entry,
    permalink: permalink && isShared ? moved(permalink) : permalink,
    aliases: aliases.map((alias) => (original?.aliases.includes(alias) ? moved(alias) : alias)),
  };
}
