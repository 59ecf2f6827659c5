import { posix } from "node:path";
import { parentFolder } from "../support/files/paths.js";
import { encodePath, splitSuffix } from "../support/urls.js";
import { type BodyContext, bodyToMarkdown } from "./body/convert.js";
import type { WriteMarkdown } from "./body/markdown.js";
import type { Media } from "./media.js";
import { itemLabel, type Notes } from "./notes.js";
import { splitRestricted } from "./restricted.js";
import { metaValue, type Survey } from "./survey.js";
import type { Targets } from "./targets.js";
import { plainText, type WxrItem } from "./wxr.js";

export interface ImportContext {
  readonly survey: Survey;
  readonly targets: Targets;
  readonly media: Media;
  readonly notes: Notes;
  readonly writeMarkdown: WriteMarkdown;
}

/** Converts the links, images and HTML of one content file. Links are made relative to that file. */
export class FileConverter {
  /** The members-only parts that have been removed from the converted text. */
  readonly restricted: string[] = [];

  constructor(
    private readonly context: ImportContext,
    /** The file's name, relative to `content/`. */
    readonly file: string,
    /** Whether the converted text will be published. If so, the uploads that it uses are published too. */
    readonly isPublic: boolean,
    private readonly item?: WxrItem,
    private readonly isSensitive = false,
  ) {}

  /** A converter for text in the same file that will not be published, such as a hidden field. */
  unpublished(): FileConverter {
    return new FileConverter(this.context, this.file, false, this.item, this.isSensitive);
  }

  /** Removes e-mail and IP addresses from unpublished text. Text that was already public keeps them. */
  redact(text: string): string {
    return this.isPublic ? text : this.context.survey.redactor.text(text, this.isSensitive);
  }

  /** Removes the members-only parts from public text, and adds them to `restricted`. */
  withoutRestricted(text: string): string {
    if (!this.isPublic) return text;
    const { open, restricted } = splitRestricted(text);
    this.restricted.push(...restricted);
    return open;
  }

  /** The front matter value for an attachment's id: its path, or `{ src, alt }` if it has alt text. */
  image(id: string | undefined): unknown {
    const attachment = this.context.targets.attachmentById(id ?? "");
    if (!attachment) {
      if (Number(id) > 0)
        this.context.notes.skip("Images that are not in the export", `${id} in ${this.file}`);
      return undefined;
    }
    const src = this.link(attachment.attachmentUrl);
    const alt = metaValue(attachment, "_wp_attachment_image_alt");
    return alt ? { src, alt: this.redact(plainText(alt)) } : src;
  }

  /**
   * Rewrites a link to the old site, as a relative path to the post's file if it leads to a post. Links to
   * other sites stay unchanged.
   */
  link(url: string): string {
    const { post } = this.context.targets.find(url.trim()) ?? {};
    if (!post || post.introducesArchive) return this.urlPath(url);
    return (
      encodePath(posix.relative(`/${parentFolder(this.file)}`, `/${post.file}`)) +
      (/#.*/.exec(url)?.[0] ?? "")
    );
  }

  /** Rewrites a link to the old site as a URL path on the new site, never as a path to a Markdown file. */
  urlPath(url: string): string {
    const { targets, media } = this.context;
    const fragment = /#.*/.exec(url)?.[0] ?? "";
    const { post, term, attachment, path } = targets.find(url.trim()) ?? {};
    const upload = media.localPath(attachment?.attachmentUrl ?? url.trim(), this.isPublic);
    const known = upload ?? post?.path ?? term?.path;
    if (known) return encodePath(known) + fragment;
    if (attachment) return attachment.attachmentUrl;
    const isPage = path !== undefined && !/^\/(\/|wp-(admin|content|includes|login))/.test(path);
    return isPage ? encodePath(path) + splitSuffix(url)[1] : url;
  }

  markdown(html: string): string {
    const { notes, targets, writeMarkdown } = this.context;
    const { item, file } = this;
    const bodyContext: BodyContext = {
      writeMarkdown,
      link: (url) => this.link(url),
      footnotes: item && this.redact(metaValue(item, "footnotes") ?? ""),
      attachments: (ids) =>
        ids?.split(",").flatMap((id) => targets.attachmentById(id) ?? []) ?? targets.attachmentsOf(item),
      onUnknown: (name) => this.isPublic && notes.addTask("shortcodes", `[${name}]`),
      onDynamic: (name) => notes.skip("Blocks that WordPress draws on each request", `${name} in ${file}`),
      onEmptyGallery: () => notes.skip("Galleries whose images are not in the export", file),
    };
    const onTooDeep = (): void =>
      notes.change(
        "Only the text was kept, since its HTML is nested without end",
        item ? itemLabel(item) : file,
      );
    return bodyToMarkdown(this.withoutRestricted(html), bodyContext, onTooDeep);
  }
}
