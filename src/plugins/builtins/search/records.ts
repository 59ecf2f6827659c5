import type { CustomRecord } from "pagefind";
import {
  type Field,
  fieldsOfRow,
  type Post,
  type Reporter,
  type Site,
  textOf,
} from "../../../interface/index.js";
import { editionsOf, isNotFoundPage } from "../languages.js";

/** A record whose body is still HTML, since finding the words in that is worth sparing. */
export interface Searched extends Omit<CustomRecord, "content"> {
  readonly html: string;
  /** The excerpt and the fields. */
  readonly more: string;
}

export function recordOf({ html, more, ...rest }: Searched): CustomRecord {
  return { ...rest, content: `${rest.meta?.title}. ${textOf(html)} ${more}` };
}

function isSearched(post: Post, site: Site): boolean {
  return (
    post.path !== undefined && !isNotFoundPage(post, site) && !site.postTypes[post.type]?.excludeFromSearch
  );
}

/** The words that some fields show. A field that the theme leaves out is not searched, since results quote it. */
function textsOf(values: Readonly<Record<string, unknown>>, declared: Field["fields"]): string[] {
  const shown = Object.values(declared).filter(({ name, show }) => !name.startsWith("_") && show !== false);
  return shown.flatMap((field) =>
    [values[field.name] ?? []].flat().flatMap((value) => {
      if (field.type === "group")
        return textsOf(value as typeof values, fieldsOfRow(field, value as typeof values));
      if (field.type === "markdown") return textOf(String(value));
      return ["string", "text", "select", "term"].includes(field.type)
        ? (field.optionLabels[String(value)] ?? String(value))
        : [];
    }),
  );
}

/** Built from posts and not from pages, so that it works with any templates and never matches a menu. */
function searchedIn(post: Post, site: Site): Searched {
  const type = site.postTypes[post.type] as Site["postTypes"][string];
  const fields = textsOf(post.fields, type.fields);
  return {
    // The browser's half of Pagefind adds the base path.
    url: (post.url ?? "").slice(site.urlOf("").length),
    html: post.content,
    more: [post.hasExcerpt ? post.excerpt : "", ...fields].join(" "),
    // The browser looks for it in lower case.
    language: site.language.toLowerCase(),
    meta: { title: post.title, type: type.labels.singular },
    filters: { type: [type.label] },
  };
}

/** Pagefind refuses half of a character, which an escape in front matter can make. */
function wellFormed(record: Searched, post: Post, { warn }: Reporter): Searched {
  const isBroken = (value: unknown): boolean => /\\ud[89a-f]/.test(JSON.stringify(value));
  if (record.html.isWellFormed() && !isBroken({ ...record, html: "" })) return record;
  if (isBroken([post.title, record.html, record.more])) {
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

/** What is searched, each made only when it is asked for. A page loads the index of its own language. */
export function* allSearched(site: Site, reporter: Reporter): Generator<Searched> {
  for (const edition of editionsOf(site)) {
    for (const post of edition.posts) {
      if (isSearched(post, edition)) yield wellFormed(searchedIn(post, edition), post, reporter);
    }
  }
}
