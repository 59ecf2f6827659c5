import { posix } from "node:path";
import yaml from "js-yaml";
import { groupBy, isRecord, toList } from "../collections.js";
import { parseFileName } from "../content/file-names.js";
import { slugOf, termSlugOf } from "../content/slugify.js";
import { isExactNumber } from "../content/yaml.js";
import { parentFolder } from "../files/paths.js";
import type { FieldType } from "../interface/options.js";
import { encodePath, splitSuffix } from "../urls.js";
import { type BodyContext, bodyToMarkdown } from "./body/convert.js";
import { threadComments } from "./comments.js";
import { isLive, type NewPost, type NewTerm } from "./draft.js";
import { customFields, declaredType } from "./infer/fields.js";
import { canSplit } from "./infer/permalinks.js";
import type { NewSite } from "./infer/site.js";
import { SECRET_META } from "./known.js";
import type { Media } from "./media.js";
import { type Notes, nameOf } from "./notes.js";
import { looksSerialized } from "./php.js";
import { splitRestricted } from "./restricted.js";
import { metaValue, type Survey } from "./survey.js";
import { plainText, type WxrItem } from "./wxr.js";

const REDACTED_LINK = /<a\s[^<>]*href=["']mailto:\(removed\)[^<>]*>([\s\S]*?)<\/a>/gi;
const TERM_KEYS = new Map([
  ["category", "categories"],
  ["tag", "tags"],
]);
/** Page builders keep whole layouts in one field, which would swamp the front matter. */
const LONGEST_FIELD = 100_000;

const YAML_STYLE: yaml.DumpOptions = {
  schema: yaml.CORE_SCHEMA,
  lineWidth: -1,
  noRefs: true,
  skipInvalid: true,
  noCompatMode: true,
  quotingType: '"',
};

/** The file that a body is in. */
interface Place {
  readonly file: string;
  readonly isPublic: boolean;
  readonly item?: WxrItem;
}

const asNumber = (text: unknown): unknown =>
  typeof text === "string" && isExactNumber(text) ? Number(text) : text;

function markdownFile(keys: Record<string, unknown>, body: string): string {
  const isGiven = (value: unknown): boolean =>
    (isRecord(value) ? Object.keys(value).length : toList(value).length) > 0 && value !== "";
  const dump = ([key, value]: [string, unknown]): string =>
    // Plugins keep deep trees in fields, which would run to hundreds of lines.
    yaml.dump({ [key]: value }, { ...YAML_STYLE, flowLevel: key === "fields" ? 3 : -1 });
  const frontMatter = Object.entries(keys)
    .filter(([, value]) => isGiven(value))
    .map(dump)
    .join("");
  return `---\n${frontMatter}---\n${body ? `\n${body}\n` : ""}`;
}

/** Writes the text of each post's and term's file. */
export class ContentFiles {
  readonly #guids = new Set<string>();
  readonly #attachmentsByParent: Map<string, WxrItem[]>;

  constructor(
    private readonly survey: Survey,
    private readonly site: NewSite,
    private readonly media: Media,
    private readonly render: (markdown: string) => string,
    private readonly notes: Notes,
  ) {
    const attachments = (survey.byType.get("attachment") ?? []).toSorted((a, b) => a.order - b.order);
    this.#attachmentsByParent = groupBy(attachments, ({ parent }) => parent);
  }

  /** `item` is the post's item with its body and comments. */
  post(post: NewPost, item: WxrItem): string {
    const { type, file, slug } = post;
    const { redactor } = this.survey;
    const removalsBefore = redactor.removals;
    const place = { file, isPublic: isLive(post), item };
    const redact = (text: string): string => redactor.text(text, type.isSensitive);
    const template = metaValue(item, "_wp_page_template")?.replace(/\.(php|html)$/, "");
    const isOwnGuid = item.guid !== "" && !this.#guids.has(item.guid) && !type.isSensitive;
    this.#guids.add(structuredClone(item.guid));

    const { open, restricted } = splitRestricted(redact(item.body));
    if (restricted.length > 0)
      this.notes.change("Text that only some could read was moved to the field _restricted", file);
    const isFromBuilder =
      open.trim() === "" && item.meta.some(([key]) => /^_(elementor|fl_builder)_data$/.test(key));
    if (isFromBuilder && place.isPublic)
      this.notes.change("Empty, since a page builder keeps its text in fields", file);

    const keys = {
      type: type.name === "post" || type.name === "page" ? undefined : type.name,
      title: redact(item.title) || "Untitled",
      slug: slugOf(parseFileName(file).stem) === slug ? undefined : slug,
      status: post.status === "publish" ? undefined : post.status,
      date: item.date,
      modified: item.modified === item.date ? undefined : item.modified,
      parent: post.parent?.file,
      order: item.order || undefined,
      sticky: item.isSticky || undefined,
      template: template === "default" ? undefined : template,
      ...this.#termKeys(post),
      excerpt: redact(plainText(item.excerpt)),
      image: this.#image(metaValue(item, "_thumbnail_id"), place),
      permalink: post.permalink,
      aliases: post.aliases,
      id: asNumber(item.id),
      guid: isOwnGuid ? redact(item.guid) : undefined,
      fields: {
        ...this.#fields(post, item, place),
        ...(restricted.length > 0 && { _restricted: restricted }),
      },
      comments: type.isSensitive ? [] : threadComments(item, redactor, this.notes),
    };
    let body = this.#markdown(open.replace(REDACTED_LINK, "$1"), place);
    if (!canSplit(post, body.split("<!--nextpage-->").length, this.site.paths)) {
      body = body.replaceAll("<!--nextpage-->", "---");
      this.notes.change("Kept on one page, since another post has the URL of a later one", file);
    }
    if (redactor.removals > removalsBefore) this.notes.change("An e-mail or IP address was removed", file);
    return markdownFile(keys, body);
  }

  term(term: NewTerm, file: string): string {
    const { redactor } = this.survey;
    const keys = {
      taxonomy: term.taxonomy.name,
      title: redactor.text(term.name),
      slug: termSlugOf(parseFileName(file).stem) === term.slug ? undefined : term.slug,
      parent: term.parent?.slug,
      permalink: term.permalink,
      id: asNumber(term.old.id),
      fields: redactor.value(Object.fromEntries(customFields(term.old.meta ?? []))),
    };
    return markdownFile(
      keys,
      this.#markdown(redactor.text(term.old.description ?? ""), { file, isPublic: term.count > 0 }),
    );
  }

  #termKeys({ terms, type }: NewPost): Record<string, unknown> {
    const keys: [string, unknown][] = [...groupBy(terms, ({ taxonomy }) => taxonomy.name)].map(
      ([taxonomy, own]) => {
        const names = own.map(({ file, slug, name }) => (file ? slug : name));
        return [TERM_KEYS.get(taxonomy) ?? taxonomy, taxonomy === "author" ? names[0] : names];
      },
    );
    // A declared field of the same name would take the key for itself.
    const clashes = keys.some(([key]) => type.options.fields?.[key]);
    return clashes ? { terms: Object.fromEntries(keys) } : Object.fromEntries(keys);
  }

  #image(id: string | undefined, place: Place): unknown {
    const attachment = this.site.targets.attachmentById(id ?? "");
    if (!attachment) {
      if (Number(id) > 0) this.notes.skip("Images that are not in the export", `${id} in ${place.file}`);
      return undefined;
    }
    const src = this.#link(attachment.attachmentUrl, place);
    const alt = metaValue(attachment, "_wp_attachment_image_alt");
    return alt ? { src, alt: this.survey.redactor.text(plainText(alt)) } : src;
  }

  #fields(post: NewPost, item: WxrItem, place: Place): Record<string, unknown> {
    const meta = item.meta.filter(([key, value]) => {
      const isSecret = SECRET_META.test(key) || this.site.isPasswordField(key, item);
      const isTooLong = value.length > LONGEST_FIELD;
      if (isSecret && value)
        this.notes.skip("Fields that look like passwords, keys or addresses", `${key} in ${post.file}`);
      if (isTooLong) this.notes.skip("Fields too long for front matter", `${key} in ${post.file}`);
      return !isSecret && !isTooLong;
    });
    const fields = [...customFields(meta)].map(([name, whole]): [string, unknown] => {
      const value = this.survey.redactor.value(whole, post.type.isSensitive);
      if (typeof value === "string" && looksSerialized(value))
        this.notes.change("Serialized PHP that is past mending was kept as text", `${name} in ${post.file}`);
      const convert = (each: unknown): unknown =>
        this.#fieldValue(each, declaredType(post, name), post, place);
      return [
        name,
        Array.isArray(value) ? value.map(convert).filter((each) => each !== undefined) : convert(value),
      ];
    });
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
  }

  #fieldValue(value: unknown, type: FieldType | undefined, post: NewPost, place: Place): unknown {
    if (typeof value === "object" || type === undefined) return asNumber(value);
    const text = String(value).trim();
    const { targets } = this.site;
    if (type === "image") return this.#image(text, place);
    if (type === "markdown") return this.#markdown(text, place);
    if (type === "boolean") return text === "1" || text === "true";
    if (type === "date") return text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
    if (type === "reference")
      return targets.postById(text) === post ? undefined : targets.postById(text)?.file;
    if (type !== "url") return asNumber(text);
    const url = /^\d+$/.test(text) ? targets.attachmentById(text)?.attachmentUrl : text;
    const path = url && this.media.localPath(url, place.isPublic);
    return path ? encodePath(path) : url;
  }

  /** A link to the old site as one within the new. Any other stays as it is. */
  #link(url: string, place: Place): string {
    const fragment = /#.*/.exec(url)?.[0] ?? "";
    const { post, term, attachment, path } = this.site.targets.find(url.trim()) ?? {};
    const upload = this.media.localPath(attachment?.attachmentUrl ?? url.trim(), place.isPublic);
    if (upload) return encodePath(upload) + fragment;
    if (attachment) return attachment.attachmentUrl;
    if (post) return encodePath(posix.relative(`/${parentFolder(place.file)}`, `/${post.file}`)) + fragment;
    if (term?.path) return encodePath(term.path) + fragment;
    const isPage = path !== undefined && !/^\/(\/|wp-(admin|content|includes|login))/.test(path);
    return isPage ? encodePath(path) + splitSuffix(url)[1] : url;
  }

  #markdown(html: string, place: Place): string {
    const { survey, notes } = this;
    const { item, file } = place;
    const context: BodyContext = {
      render: this.render,
      link: (url) => this.#link(url, place),
      footnotes: item && survey.redactor.text(metaValue(item, "footnotes") ?? ""),
      attachments: (ids) =>
        ids?.split(",").flatMap((id) => this.site.targets.attachmentById(id) ?? []) ??
        this.#attachmentsByParent.get(item?.id ?? "") ??
        [],
      reusable(id) {
        const block = survey.byId.get(id);
        return block?.type === "wp_block" && block.status === "publish"
          ? survey.redactor.text(block.body)
          : undefined;
      },
      onUnknown: (name) =>
        notes.change(
          `The shortcode [${name}] shows as text until templates/shortcodes/${name}.eta exists`,
          file,
        ),
      onDynamic: (name) => notes.skip("Blocks that WordPress draws on each request", `${name} in ${file}`),
      onEmptyGallery: () => notes.skip("Galleries whose images are not in the export", file),
    };
    const onTooDeep = (): void =>
      notes.change(
        "Only the text was kept, since its HTML is nested without end",
        item ? nameOf(item) : file,
      );
    return bodyToMarkdown(html, context, onTooDeep);
  }
}
