import { slug } from "github-slugger";
import { escapeHtml, openTag } from "../../../support/html/escape.js";

/** A parsed wiki link: `[[target#heading|text]]`. */
export interface WikiMark {
  readonly kind: "wiki";
  readonly source: string;
  /** A title, a slug or a file name. Empty for a link to a heading in the same post. */
  readonly target: string;
  readonly heading: string | undefined;
  readonly text: string | undefined;
  /** True for `![[photo.jpg]]`, which shows an image instead of linking to it. */
  readonly isEmbed: boolean;
}

export const WIKILINK = String.raw`!?\[\[(?<wiki>[^\][\n\x60]{1,500})\]\](?!\()`;
const IMAGE = /\.(avif|gif|jpe?g|png|svg|webp|tiff?)$/i;

export function toWikiMark(source: string): WikiMark {
  // Accept `\|` as well as `|`, because the bar must be escaped inside a table.
  const [address = "", ...label] = source.replace(/^!?\[\[|\]\]$/g, "").split(/\\?\|/);
  // A `#` starts a heading only if text follows it, so `[[C#]]` is a title.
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

/** Renders a wiki link. If the target is missing, `href` is undefined and the link's text is shown unlinked. */
export function wikiLinkHtml({ target, heading, text, isEmbed }: WikiMark, href: string | undefined): string {
  // `#^id` is Obsidian's block reference. Blocks have no ids here, so link to the page itself.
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
