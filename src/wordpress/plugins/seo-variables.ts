// Fills in the variables that SEO plugins allow in a title or a description, such as Yoast's `%%sitename%%`.

import type { NewPost } from "../new-content.js";
import { type Meta, plainText } from "../wxr.js";

/** The post or term that an SEO title describes, and its site. */
export interface SeoSubject {
  readonly title: string;
  readonly excerpt: string;
  readonly meta: Meta;
  /** Undefined for a term. */
  readonly post?: NewPost;
  readonly language: string;
  readonly siteTitle: string;
  readonly tagline: string;
  /** The day of the export, such as `2024-03-01`. Variables such as `%%currentyear%%` are filled from it. */
  readonly today: string | undefined;
}

/** Gives a variable's text, or undefined if the export cannot tell. `argument` is `x` in `%a(x)%` or `%%cf_x%%`. */
type Lookup = (subject: SeoSubject, argument: string) => string | undefined;

/** `%%name%%` in Yoast and SEOPress, `%name(argument)%` in Rank Math, and `#name` in All in One SEO. */
const VARIABLE =
  /%%([\w-]+)(?:\(([^)]*)\))?%%|%([a-z_]{3,}|id)(?:\(([^)]*)\))?%|#((?:post|site|tax|taxonomy|author|current|custom_field)_[\w-]+|separator_sa|tagline|categories)\b/g;
const NAME_WITH_ARGUMENT = /^(cf|_cf|ct|_ct)_(.+)/;
const LONG_DATE: Intl.DateTimeFormatOptions = { dateStyle: "long" };

function formatDate(
  date: string | undefined,
  language: string,
  options: Intl.DateTimeFormatOptions,
): string | undefined {
  const day = new Date(`${date?.slice(0, 10)}T00:00:00Z`);
  if (Number.isNaN(day.getTime())) return undefined;
  return day.toLocaleDateString(language || "en", { ...options, calendar: "gregory", timeZone: "UTC" });
}

/** The names of a post's terms in one WordPress taxonomy. The primary term is the first. */
function termNames({ post }: SeoSubject, oldName: string): string[] {
  return post?.terms.filter(({ taxonomy }) => taxonomy.oldName === oldName).map(({ name }) => name) ?? [];
}

function metaText({ meta }: SeoSubject, key: string): string {
  return plainText(meta.find(([name]) => name === key)?.[1] ?? "");
}

function focusKeyword(subject: SeoSubject): string {
  const listed =
    metaText(subject, "rank_math_focus_keyword") || metaText(subject, "_seopress_analysis_target_kw");
  return metaText(subject, "_yoast_wpseo_focuskw") || (listed.split(",")[0] ?? "");
}

/** A date variable. Rank Math's argument is a PHP date format, of which only the bare year is understood. */
function dateLookup(dateOf: (subject: SeoSubject) => string | undefined): Lookup {
  return (subject, format) => {
    if (format === "") return formatDate(dateOf(subject), subject.language, LONG_DATE);
    return format === "Y" ? dateOf(subject)?.slice(0, 4) : undefined;
  };
}

const LOOKUPS: readonly [names: RegExp, Lookup][] = [
  [/^((post_|term_|seo_|taxonomy_|_category_|tag_)?title|term)$/, ({ title }) => title],
  [/^(sitename|(site|blog)_?title)$/, ({ siteTitle }) => siteTitle],
  [/^(sitedesc|tagline)$/, ({ tagline }) => tagline],
  [/^sep(arator_sa)?$/, () => "–"],
  // A page number is empty on the first page.
  [/^(page|current_pagination)$/, () => ""],
  [/^((post_)?excerpt_only|(term|tag|_?category|taxonomy)_description)$/, ({ excerpt }) => excerpt],
  // Without an excerpt, the plugin takes the start of the body.
  [/^((post_)?excerpt|wc_(single_)?short_?desc)$/, ({ excerpt }) => excerpt || undefined],
  [/^(primary_|post_)?category$/, (subject) => termNames(subject, "category")[0] ?? ""],
  [/^categories$/, (subject) => termNames(subject, "category").join(", ")],
  [/^(post_)?tags?$/, (subject) => termNames(subject, "post_tag").join(", ")],
  [/^(_?ct|customterm)$/, (subject, taxonomy) => termNames(subject, taxonomy).join(", ") || undefined],
  [/^(_?cf|customfield)$/, metaText],
  [/^(name|post_author|author_name)$/, (subject) => termNames(subject, "author")[0]],
  [/^(focuskw|target_keyword)$/, focusKeyword],
  [/^parent_title$/, ({ post }) => (post?.parent?.status === "publish" ? post.parent.item.title : "")],
  [/^id$/, ({ post }) => post?.item.id],
  [/^wc_sku$/, (subject) => metaText(subject, "_sku")],
  [/^(post_)?date$/, dateLookup(({ post }) => post?.item.date)],
  [/^(modified|post_modified_date)$/, dateLookup(({ post }) => post?.item.modified ?? post?.item.date)],
  [/^post_year$/, ({ post }) => post?.item.date?.slice(0, 4)],
  [/^post_month$/, ({ post, language }) => formatDate(post?.item.date, language, { month: "long" })],
  [/^current_?date$/, dateLookup(({ today }) => today)],
  [/^current_?year$/, ({ today }) => today?.slice(0, 4)],
  [/^current_?month$/, ({ today, language }) => formatDate(today, language, { month: "long" })],
  [/^current_?day$/, ({ today }) => today && String(Number(today.slice(8)))],
];

export interface FilledText {
  /** Empty if any variable could not be filled. */
  readonly text: string;
  /** The variables that could not be filled, as written. */
  readonly unfilled: readonly string[];
  /** True if the text has the date of the export where WordPress showed the current date. */
  readonly isDated: boolean;
}

export function fillVariables(template: string, subject: SeoSubject): FilledText {
  // Typecase's own default description is the excerpt, or else the start of the body.
  if (/^(%%?|#)(post_)?excerpt%*$/.test(template))
    return { text: subject.excerpt, unfilled: [], isDated: false };
  const unfilled: string[] = [];
  let isDated = false;
  const filled = plainText(template).replace(VARIABLE, (whole, ...groups: (string | undefined)[]) => {
    const written = groups[0] ?? groups[2] ?? groups[4] ?? "";
    const [, name = written, argument = groups[1] ?? groups[3] ?? ""] =
      NAME_WITH_ARGUMENT.exec(written) ?? [];
    // Yoast's `%%category%%` lists all of a post's categories, and Rank Math's `%category%` only one.
    const meant = whole === "%%category%%" ? "categories" : name;
    const value = LOOKUPS.find(([names]) => names.test(meant))?.[1](subject, argument);
    if (value === undefined) unfilled.push(whole);
    isDated ||= /^current_?(date|year|month|day)$/.test(name);
    return value ?? "";
  });
  if (unfilled.length > 0) return { text: "", unfilled, isDated: false };
  // Remove the separators that empty variables leave behind.
  const text = filled
    .replace(/\s+/g, " ")
    .replace(/[:,|–]( ?–)+/g, " –")
    .replace(/ +/g, " ")
    .replace(/^[ –]+|[ –]+$/g, "");
  return { text, unfilled, isDated };
}
