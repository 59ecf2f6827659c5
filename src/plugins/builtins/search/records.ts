import type { CustomRecord } from "pagefind";
import {
  type Field,
  type Post,
  type Reporter,
  type Site,
  type Term,
  textOf,
} from "../../../interface/index.js";
import type { SearchContext } from "../../../schema/fields/field-type.js";
import { FIELD_TYPES } from "../../../schema/fields/field-types.js";
import { editionsOf, isNotFoundPage } from "../languages.js";
import { withFindableParts } from "./compounds.js";

/**
 * A search record whose body is still HTML. Extracting the text is slow, so it is done only for parts that are not
 * cached.
 */
export interface SearchRecord extends Omit<CustomRecord, "content"> {
  readonly html: string;
  /** More text to index: the post's excerpt, fields and terms. */
  readonly extraText: string;
}

export function toPagefindRecord({ html, extraText, ...rest }: SearchRecord): CustomRecord {
  const text = `${rest.meta?.title}. ${textOf(html)} ${extraText}`;
  return { ...rest, content: withFindableParts(text, rest.language) };
}

function isSearched(post: Post, site: Site): boolean {
  return (
    post.path !== undefined && !isNotFoundPage(post, site) && !site.postTypes[post.type]?.excludeFromSearch
  );
}

/** The terms whose page has a text of its own, such as an author's biography. Any other term is found by its posts. */
function describedTerms(site: Site): Term[] {
  return Object.values(site.taxonomies)
    .flatMap((taxonomy) => (taxonomy.public ? taxonomy.terms : []))
    .filter((term) => term.path !== undefined && (term.hasExcerpt || term.content !== ""));
}

/**
 * The searchable text of a post's fields. Hidden fields are skipped, because search results quote the indexed text.
 */
function fieldTexts(values: Readonly<Record<string, unknown>>, declared: Field["fields"]): string[] {
  const shown = Object.values(declared).filter(({ name, show }) => !name.startsWith("_") && show !== false);
  return shown.flatMap((field) =>
    [values[field.name] ?? []]
      .flat()
      .flatMap((value) => FIELD_TYPES[field.type].searchTexts(value, field, SEARCH)),
  );
}

type TypeView = Site["postTypes" | "taxonomies"][string];

const SEARCH: SearchContext = { textOfHtml: textOf, fields: fieldTexts };

/**
 * The names of a post's public terms, which include its authors, and of their ancestors, whose archives list it too.
 * Like the theme, this leaves out the default category.
 */
function termNames(post: Post, site: Site): string[] {
  const terms = Object.values(post.terms).flat();
  return [...new Set(terms.flatMap((term) => [term, ...term.ancestors]))]
    .filter(({ taxonomy, slug }) => site.taxonomies[taxonomy]?.public && slug !== "uncategorized")
    .map(({ name }) => name);
}

/**
 * A post's or a term's search record. These are indexed instead of rendered pages, so that search works with any
 * templates and never matches menu text.
 */
function searchRecordOf(item: Post | Term, site: Site): SearchRecord {
  const isTerm = "taxonomy" in item;
  const type = (isTerm ? site.taxonomies[item.taxonomy] : site.postTypes[item.type]) as TypeView;
  // A term's fields may hold what no page shows, such as an author's phone number.
  const fields = isTerm ? [] : fieldTexts(item.fields, type.fields);
  const terms = isTerm ? "" : termNames(item, site).join(", ");
  return {
    // Pagefind's browser script adds the base path back.
    url: (item.url ?? "").slice(site.urlOf("").length),
    html: item.content,
    extraText: [item.hasExcerpt ? item.excerpt : "", ...fields, terms].join(" "),
    // Pagefind's browser script looks up the language in lower case.
    language: site.language.toLowerCase(),
    meta: { title: item.title, type: type.labels.singular },
    filters: { type: [type.label] },
  };
}

/**
 * Replaces lone surrogates, which Pagefind rejects, and warns of them. An escape such as `\ud83d` in front matter
 * can produce one.
 */
function wellFormed(record: SearchRecord, item: Post | Term, { warn }: Reporter): SearchRecord {
  const isBroken = (value: unknown): boolean => /\\ud[89a-f]/.test(JSON.stringify(value));
  if (record.html.isWellFormed() && !isBroken({ ...record, html: "" })) return record;
  if (isBroken([item.title, record.html, record.extraText])) {
    const [key] =
      Object.entries({ title: item.title, excerpt: item.excerpt, ...item.fields }).find(([, value]) =>
        isBroken(value ?? ""),
      ) ?? [];
    const message = "This has half of a character, which shows as \uFFFD.";
    warn({
      code: "broken-character",
      ...("taxonomy" in item ? { term: item } : { post: item }),
      key,
      message,
      hint: "Type the character itself in place of its \\u escape.",
    });
  }
  return JSON.parse(JSON.stringify(record), (_, value: unknown) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
}

/**
 * Lazily yields the record of each searchable post and term. Records carry their language, because a page loads only its own
 * language's index.
 */
export function* searchRecords(site: Site, reporter: Reporter): Generator<SearchRecord> {
  for (const edition of editionsOf(site)) {
    for (const post of edition.posts) {
      if (isSearched(post, edition)) yield wellFormed(searchRecordOf(post, edition), post, reporter);
    }
    for (const term of describedTerms(edition))
      yield wellFormed(searchRecordOf(term, edition), term, reporter);
  }
}
