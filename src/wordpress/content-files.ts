import yaml from "js-yaml";
import { parseFileName } from "../sources/content/file-names.js";
import { slugOf, termSlugOf } from "../sources/content/slugify.js";
import { groupBy, isRecord, remember, toList, unique } from "../support/collections.js";
import { prepareBody } from "./body/prepare.js";
import { threadComments } from "./comments.js";
import { fieldName, storedFields } from "./fields/stored.js";
import { asNumber, FieldWriter } from "./fields/write.js";
import { FileConverter, type ImportContext } from "./file-converter.js";
import { canSplit } from "./infer/permalinks.js";
import type { NewSite } from "./infer/site.js";
import { frontMatterName, hasPage, type NewPost, type NewTerm, nameWithoutLanguage } from "./new-content.js";
import { isSeoKey, seoBlock } from "./plugins/seo.js";
import type { SeoSubject } from "./plugins/seo-variables.js";
import { isProduct, productValues } from "./plugins/woocommerce.js";
import { exportDay, metaValue } from "./survey.js";
import { plainText, type WxrItem } from "./wxr.js";

type Keys = Record<string, unknown>;

const REDACTED_LINK = /<a\s[^<>]*href=["']mailto:\(removed\)[^<>]*>([\s\S]*?)<\/a>/gi;
const SHORTCODE_TAG = /\[\/[\w-]+\]|\[(?:[\w-]+ [^[\]]*=[^[\]]*|caption|embed|gallery)\]/g;
const TERM_KEYS = new Map([
  ["category", "categories"],
  ["tag", "tags"],
]);
/** A longer body is not kept in the `_original` field, because front matter has a size limit. */
const LONGEST_ORIGINAL = 1_000_000;
const YAML_STYLE: yaml.DumpOptions = {
  schema: yaml.CORE_SCHEMA,
  lineWidth: -1,
  noRefs: true,
  skipInvalid: true,
  noCompatMode: true,
  quotingType: '"',
};

/** Drops keys with empty values. Null stays, because in a translation it means "do not inherit this key". */
function withoutEmpty(keys: Keys): Keys {
  const hasValue = (value: unknown): boolean =>
    value === null ||
    ((isRecord(value) ? Object.keys(value).length : toList(value).length) > 0 && value !== "");
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => hasValue(value)));
}

function markdownFile(keys: Keys, body: string): string {
  const dump = ([key, value]: [string, unknown]): string =>
    // Write deeply nested field values inline. Plugins' data would otherwise take hundreds of lines.
    yaml.dump({ [key]: value }, { ...YAML_STYLE, flowLevel: key === "fields" ? 5 : -1 });
  return `---\n${Object.entries(withoutEmpty(keys)).map(dump).join("")}---\n${body ? `\n${body}\n` : ""}`;
}

function templateOf(item: WxrItem): string | undefined {
  const template = metaValue(item, "_wp_page_template")?.replace(/\.(php|html)$/, "");
  return template === "default" ? undefined : template || undefined;
}

/** The front matter keys that name a post's terms, such as `categories` and `tags`. */
function termKeys({ terms, type, original }: NewPost): Keys {
  const own = groupBy(terms, ({ taxonomy }) => taxonomy);
  const keys = [...groupBy([...terms, ...(original?.terms ?? [])], ({ taxonomy }) => taxonomy).keys()].map(
    (taxonomy) => {
      const names = own.get(taxonomy)?.map(frontMatterName) ?? null;
      return [
        TERM_KEYS.get(taxonomy.name) ?? taxonomy.name,
        taxonomy.name === "author" ? (names?.[0] ?? null) : names,
      ] as const;
    },
  );
  // If a declared field has a taxonomy's name, that key is read as the field, so nest the terms under
  // `terms`.
  const clashes = keys.some(([key]) => type.options.fields?.[key]);
  return clashes ? { terms: Object.fromEntries(keys) } : Object.fromEntries(keys);
}

/**
 * The keys for a post's status, dates, parent, order and template. A Typecase translation inherits the keys
 * that it omits and a WordPress one does not, so a translation states a default value if its original has
 * another.
 */
function publishingKeys({ item, parent, status, original }: NewPost): Keys {
  return {
    status: status === "publish" && (original?.status ?? status) === status ? undefined : status,
    date: item.date,
    modified: item.modified === item.date ? undefined : item.modified,
    parent: parent?.file ?? (original?.parent ? null : undefined),
    order: item.order || (original?.item.order ? 0 : undefined),
    sticky: item.isSticky || (original?.item.isSticky ? false : undefined),
    template: templateOf(item) ?? (original && templateOf(original.item) ? null : undefined),
  };
}

/** Produces the text of each post's and term's Markdown file. */
export class ContentFiles {
  /** The first item with each guid. If several items share a guid, only the first keeps it. */
  readonly #owners = new Map<string, WxrItem>();

  constructor(
    private readonly site: NewSite,
    private readonly context: ImportContext,
  ) {
    for (const item of context.survey.items.values())
      if (item.type !== "attachment") remember(this.#owners, item.guid, () => item);
  }

  guidOf({ item, type }: NewPost): string | undefined {
    const isOwn = item.guid !== "" && this.#owners.get(item.guid) === item && !type.isSensitive;
    return isOwn ? this.context.survey.redactor.text(item.guid) : undefined;
  }

  /** The text of a post's file. `item` is the whole item, since `post.item` has no body or comments. */
  post(post: NewPost, item: WxrItem): string {
    const { type, file, slug, original } = post;
    const { survey, notes } = this.context;
    const removalsBefore = survey.redactor.removals;
    const converter = new FileConverter(this.context, file, hasPage(post), item, type.isSensitive);
    const { body, teaser, kept } = this.#body(post, item, converter);
    const title = converter.redact(item.title) || "Untitled";
    const excerpt = converter.redact(plainText(converter.withoutRestricted(item.excerpt)) || teaser);
    const fields = this.#fields(post, item, converter, kept);
    const hadImage = original && metaValue(original.item, "_thumbnail_id");
    const image = converter.image(metaValue(item, "_thumbnail_id")) ?? (hadImage ? null : undefined);
    const seo = this.#seo({ title, excerpt, meta: item.meta, post, language: post.language.code }, converter);
    const identity = { id: asNumber(item.id), guid: this.guidOf(post) };
    if (post.introducesArchive) return this.#file(post, { title, seo, ...identity, fields }, body);

    const isShown = (name: string): boolean => {
      const field = type.options.fields?.[name];
      return field !== undefined && (typeof field === "string" || field.show !== false);
    };
    const showsMore = Boolean(image) || Object.keys(fields).some(isShown) || this.site.isPostsPage(post);
    const hadMore = type.name === "page" || item.body.trim() !== "";
    const keys = {
      type: type.name === "post" || type.name === "page" ? undefined : type.name,
      title,
      slug: slugOf(parseFileName(nameWithoutLanguage(post)).stem) === slug ? undefined : slug,
      ...publishingKeys(post),
      ...termKeys(post),
      excerpt,
      image,
      seo,
      permalink: post.permalink,
      aliases: post.aliases,
      ...identity,
      fields,
      comments:
        type.isSensitive || post.servedPost?.isPartial ? [] : threadComments(item, survey.redactor, notes),
    };
    if (survey.redactor.removals > removalsBefore) notes.change("An e-mail or IP address was removed", file);
    if (body === "" && converter.isPublic && hadMore && !showsMore) notes.addTask("empty", file);
    return this.#file(post, keys, body);
  }

  term(term: NewTerm, file: string): string {
    const { survey, targets, notes } = this.context;
    const { meta = [], description = "", id } = term.old;
    const converter = new FileConverter(this.context, file, term.count > 0);
    const thumbnail = meta.find(([key]) => key === "thumbnail_id")?.[1];
    const custom = storedFields(
      meta.filter(([key]) => !isSeoKey(key) && key !== "thumbnail_id"),
      survey.acf,
    );
    const keys = {
      taxonomy: term.taxonomy.name,
      title: converter.redact(term.name),
      slug:
        termSlugOf(parseFileName(nameWithoutLanguage({ ...term, file })).stem) === term.slug
          ? undefined
          : term.slug,
      parent: term.parent?.slug ?? (term.original?.parent ? null : undefined),
      image: converter.image(thumbnail),
      seo: this.#seo(
        { title: term.name, excerpt: plainText(description), meta, language: term.language.code },
        converter,
      ),
      permalink: term.permalink,
      id: asNumber(id),
      fields: new FieldWriter(converter, { survey, targets, notes }).all(custom),
    };
    return markdownFile(keys, converter.markdown(converter.redact(description)));
  }

  #file(post: NewPost, keys: Keys, body: string): string {
    if (canSplit(post, body.split("<!--nextpage-->").length, this.site.paths))
      return markdownFile(keys, body);
    this.context.notes.change("Kept on one page, since another post has the URL of a later one", post.file);
    return markdownFile(keys, body.replaceAll("<!--nextpage-->", "---"));
  }

  /**
   * Converts a post's body. `kept` holds the text for the unpublished fields `_restricted` and `_original`.
   */
  #body(
    post: NewPost,
    item: WxrItem,
    converter: FileConverter,
  ): { body: string; teaser: string; kept: { restricted: string[]; original?: string } } {
    const { survey, notes, targets } = this.context;
    const { servedPost, file } = post;
    const prepared = prepareBody(item, {
      survey,
      image: (id) => {
        const found = targets.attachmentById(id);
        return (
          found && {
            url: found.attachmentUrl,
            alt: plainText(metaValue(found, "_wp_attachment_image_alt") ?? ""),
          }
        );
      },
      onIncomplete: () => servedPost?.body === undefined && notes.addTask("incomplete", file),
      attachment: (id) => targets.attachmentById(id)?.attachmentUrl,
      onDynamic: (name) => notes.skip("Blocks that WordPress draws on each request", `${name} in ${file}`),
    });
    if (servedPost?.body && !servedPost.isPartial) notes.addTask("frozen", file);
    // WooCommerce shows a product's excerpt on its page. Our theme does not, so put the excerpt in the body.
    const html =
      (isProduct(item) && item.excerpt ? `${item.excerpt}\n\n` : "") + (servedPost?.body ?? prepared.html);
    const body = converter.markdown(converter.redact(html).replace(REDACTED_LINK, "$1"));
    if (servedPost?.isPartial) return { body, teaser: "", kept: { restricted: [item.body] } };
    const isRewritten =
      prepared.isUnwrapped || prepared.teaser !== undefined || servedPost?.body !== undefined;
    if (prepared.isUnwrapped)
      notes.change("A builder's layout was unwrapped, and kept in the field _original", file);
    const original = isRewritten && item.body.length <= LONGEST_ORIGINAL ? item.body : undefined;
    const teaser = plainText((prepared.teaser ?? "").replace(SHORTCODE_TAG, ""));
    return { body, teaser, kept: { restricted: prepared.restricted, original } };
  }

  #fields(
    post: NewPost,
    item: WxrItem,
    converter: FileConverter,
    kept: { restricted: string[]; original?: string },
  ): Keys {
    const { survey, targets, notes } = this.context;
    const declared = post.type.options.fields ?? {};
    const writer = new FieldWriter(converter, { survey, targets, notes, post });
    const own = writer.all(
      storedFields(
        item.meta.filter(([key]) => !isSeoKey(key)),
        survey.acf,
      ),
      declared,
    );
    const shopFields = isProduct(item)
      ? withoutEmpty(productValues(item, this.site.attributeLabels, (id) => converter.image(id)))
      : {};
    const inOriginal = post.original
      ? storedFields(post.original.item.meta, survey.acf).map((cell) => fieldName(cell))
      : [];
    const notInherited = inOriginal
      .filter((name) => name in declared && !(name in own))
      .map((name) => [name, null]);
    const restricted = unique([...kept.restricted, ...converter.restricted, ...writer.withheld]);
    for (const text of restricted) this.context.media.noteUnpublished(text);
    if (restricted.length > 0 && converter.isPublic) notes.addTask("partial", post.file);
    const hide = (text: string): string => converter.unpublished().redact(text);
    return {
      ...own,
      ...Object.fromEntries(notInherited),
      ...shopFields,
      ...withoutEmpty({ _restricted: restricted.map(hide), _original: kept.original && hide(kept.original) }),
    };
  }

  #seo(
    about: Pick<SeoSubject, "title" | "excerpt" | "meta" | "post" | "language">,
    converter: FileConverter,
  ): Keys {
    const { survey, notes } = this.context;
    const { config } = this.site;
    const { title: siteTitle = config.title ?? "", description: tagline = config.description ?? "" } =
      config.languages?.[about.language] ?? {};
    const block = seoBlock(
      { ...about, siteTitle, tagline, today: exportDay(survey) },
      { file: converter.file, notes, link: (url) => converter.urlPath(url) },
    );
    return converter.isPublic ? block : (this.context.survey.redactor.value(block) as Keys);
  }
}
