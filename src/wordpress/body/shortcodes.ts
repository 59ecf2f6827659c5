// Shortcodes and comments such as `<!--more-->` are replaced with placeholder tokens before the HTML is
// parsed, and restored in the finished Markdown, so that they are never escaped.

import { decodeHTMLStrict } from "entities";
import { embedUrl } from "../../render/markdown/embeds.js";
import { parseAttributes } from "../../render/markdown/marks.js";
import { escapeHtml } from "../../support/html/escape.js";
import { plainText, type WxrItem } from "../wxr.js";

export interface ShortcodeContext {
  link(url: string): string;
  /** The attachments with these comma-separated ids. Without ids, the post's own attachments. */
  attachments(ids: string | undefined): readonly WxrItem[];
  onUnknown(name: string): void;
  onEmptyGallery(): void;
}

const TOKEN = /\uE000(\d+)\uE001/g;
/** The code shortcodes of the SyntaxHighlighter plugin, which is built into WordPress.com. */
const CODE_SHORTCODE =
  /\[(?<codeTag>sourcecode|code|php|css|html|xml|js|javascript|java|python|ruby|bash|shell|sql|cpp|csharp|perl)(?<options>(?:\s[^\]]*)?)\]\n?(?<code>[\s\S]*?)\[\/\k<codeTag>\]/;
const CODE_OR_TAG = /<(?<tag>pre|code|script|style|textarea)\b[\s\S]*?<\/\k<tag>>|<[a-z][^<>]*>/;
const ESCAPED_SHORTCODE = /\[\[[a-z][^\]\n]*\]\]/;
const SHORTCODE =
  /\[(?<closing>\/?)(?<name>[a-z][\w-]*)(?<written>(?:[\s=](?:"[^"\n]*"|[^[\]"]){0,2000}?)?)\/?\](?:\s*(?<url>https?:\/\/[^\s<[]+)\s*\[\/\k<name>\])?/;
const URL_LINE = /(?<=^|<p>)[ \t]*(?<line>https?:\/\/[^\s<[]+)[ \t]*(?=$|<\/p>)/;
const MAY_HAVE_URL_LINE = /(^|<p>)[ \t]*http/im;
const SPECIAL = new RegExp(
  [CODE_OR_TAG, ESCAPED_SHORTCODE, CODE_SHORTCODE, SHORTCODE, URL_LINE].map(({ source }) => source).join("|"),
  "gim",
);
const MEDIA_ATTRIBUTES = /^(src|poster|mp3|m4a|ogg|wav|flac|mp4|m4v|webm|ogv|0)$/;

function formatShortcode(name: string, attributes: Readonly<Record<string, string | undefined>>): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value ? `${key}="${value.replace(/\s+/g, " ").replaceAll('"', "”")}"` : [],
  );
  return `[${[name, ...pairs].join(" ")}]`;
}

function codeBlock(tag: string, options: string, code: string): string {
  const { language = tag.includes("code") ? "" : tag, lang = language } = parseAttributes(options);
  return `<pre class="language-${escapeHtml(lang)}">${escapeHtml(decodeHTMLStrict(code))}</pre>`;
}

export function withTokensRestored(markdown: string, texts: readonly string[]): string {
  // Escape a `(` right after a shortcode, because `[name](…)` would be a Markdown link.
  return markdown
    .replace(/\uE001\(/g, "\uE001&#40;")
    .replace(TOKEN, (token, number: string) => texts[Number(number)] ?? token);
}

/** Replaces the shortcodes in one body with tokens. `texts` holds what each token stands for. */
export class Shortcodes {
  readonly texts: string[] = [];

  constructor(private readonly context: ShortcodeContext) {}

  /** Returns a placeholder for text that must appear in the Markdown unchanged. */
  token(text: string): string {
    return `\uE000${this.texts.push(text) - 1}\uE001`;
  }

  embed(url: string): string {
    return this.token(`[embed]${url}[/embed]`);
  }

  /** Replaces shortcodes and embeddable URLs with tokens, except inside code and inside tags. */
  protect(html: string): string {
    if (!html.includes("[") && !MAY_HAVE_URL_LINE.test(html)) return html;
    return html.replace(SPECIAL, (whole, ...rest) => {
      const {
        closing,
        name,
        written = "",
        url,
        line,
        codeTag,
        options = "",
        code = "",
      }: Record<string, string | undefined> = rest.at(-1);
      if (codeTag) return codeBlock(codeTag, options, code);
      if (line) return embedUrl(decodeHTMLStrict(line)) ? this.embed(decodeHTMLStrict(line)) : whole;
      if (whole.startsWith("[[")) return this.token(whole);
      // Square brackets that contain a tag are prose, not a shortcode: `[via <a href="…">…</a>]`.
      if (!name || written.replace(/"[^"]*"/g, "").includes("<")) return whole;
      const builtIn = this.#convertBuiltIn(
        name.replace(/^wp_/, ""),
        Boolean(closing),
        decodeHTMLStrict(written),
        url && decodeHTMLStrict(url),
      );
      if (builtIn !== undefined) return builtIn;
      const isShortcode =
        closing || url || /[_-]/.test(name) || written.includes("=") || html.includes(`[/${name}]`);
      if (!isShortcode) return whole;
      if (!closing) this.context.onUnknown(name);
      return this.token(whole.replace(/\s*\n\s*/g, " "));
    });
  }

  /**
   * Converts a built-in WordPress shortcode, turning ids and URLs into paths. Undefined for any other
   * shortcode.
   */
  #convertBuiltIn(
    name: string,
    isClosing: boolean,
    written: string,
    url: string | undefined,
  ): string | undefined {
    const given = parseAttributes(written.replace(/^=/, " "));
    if (name === "caption") {
      const align = given.align === "alignnone" ? undefined : given.align;
      return this.token(isClosing ? "[/caption]" : formatShortcode(name, { align, caption: given.caption }));
    }
    if (!["gallery", "playlist", "audio", "video", "embed", "youtube", "vimeo"].includes(name))
      return undefined;
    if (isClosing) return "";
    if (name === "gallery") return this.#gallery(given);
    if (name === "playlist") {
      const files = this.context.attachments(given.ids ?? given.include);
      const tag = given.type === "video" ? "video" : "audio";
      return files.map((file) => this.#player(tag, { src: file.attachmentUrl })).join("\n\n") || undefined;
    }
    if (name === "audio" || name === "video") return this.#player(name, given);
    const address =
      url ??
      /https?:\/\/[^\s"']+/.exec(written)?.[0] ??
      (name === "vimeo" && /^\d+$/.test(given[0] ?? "") ? `https://vimeo.com/${given[0]}` : undefined);
    return address && this.embed(address);
  }

  #gallery({ ids, include, columns }: Record<string, string>): string | undefined {
    const files = this.context.attachments(ids ?? include);
    const images = files.filter((file) => /\.(jpe?g|png|gif|webp|avif|svg)$/i.test(file.attachmentUrl));
    if (images.length === 0) {
      this.context.onEmptyGallery();
      return this.token(formatShortcode("gallery", { ids }));
    }
    const paths = images.map((image) => this.context.link(image.attachmentUrl).replaceAll(",", "%2C"));
    const captions = images.map((image) => plainText(image.excerpt).replaceAll("|", "/"));
    return this.token(
      formatShortcode("gallery", {
        images: paths.join(", "),
        captions: captions.some(Boolean) ? captions.join(" | ") : "",
        columns,
      }),
    );
  }

  #player(name: string, given: Record<string, string>): string | undefined {
    const sources = Object.entries(given)
      .filter(([key, value]) => MEDIA_ATTRIBUTES.test(key) && value.includes("/"))
      .map(([key, value]) => [key === "0" ? "src" : key, this.context.link(value)]);
    return sources.length > 0
      ? this.token(formatShortcode(name, { ...Object.fromEntries(sources), loop: given.loop }))
      : undefined;
  }
}
