// The first of two passes over the export. It indexes everything but the bodies, which the second pass
// streams.

import { termSlugOf } from "../sources/content/slugify.js";
import { append } from "../support/collections.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import { digest } from "../support/files/cache.js";
import { isSiteUrl } from "../support/urls.js";
import { itemLabel, type Notes } from "./notes.js";
import { OldSite } from "./old-site.js";
import { AcfFields } from "./plugins/acf.js";
import { Redactor } from "./privacy.js";
import { type Meta, plainText, readExport, type WxrAuthor, type WxrItem, type WxrTerm } from "./wxr.js";

/**
 * Longer meta values are truncated in the survey, which needs only enough to infer a field's type. Hidden
 * keys (those that start with `_`) get no type, so their limit is lower.
 */
const LONGEST_SAMPLE = { open: 20_000, hidden: 500 };
/** Meta that is never truncated, because it decides which files are published. */
const WHOLE_META = /^_downloadable_files$/;
/** Post types whose bodies the survey keeps, because other items refer to them. */
const WHOLE_TYPES = ["wp_block", "acf-field", "acf", "nav_menu_item", "wp_navigation"];
const LINK = /<a\s[^>]{0,500}?href=["']([^"'#?]{1,500})[^>]{0,500}>([^<]{0,80})/gi;
/** Matches a shortcode or a block that prints a custom field, and captures the field's key. */
const PRINTED_FIELD =
  /\[(?:types|cf|field|meta|post[_-]?meta|custom[_-]?field|wpv-post-field|pods)\s+(?:(?:field|name|key)=)?["']?([\w-]+)|"core\/post-meta","args":\{"key":"([\w-]+)"/g;

/** What the first pass learns. Bodies stay in the file, so memory use does not grow with their size. */
export interface Survey {
  readonly files: readonly string[];
  readonly site: OldSite;
  readonly hasAddress: boolean;
  readonly settings: ReadonlyMap<string, string>;
  /**
   * Each item's outline (the item without body and comments), by position in the export. Duplicates are
   * omitted.
   */
  readonly items: ReadonlyMap<number, WxrItem>;
  readonly byId: ReadonlyMap<string, WxrItem>;
  readonly byType: ReadonlyMap<string, readonly WxrItem[]>;
  /** All terms, by taxonomy and then by slug. */
  readonly terms: ReadonlyMap<string, ReadonlyMap<string, WxrTerm>>;
  readonly authors: ReadonlyMap<string, WxrAuthor>;
  /** The text of each link in the bodies, by the link's URL. */
  readonly links: ReadonlyMap<string, string>;
  readonly redactor: Redactor;
  readonly loginById: ReadonlyMap<string, string>;
  readonly acf: AcfFields;
  /** The keys of the custom fields that a shortcode or a block in some body prints. */
  readonly printedFields: ReadonlySet<string>;
}

export function metaValue(item: WxrItem, key: string): string | undefined {
  return item.meta.find(([name]) => name === key)?.[1].trim();
}

/** The day on which the export was made, such as `2024-03-01`. Undefined if the export does not say. */
export function exportDay({ settings }: Survey): string | undefined {
  const date = new Date(settings.get("pubDate") ?? "");
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, 10);
}

export function slugOfTerm(term: WxrTerm): string {
  return term.slug || termSlugOf(term.name);
}

/**
 * An item without its body and comments. The result is cloned because V8 keeps a whole file chunk in memory
 * for as long as any substring of it is in use.
 */
function outline(item: WxrItem): WxrItem {
  if (WHOLE_TYPES.includes(item.type)) return structuredClone(item);
  const meta: Meta = item.meta.map(([key, value]) => {
    const longest = key.startsWith("_") ? LONGEST_SAMPLE.hidden : LONGEST_SAMPLE.open;
    return [
      key,
      value.length > longest && !WHOLE_META.test(key) ? `${value.slice(0, LONGEST_SAMPLE.hidden)} …` : value,
    ];
  });
  const excerpt = item.type === "attachment" || item.type === "product_variation" ? item.excerpt : "";
  return structuredClone({ ...item, meta, excerpt, body: "", comments: [] });
}

export async function survey(files: readonly string[], notes: Notes, problems: Problems): Promise<Survey> {
  const settings = new Map<string, string>();
  const items = new Map<number, WxrItem>();
  const byId = new Map<string, WxrItem>();
  const byType = new Map<string, WxrItem[]>();
  const terms = new Map<string, Map<string, WxrTerm>>();
  const authors = new Map<string, WxrAuthor>();
  const links = new Map<string, string>();
  const redactor = new Redactor();
  const printedFields = new Set<string>();
  const seen = new Set<string>();
  let position = 0;

  function addTerm(term: WxrTerm): void {
    const known = terms.get(term.taxonomy) ?? new Map<string, WxrTerm>();
    terms.set(term.taxonomy, known);
    const slug = slugOfTerm(term);
    // Prefer the term's own record (which has `meta`) to an item's mention of it, which has only a name and
    // slug.
    if (!known.has(slug) || (term.meta && !known.get(slug)?.meta))
      known.set(slug, structuredClone({ ...term, slug }));
  }

  function addItem(whole: WxrItem): void {
    for (const { email, ip } of whole.comments)
      for (const address of [email, ip]) redactor.note(structuredClone(address));
    redactor.note(structuredClone(metaValue(whole, "_bbp_anonymous_email") ?? ""));
    const identity = digest([whole.id, whole.type, whole.link, whole.title, whole.body].join("\n"));
    if (seen.has(identity)) {
      notes.skip("Repeats of an earlier item", itemLabel(whole));
      return;
    }
    seen.add(identity);
    const item = outline(whole);
    items.set(position, item);
    append(byType, item.type, item);
    if (!byId.has(item.id)) byId.set(item.id, item);
    for (const term of item.terms) addTerm(term);
    for (const [, byShortcode, byBlock] of whole.body.matchAll(PRINTED_FIELD)) {
      const key = structuredClone(byShortcode ?? byBlock ?? "");
      // Toolset's shortcode omits the `wpcf-` prefix of its meta keys.
      printedFields.add(key).add(`wpcf-${key}`);
    }
    for (const [, href = "", text = ""] of whole.body.matchAll(LINK)) {
      if (!links.has(href)) links.set(structuredClone(href), structuredClone(plainText(text)));
    }
  }

  for await (const record of readExport(files, problems)) {
    if (record.kind === "item") {
      addItem(record.item);
      position++;
    } else if (record.kind === "term") {
      addTerm(record.term);
    } else if (record.kind === "author") {
      authors.set(record.author.login, record.author);
      redactor.note(record.author.email);
    } else if (!settings.get(record.name)) {
      settings.set(record.name, record.value);
    }
  }
  byId.delete("");
  byId.delete("0");

  const itemLinks = [...items.values()].flatMap(({ type, link }) =>
    type === "post" || type === "page" ? link : [],
  );
  const firstHost = /^https?:\/\/[^/]+/.exec(itemLinks.find(Boolean) ?? "")?.[0];
  const named = ["link", "wp:base_blog_url", "wp:base_site_url"].map((name) => settings.get(name));
  const addresses = [...named, firstHost].filter((each) => each !== undefined).filter(isSiteUrl);
  // The export's stated addresses may be outdated, so pick the first that at least half of the items' links
  // match.
  const coverage = (address: string): number => {
    const candidate = new OldSite(address, itemLinks.slice(0, 200));
    return itemLinks.slice(0, 200).filter((link) => candidate.pathOf(link)).length;
  };
  const address =
    addresses.find((each) => coverage(each) * 2 >= Math.min(itemLinks.length, 200)) ?? addresses[0];
  const site = new OldSite(address ?? "https://example.com/", itemLinks);
  return {
    files,
    site,
    hasAddress: address !== undefined,
    settings,
    items,
    byId,
    byType,
    terms,
    authors,
    links,
    redactor,
    loginById: new Map([...authors.values()].map(({ id, login }) => [id, login])),
    acf: new AcfFields(byType),
    printedFields,
  };
}

/** The second pass: reads the export again, and yields each item's outline together with the whole item. */
export async function* wholeItems({
  files,
  items,
}: Survey): AsyncGenerator<[outline: WxrItem, whole: WxrItem]> {
  let position = 0;
  // Discard diagnostics, since the first pass has reported them.
  for await (const record of readExport(files, new Problems())) {
    const outline = record.kind === "item" && items.get(position++);
    if (outline) yield [outline, record.item];
  }
}
