import { posix } from "node:path";
import { parentFolder } from "../support/files/paths.js";
import { encodePath, splitSuffix } from "../support/urls.js";
import { type BodyContext, bodyToMarkdown } from "./body/convert.js";
import type { WriteMarkdown } from "./body/markdown.js";
import type { Media } from "./media.js";
import { type Notes, nameOf } from "./notes.js";
import { splitRestricted } from "./restricted.js";
import { metaValue, type Survey } from "./survey.js";
import type { Targets } from "./targets.js";
import { plainText, type WxrItem } from "./wxr.js";

export interface SiteTools {
  readonly survey: Survey;
  readonly targets: Targets;
  readonly media: Media;
  readonly notes: Notes;
  readonly writeMarkdown: WriteMarkdown;
}

/** Converts links, images and HTML for one file of the new site. */
export class PlaceTools {
  /** What was taken out, since only some could read it. */
  readonly restricted: string[] = [];

  constructor(
    private readonly site: SiteTools,
    /** Within `content/`. */
    readonly file: string,
    /** Whether readers get what is converted. The files that it uses are then published too. */
    readonly isPublic: boolean,
    private readonly item?: WxrItem,
    private readonly isSensitive = false,
  ) {}

  unpublished(): PlaceTools {
    return new PlaceTools(this.site, this.file, false, this.item, this.isSensitive);
  }

  /** An address that was published stays. */
  redact(text: string): string {
    return this.isPublic ? text : this.site.survey.redactor.text(text, this.isSensitive);
  }

  /** Less what was restricted. */
  open(text: string): string {
    if (!this.isPublic) return text;
    const { open, restricted } = splitRestricted(text);
    this.restricted.push(...restricted);
    return open;
  }

  image(id: string | undefined): unknown {
    const attachment = this.site.targets.attachmentById(id ?? "");
    if (!attachment) {
      if (Number(id) > 0) this.site.notes.skip("Images that are not in the export", `${id} in ${this.file}`);
      return undefined;
    }
    const src = this.link(attachment.attachmentUrl);
    const alt = metaValue(attachment, "_wp_attachment_image_alt");
    return alt ? { src, alt: this.redact(plainText(alt)) } : src;
  }

  /** A link to the old site as one within the new, to a post's file where it can be. Any other stays as it is. */
  link(url: string): string {
    const { post } = this.site.targets.find(url.trim()) ?? {};
    if (!post || post.introduces) return this.address(url);
    return (
      encodePath(posix.relative(`/${parentFolder(this.file)}`, `/${post.file}`)) +
      (/#.*/.exec(url)?.[0] ?? "")
    );
  }

  /** The same as a URL. */
  address(url: string): string {
    const { targets, media } = this.site;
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
    const { survey, notes, targets, writeMarkdown } = this.site;
    const { item, file } = this;
    const context: BodyContext = {
      writeMarkdown,
      link: (url) => this.link(url),
      footnotes: item && this.redact(metaValue(item, "footnotes") ?? ""),
      attachments: (ids) =>
        ids?.split(",").flatMap((id) => targets.attachmentById(id) ?? []) ?? targets.attachmentsOf(item),
      reusable: (id) => {
        const block = survey.byId.get(id);
        return block?.type === "wp_block" && block.status === "publish"
          ? this.open(this.redact(block.body))
          : undefined;
      },
      onUnknown: (name) => this.isPublic && notes.ask("shortcodes", `[${name}]`),
      onDynamic: (name) => notes.skip("Blocks that WordPress draws on each request", `${name} in ${file}`),
      onEmptyGallery: () => notes.skip("Galleries whose images are not in the export", file),
    };
    const onTooDeep = (): void =>
      notes.change(
        "Only the text was kept, since its HTML is nested without end",
        item ? nameOf(item) : file,
      );
    return bodyToMarkdown(this.open(html), context, onTooDeep);
  }
}
