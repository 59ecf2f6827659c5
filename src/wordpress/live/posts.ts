// Compares each exported post with its live page, to find text that visitors cannot see. The REST API is not
// enough for this, because many membership plugins protect the page but not the API.

import { isRecord } from "../../support/collections.js";
import { BLOCK_COMMENT } from "../body/editor-blocks.js";
import { Shortcodes } from "../body/shortcodes.js";
import { shownBody } from "../body/shown.js";
import { PRIVATE_TYPES } from "../internal-names.js";
import { looksSerialized } from "../php.js";
import type { WxrItem } from "../wxr.js";
import type { Crawl } from "./crawl.js";
import type { ServedPost } from "./findings.js";
import { type Page, textRuns, urlFingerprints, withoutClutter } from "./page.js";

const SAMPLES = 5;
/** A page with fewer letters than this counts as blank: a script renders it, or the site has no theme. */
const MIN_LETTERS = 10;
/** A field's value must be this long to count as shown. Short values such as "yes" match pages by chance. */
const MIN_FIELD_LETTERS = 5;
const BUILDER_META = /^_(elementor|fl_builder)_data$|^ct_builder_shortcodes$|^_bricks_page_content/;
const NO_FIELDS: ReadonlySet<string> = new Set();

/** Whether the live site has single pages for a post type. Undefined if we cannot find out. */
export async function isServed(type: string, crawl: Crawl): Promise<boolean | undefined> {
  const items = crawl.published(type);
  const listed = items.filter(
    ({ link }) =>
      link.includes("?") === false && crawl.sitemapPaths.has(crawl.survey.site.pageOf(link) ?? ""),
  );
  // Never request the pages of orders and similar private types, unless the sitemap lists them.
  if (listed.length === 0 && PRIVATE_TYPES.test(type)) return undefined;
  for (const item of (listed.length > 0 ? listed : items).slice(0, SAMPLES)) {
    const page = await crawl.pageOf(item);
    if (!page) return undefined;
    if (crawl.shows(page, item)) return true;
  }
  return items.length === 0 ? undefined : listed.length > 0;
}

/** Whether the exported body has parts that only a plugin can render, such as an unknown shortcode. */
function needsPlugin({ body, meta }: WxrItem, page: Page): boolean {
  if (meta.some(([key]) => BUILDER_META.test(key))) return true;
  const isPluginBlock = ([, , name = "", , isEmpty]: RegExpExecArray): boolean =>
    name.includes("/") && isEmpty !== "";
  let hasUnknown = [...body.matchAll(BLOCK_COMMENT)].some(isPluginBlock);
  const onUnknown = (name: string): void => {
    // If the live page shows the shortcode as text too, no plugin handles it.
    hasUnknown ||= !page.reply.text.includes(`[${name}`);
  };
  new Shortcodes({ link: (url) => url, attachments: () => [], onUnknown, onEmptyGallery() {} }).protect(body);
  return hasUnknown;
}

/** Fetches the live page of each post, and records how much of the post it shows. */
export class PostVisits {
  readonly servedPosts = new Map<WxrItem, ServedPost>();
  readonly seenFields = new Set<string>();
  /** The WordPress pages whose URL shows a list of posts instead, each with its `<body>` classes. */
  readonly lists = new Map<WxrItem, readonly string[]>();
  readonly #newestPost: string | undefined;

  constructor(private readonly crawl: Crawl) {
    this.#newestPost = crawl.survey.site.pageOf(crawl.published("post")[0]?.link ?? "");
  }

  /** Checks one post. `outline` is the survey's copy of the item, and `whole` is the item with its body. */
  async visit(outline: WxrItem, whole: WxrItem): Promise<void> {
    const { crawl } = this;
    const first = await crawl.pageOf(whole);
    const isList = first !== undefined && this.#isList(first, whole);
    if (isList) this.lists.set(outline, first.classes);
    const pages = [first];
    const count = first?.reply.status === 200 ? whole.body.split("<!--nextpage-->").length : 1;
    for (let number = 2; number <= count; number++) pages.push(await crawl.pageOf(whole, String(number)));
    let servedPost: ServedPost;
    if (!first || pages.includes(undefined)) servedPost = { withheld: "unread", unseenFields: NO_FIELDS };
    else if (!isList && !crawl.shows(first, whole))
      servedPost = { withheld: "unserved", unseenFields: NO_FIELDS };
    else servedPost = await this.#compare(whole, pages as Page[], isList);
    this.servedPosts.set(outline, structuredClone(servedPost));
  }

  #isList(page: Page, item: WxrItem): boolean {
    if (
      item.type !== "page" ||
      page.reply.status !== 200 ||
      page.path !== this.crawl.survey.site.pageOf(item.link)
    )
      return false;
    if (page.classes.length > 0)
      return page.classes.includes("blog") || page.classes.includes("post-type-archive");
    return page.postId === undefined && page.path !== "/" && page.links().has(this.#newestPost ?? "");
  }

  async #compare(item: WxrItem, pages: readonly Page[], isList: boolean): Promise<ServedPost> {
    const isBlank = pages.every((page) => page.letters().length < MIN_LETTERS);
    const inApi = isBlank ? await this.#renderedByApi(item) : undefined;
    if (isBlank && inApi === undefined) return { unseenFields: NO_FIELDS };
    const letters =
      inApi === undefined ? pages.map((page) => page.letters()).join("") : textRuns(inApi).join("");
    const html = inApi ?? pages.map(({ reply }) => reply.text).join("");
    const isSeen = (run: string): boolean => letters.includes(run);
    const isOnPage = (text: string): boolean =>
      textRuns(text).every(isSeen) && urlFingerprints(text).every((address) => html.includes(address));
    const fields = isBlank ? { unseenFields: NO_FIELDS } : this.#noteFields(item, isOnPage);

    const shown = shownBody(item, this.crawl.survey).html;
    const source = this.#withGalleryUrls(shown);
    const runs = textRuns(source);
    const seen = runs.filter(isSeen);
    const isPartial = !isOnPage(source);
    // WordPress never shows the body of the posts page, so missing text there is not a sign of restriction.
    if (isList) return { ...fields, body: isPartial ? "" : undefined };
    const isPluginRendered = needsPlugin({ ...item, body: shown }, pages[0] as Page);
    if (!isPartial && !isPluginRendered) return { ...fields, isWhole: runs.length > 0 };
    if (runs.length > 0 && seen.length === 0 && !isPluginRendered) return { ...fields, withheld: "unserved" };
    const renderedBody = inApi ?? (await this.#renderedBody(item, pages, isOnPage, seen));
    if (renderedBody === undefined && isPartial) return { ...fields, withheld: "unserved" };
    return {
      ...fields,
      isPartial,
      isWhole: !isPartial && runs.length > 0,
      body: renderedBody && withoutClutter(renderedBody),
    };
  }

  /**
   * The rendered body. Prefers the API's copy, which has no theme markup, if all of it is on the live page
   * too.
   */
  async #renderedBody(
    item: WxrItem,
    pages: readonly Page[],
    isOnPage: (text: string) => boolean,
    seen: readonly string[],
  ): Promise<string | undefined> {
    const inApi = await this.#renderedByApi(item);
    if (inApi && isOnPage(inApi)) return inApi;
    const parts = pages.map((page) => page.content(seen.filter((run) => page.letters().includes(run))));
    return parts.includes(undefined) ? undefined : parts.join("<!--nextpage-->");
  }

  async #renderedByApi({ type, id }: WxrItem): Promise<string | undefined> {
    const { api } = this.crawl;
    const route = api.routeOf(api.types[type]);
    const { content } = route
      ? await api.one(`${route}/${encodeURIComponent(id)}`, { _fields: "content" })
      : {};
    return isRecord(content) && typeof content.rendered === "string" ? content.rendered : undefined;
  }

  /** Replaces each gallery shortcode with its images' URLs. */
  #withGalleryUrls(body: string): string {
    const { byId } = this.crawl.survey;
    const images = (ids: string): string =>
      ids
        .split(",")
        .map((id) => ` ${byId.get(id.trim())?.attachmentUrl ?? ""} `)
        .join("");
    return body.replace(/\[gallery [^\]]*?ids="([\d, ]+)"[^\]]*\]/g, (_, ids: string) => images(ids));
  }

  #noteFields(
    { type, meta, title, body }: WxrItem,
    isOnPage: (text: string) => boolean,
  ): Pick<ServedPost, "unseenFields" | "hidesFields"> {
    const own = textRuns(`${title}\n${body}`).join("");
    const plain = meta.filter(([key, value]) => !key.startsWith("_") && !looksSerialized(value));
    const unseenFields = new Set(plain.flatMap(([key, value]) => (isOnPage(value) ? [] : key)));
    for (const [key, value] of plain) {
      const text = textRuns(value).join("");
      const isDistinctive =
        text.length >= MIN_FIELD_LETTERS && !own.includes(text) && !this.crawl.home.letters().includes(text);
      if (isDistinctive && !unseenFields.has(key)) this.seenFields.add(`${type} ${key}`);
    }
    // Themes reformat ids, dates and choices, so only ACF values with words or URLs can be looked for.
    const searchable = plain.filter(
      ([key, value]) =>
        /\S \S|\/\//.test(value) && /\p{L}/u.test(value) && meta.some(([other]) => other === `_${key}`),
    );
    return {
      unseenFields,
      hidesFields: searchable.length > 0 && searchable.every(([key]) => unseenFields.has(key)),
    };
  }
}
