import { slug } from "github-slugger";
import { escapeHtml, openTag } from "../../../support/html/escape.js";

export interface WikiMark {
  readonly kind: "wiki";
  readonly source: string;
  /** A title, a slug or a file. Empty for a heading of the same post. */
  readonly target: string;
  readonly heading: string | undefined;
  readonly text: string | undefined;
  /** Written with `!`, which shows an image. */
  readonly isEmbed: boolean;
}

export const WIKILINK = String.raw`!?\[\[(?<wiki>[^\][\n\x60]{1,500})\]\](?!\()`;
const IMAGE = /\.(avif|gif|jpe?g|png|svg|webp|tiff?)$/i;

export function toWikiMark(source: string): WikiMark {
  // In a table, the bar must be escaped.
  const [address = "", ...label] = source.replace(/^!?\[\[|\]\]$/g, "").split(/\\?\|/);
  // The `#` of `C#` starts no heading.
  const [target = "", ...headings] = address.split(/#(?=[^\s#])/).map((part) => part.trim());
  const text = label.join("|").trim() || undefined;
  return {
    kind: "wiki",
    source,
    target: target.normalize("NFC"),
    heading: headings.at(-1),
    text,
    isEmbed: source.startsWith("!"),
  };
}

/** `href` is that of its target. With none, only the words are left. */
export function wikiLinkHtml({ target, heading, text, isEmbed }: WikiMark, href: string | undefined): string {
  // `#^id` names a block, which has no id here.
  const isHeading = heading !== undefined && !heading.startsWith("^");
  const words =
    text ?? [target.replace(/\.(md|markdown)$/i, ""), isHeading && heading].filter(Boolean).join(" › ");
  if (href === undefined) return `<span class="missing-link">${escapeHtml(words)}</span>`;
  if (isEmbed && IMAGE.test(target)) {
    const [, width, height] = /^(\d+)(?:x(\d+))?$/.exec(text ?? "") ?? [];
    return openTag("img", { src: href, alt: width ? "" : (text ?? ""), width, height });
  }
  return `${openTag("a", { href: isHeading ? `${href}#${slug(heading)}` : href })}${escapeHtml(words)}</a>`;
}
