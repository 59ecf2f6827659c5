import type { CustomRecord } from "pagefind";
import { type Field, type Post, type Reporter, type Site, textOf } from "../../../interface/index.js";
import type { SearchContext } from "../../../schema/fields/field-type.js";
import { FIELD_TYPES } from "../../../schema/fields/field-types.js";
import { editionsOf, isNotFoundPage } from "../languages.js";

/**
 * A search record whose body is still HTML. Extracting the text is slow, so it is done only for parts that are not
 * cached.
 */
export interface SearchRecord extends Omit<CustomRecord, "content"> {
  readonly html: string;
  /** More text to index: the post's excerpt and fields. */
  readonly extraText: string;
}

export function toPagefindRecord({ html, extraText, ...rest }: SearchRecord): CustomRecord {
  return { ...rest, content: `${rest.meta?.title}. ${textOf(html)} ${extraText}` };
}

function isSearched(post: Post, site: Site): boolean {
  return (
    post.path !== undefined && !isNotFoundPage(post, site) && !site.postTypes[post.type]?.excludeFromSearch
  );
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

const SEARCH: SearchContext = { textOfHtml: textOf, fields: fieldTexts };

/**
 * A post's search record. Posts are indexed instead of rendered pages, so that search works with any templates and
 * never matches menu text.
 */
function searchRecordOf(post: Post, site: Site): SearchRecord {
  const type = site.postTypes[post.type] as Site["postTypes"][string];
  const fields = fieldTexts(post.fields, type.fields);
  return {
    // Pagefind's browser script adds the base path back.
    url: (post.url ?? "").slice(site.urlOf("").length),
    html: post.content,
    extraText: [post.hasExcerpt ? post.excerpt : "", ...fields].join(" "),
    // Pagefind's browser script looks up the language in lower case.
    language: site.language.toLowerCase(),
    meta: { title: post.title, type: type.labels.singular },
    filters: { type: [type.label] },
  };
}

/**
 * Replaces lone surrogates, which Pagefind rejects, and warns of them. An escape such as `\ud83d` in front matter
 * can produce one.
 */
function wellFormed(record: SearchRecord, post: Post, { warn }: Reporter): SearchRecord {
  const isBroken = (value: unknown): boolean => /\\ud[89a-f]/.test(JSON.stringify(value));
  if (record.html.isWellFormed() && !isBroken({ ...record, html: "" })) return record;
  if (isBroken([post.title, record.html, record.extraText])) {
    const [key] =
      Object.entries({ title: post.title, excerpt: post.excerpt, ...post.fields }).find(([, value]) =>
        isBroken(value ?? ""),
      ) ?? [];
    const message = "This has half of a character, which shows as \uFFFD.";
    warn({
      code: "broken-character",
      post,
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
 * Lazily yields the record of each searchable post. Records carry their language, because a page loads only its own
 * language's index.
 */
export function* searchRecords(site: Site, reporter: Reporter): Generator<SearchRecord> {
  for (const edition of editionsOf(site)) {
    for (const post of edition.posts) {
      if (isSearched(post, edition)) yield wellFormed(searchRecordOf(post, edition), post, reporter);
    }
  }
}
