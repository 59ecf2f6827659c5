// Reads WordPress's export format, WXR (WordPress eXtended RSS), into plain records.

import { DomUtils, parseDocument } from "htmlparser2";
import { fail, type Problems } from "../support/diagnostics/diagnostic.js";
import { decodePath } from "../support/urls.js";
import { readChannel, type XmlElement } from "./xml.js";

export type Meta = [key: string, value: string][];

export interface WxrTerm {
  readonly id?: string;
  readonly taxonomy: string;
  readonly slug: string;
  readonly name: string;
  /** The parent term's slug. */
  readonly parent?: string;
  readonly description?: string;
  readonly meta?: Meta;
}

export interface WxrComment {
  readonly id: string;
  readonly parent: string;
  readonly author: string;
  readonly email: string;
  readonly ip: string;
  readonly date: string | undefined;
  readonly content: string;
  readonly isApproved: boolean;
  readonly type: string;
}

export interface WxrItem {
  readonly id: string;
  readonly type: string;
  readonly status: string;
  readonly title: string;
  readonly slug: string;
  readonly link: string;
  readonly guid: string;
  readonly creator: string;
  /** The date in the site's time zone, such as `2024-03-01 09:15:00`. */
  readonly date: string | undefined;
  readonly dateGmt: string | undefined;
  readonly modified: string | undefined;
  readonly parent: string;
  readonly order: number;
  readonly isSticky: boolean;
  readonly hasPassword: boolean;
  readonly attachmentUrl: string;
  readonly terms: readonly WxrTerm[];
  readonly meta: Meta;
  readonly excerpt: string;
  readonly body: string;
  readonly comments: readonly WxrComment[];
}

export interface WxrAuthor {
  readonly id: string;
  readonly login: string;
  readonly name: string;
  readonly email: string;
}

export type WxrRecord =
  | { readonly kind: "item"; readonly item: WxrItem }
  | { readonly kind: "term"; readonly term: WxrTerm }
  | { readonly kind: "author"; readonly author: WxrAuthor }
  | { readonly kind: "setting"; readonly name: string; readonly value: string };

/** Strips tags and decodes entities. WordPress stores even titles and term names as HTML. */
export function plainText(html: string): string {
  const text = /[<&]/.test(html) ? DomUtils.textContent(parseDocument(html)) : html;
  return text
    .replace(/[ \t\n]+/g, " ")
    .trim()
    .normalize("NFC");
}

function reader({ children }: XmlElement): (name: string) => string {
  return (name) => children.find((child) => child.name === name)?.text.trim() ?? "";
}

function childrenNamed({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => child.name === name);
}

/** Normalises a date. Undefined for an impossible date, such as WordPress's `0000-00-00 00:00:00`. */
function validDate(text: string): string | undefined {
  const iso = `${text.slice(0, 10)}T${text.slice(11, 19) || "00:00:00"}`;
  const time = /^[1-9]\d{3}-/.test(iso) ? Date.parse(`${iso}Z`) : Number.NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(iso)
    ? iso.replace("T", " ")
    : undefined;
}

function metaOf(element: XmlElement, name: string): Meta {
  return childrenNamed(element, name).map((pair) => [
    reader(pair)("wp:meta_key"),
    childrenNamed(pair, "wp:meta_value")[0]?.text ?? "",
  ]);
}

function toComment(element: XmlElement): WxrComment {
  const read = (name: string): string => reader(element)(`wp:comment_${name}`);
  return {
    id: read("id"),
    parent: read("parent"),
    author: plainText(read("author")),
    email: read("author_email"),
    ip: read("author_IP"),
    date: validDate(read("date")),
    content: read("content"),
    isApproved: read("approved") === "1",
    type: read("type") || "comment",
  };
}

/**
 * An item's terms. WXR 1.0 lists each term twice, with and without its slug, so the second copy is dropped.
 */
function termsOf(element: XmlElement): WxrTerm[] {
  const all = childrenNamed(element, "category").map(
    ({ attributes: { domain = "category", nicename = "" }, text }) => ({
      taxonomy: domain === "tag" ? "post_tag" : domain,
      slug: decodePath(nicename),
      name: plainText(text),
    }),
  );
  const hasTwin = (term: WxrTerm): boolean =>
    all.some((other) => other.slug && other.taxonomy === term.taxonomy && other.name === term.name);
  return all.filter((term) => term.slug || (term.name && !hasTwin(term)));
}

function toItem(element: XmlElement): WxrItem {
  const read = reader(element);
  const published = Date.parse(read("pubDate"));
  const fallbackDate = published > 0 ? validDate(new Date(published).toISOString()) : undefined;
  const dateGmt = validDate(read("wp:post_date_gmt"));
  const modified = validDate(read("wp:post_modified"));
  return {
    id: read("wp:post_id"),
    type: read("wp:post_type") || "post",
    status: read("wp:status") || "publish",
    title: plainText(read("title")),
    slug: decodePath(read("wp:post_name")),
    link: read("link"),
    guid: read("guid"),
    creator: read("dc:creator"),
    date: validDate(read("wp:post_date")) ?? dateGmt ?? fallbackDate ?? modified,
    dateGmt,
    modified,
    parent: read("wp:post_parent"),
    order: Number.parseInt(read("wp:menu_order"), 10) || 0,
    isSticky: read("wp:is_sticky") === "1",
    hasPassword: read("wp:post_password") !== "",
    attachmentUrl: read("wp:attachment_url"),
    terms: termsOf(element),
    meta: metaOf(element, "wp:postmeta"),
    excerpt: read("excerpt:encoded"),
    body: read("content:encoded"),
    comments: childrenNamed(element, "wp:comment").map(toComment),
  };
}

/** For each kind of term element, the child elements that hold its slug, name, parent and description. */
const TERM_ELEMENTS = new Map([
  ["wp:category", ["category_nicename", "cat_name", "category_parent", "category_description"]],
  ["wp:tag", ["tag_slug", "tag_name", "tag_parent", "tag_description"]],
  ["wp:term", ["term_slug", "term_name", "term_parent", "term_description"]],
]);

function toRecord(element: XmlElement): WxrRecord {
  const read = (name: string): string => reader(element)(`wp:${name}`);
  if (element.name === "item") return { kind: "item", item: toItem(element) };
  const termElements = TERM_ELEMENTS.get(element.name);
  if (termElements) {
    const [slug = "", name = "", parent = "", description] = termElements.map(read);
    const term = {
      id: read("term_id"),
      taxonomy: read("term_taxonomy") || (element.name === "wp:tag" ? "post_tag" : "category"),
      slug: decodePath(slug),
      name: plainText(name),
      parent: decodePath(parent),
      description,
      meta: metaOf(element, "wp:termmeta"),
    };
    return { kind: "term", term };
  }
  if (!element.name.endsWith("author"))
    return { kind: "setting", name: element.name, value: element.text.trim() };
  const author = {
    id: read("author_id"),
    login: read("author_login"),
    name: plainText(read("author_display_name")),
    email: read("author_email"),
  };
  return { kind: "author", author };
}

/** Streams the records of one or more files. Throws a `SiteError` if a file is not a WordPress export. */
export async function* readExport(files: readonly string[], problems: Problems): AsyncGenerator<WxrRecord> {
  for (const file of files) {
    let isExport = false;
    for await (const element of readChannel(file, problems)) {
      isExport ||= [element, ...element.children].some(({ name }) =>
        /^wp:(wxr_version|post_type|post_id)$/.test(name),
      );
      yield toRecord(element);
    }
    if (isExport) continue;
    const hint = "In WordPress, choose Tools > Export > All content. Unpack the file if it is zipped.";
    fail({ code: "export", file, message: "This is not a WordPress export (WXR).", hint });
  }
}
