import { slug } from "github-slugger";
import { CONTENT_FOLDER } from "../../../sources/content/file-names.js";
import { type WikiMark, wordsOfLink } from "../../../sources/content/wikilinks.js";
import { needsNoAnchor } from "../../../support/html/anchors.js";
import { Edits } from "../../../support/html/edits.js";
import { escapeHtml, openTag } from "../../../support/html/escape.js";
import { TAGS_WITH_ATTRIBUTES } from "../../../support/html/tag-finder.js";
import { decodePath, isExternal } from "../../../support/urls.js";

/** The element around the link to a note that is to be embedded. `bodies/embedded-notes.ts` replaces it. */
export const NOTE_TAG = "x-note";

const IMAGE = /\.(avif|gif|jpe?g|png|svg|webp|tiff?)$/i;
const AUDIO = /\.(3gp|flac|m4a|mp3|oga|ogg|opus|wav)$/i;
const VIDEO = /\.(m4v|mkv|mov|mp4|ogv|webm)$/i;
const ATTACHMENT = new RegExp(String.raw`^/${CONTENT_FOLDER}/.*\.(?!html?$)\w+$`, "i");
const PDF_HEIGHT = "600";

/** Splits a label such as `A moon|30` or `30x20` into its words and its size. */
function readLabel(label = ""): { words: string; width?: string; height?: string } {
  const size = /(?:^|\|)\s*(\d+)(?:x(\d+))?$/.exec(label);
  return { words: label.slice(0, size?.index).trim(), width: size?.[1], height: size?.[2] };
}

/** Escapes a link's words, and turns their code spans into `<code>`. */
function wordsHtml(words: string): string {
  return escapeHtml(words).replace(/(?<!`)(`+)([^`].*?)(?<!`)\1(?!`)/g, "<code>$2</code>");
}

/** The id that the part after `#` names: `full-moon` for `Full moon`, and `^k1` for `^K1`. */
function idOf(part: string): string {
  return part.startsWith("^") ? part.toLowerCase() : slug(part);
}

function fragmentOf(part: string | undefined, href: string, isObsidian: boolean): string {
  // Without `obsidian`, blocks have no ids, so the link leads to the page itself.
  if (part === undefined || (part.startsWith("^") && !isObsidian)) return "";
  // In a file, the part is for the browser's viewer, as in `page=2` or `t=30`.
  return `#${ATTACHMENT.test(href) ? encodeURI(part.toWellFormed()) : idOf(part).replace("^", "%5E")}`;
}

/** A player or a viewer for a file, with a link for browsers that have none. Other files get only the link. */
function playerHtml({ target, heading, text }: WikiMark, src: string): string {
  const { words, width, height } = readLabel(text);
  const label = words || target;
  const link = `${openTag("a", { href: src })}${wordsHtml(label)}</a>`;
  if (/\.pdf$/i.test(target)) {
    const viewer = { class: "embedded-pdf", data: src, type: "application/pdf", "aria-label": label };
    const writtenHeight = /\bheight=(\d+)/.exec(heading ?? "")?.[1];
    return `${openTag("object", { ...viewer, height: writtenHeight ?? PDF_HEIGHT })}${link}</object>`;
  }
  const player = { src, controls: "", preload: "metadata", "aria-label": label };
  if (AUDIO.test(target)) return `${openTag("audio", player)}${link}</audio>`;
  // Themes stretch a video to the width of the text, so the attribute alone would have no effect.
  const style = width && `width: ${width}px`;
  return VIDEO.test(target)
    ? `${openTag("video", { ...player, width, height, style })}${link}</video>`
    : link;
}

/** Renders a wiki link. If the target is missing, `href` is undefined and the link's text is shown unlinked. */
export function wikiLinkHtml(mark: WikiMark, href: string | undefined, isObsidian: boolean): string {
  const { target, heading, text, isEmbed } = mark;
  const words = wordsHtml(wordsOfLink(mark, isObsidian));
  if (href === undefined) return `<span class="missing-link">${words}</span>`;
  if (isEmbed && IMAGE.test(target)) {
    const { words: alt, width, height } = readLabel(text);
    return openTag("img", { src: href, alt, width, height });
  }
  const url = href + fragmentOf(heading, href, isObsidian);
  const link = `${openTag("a", { href: url })}${words}</a>`;
  if (!isEmbed || !isObsidian) return link;
  if (ATTACHMENT.test(href)) return playerHtml(mark, url);
  return `${openTag(NOTE_TAG, { note: target, part: heading && idOf(heading) })}${link}</${NOTE_TAG}>`;
}

/** Turns a heading's words into its id, in a link to a note or within one. */
function withHeadingId(href: string): string {
  const [, file, part] = /^(.*\.md|)#(.+)/i.exec(href) ?? [];
  if (file === undefined || part === undefined || isExternal(href)) return href;
  const words = decodePath(part);
  // Within a note, `#Tides` may well be an id in its HTML, but an id has no spaces.
  const isWords = file === "" ? words.includes(" ") : /[ \p{Lu}]/u.test(words);
  return isWords && !needsNoAnchor(part) ? file + fragmentOf(words.split("#").at(-1), "", true) : href;
}

/** Reads what Obsidian adds to Markdown's own links: `![A moon|30](moon.svg)` and `[Full](Moon.md#Full%20moon)`. */
export function withObsidianLinks(html: string): string {
  const edits = new Edits();
  for (const tag of TAGS_WITH_ATTRIBUTES.all(html)) {
    const href = tag.name === "a" && tag.attributes.href && withHeadingId(tag.attributes.href);
    if (href && href !== tag.attributes.href) edits.replace(tag, tag.rewritten({ ...tag.attributes, href }));
    if (tag.name !== "img" || tag.attributes.width) continue;
    const { words: alt, width, height } = readLabel(tag.attributes.alt);
    if (width)
      edits.replace(tag, openTag("img", { ...tag.attributes, alt, width, ...(height && { height }) }));
  }
  return edits.applyTo(html);
}
