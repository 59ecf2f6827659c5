import type { Markup } from "../../schema/values/source.js";
import { withHighlights } from "../../support/html/highlights.js";
import { textOf } from "../../support/html/text.js";
import { requireNow } from "../../support/package.js";
import type { Config } from "../config/config.js";
import { publishedPart } from "./comments.js";
import { toWikiMark, WIKILINK, wordsOfLink } from "./wikilinks.js";

type Syntax = Config["markdown"];

const CODE_OR_WIKILINK = new RegExp(String.raw`(\`+).*?\1|\\.|${WIKILINK}`, "g");
const ATTRIBUTES_AT_END = /(?<!\\)\{:? *(?:[#.][\p{L}\p{N}_-]|[a-zA-Z][\w-]*=)[^{}]*\}$/u;
const BLOCK_ID_AT_END = /\s\^[a-z\d-]+$/i;

/** Removes the ids that a heading may end with, and replaces each wiki link with the words that it shows. */
function withoutExtensions(heading: string, { attributes, obsidian, wikilinks }: Syntax): string {
  let rest = heading;
  if (attributes) rest = rest.replace(ATTRIBUTES_AT_END, "").trimEnd();
  if (obsidian) rest = rest.replace(BLOCK_ID_AT_END, "").trimEnd();
  if (!wikilinks) return rest;
  return rest.replace(CODE_OR_WIKILINK, (found, _ticks, inside?: string) => {
    if (inside === undefined) return found;
    const mark = toWikiMark(found);
    return mark.isEmbed ? "" : wordsOfLink(mark, obsidian);
  });
}

/** The text of the `# Heading` that a body opens with, if it does. A file with no `title` uses it. */
export function headingOf(body: Markup, syntax: Syntax): string | undefined {
  const { text, format } = publishedPart(body, syntax);
  const line = format === "markdown" ? /^\s*# +([^\n]{1,500})/.exec(text)?.[1] : undefined;
  if (line === undefined) return undefined;
  const heading = withoutExtensions(line.replace(/ #+\s*$|\[\^[^\]\s]+\]/g, "").trim(), syntax).trim();
  if (!/[*`_[<&\\]|==/.test(heading)) return heading || undefined;
  const { micromark }: typeof import("micromark") = requireNow("micromark");
  // Angle brackets count as HTML only if they look like it, so that `Vec<T>` keeps its `<T>`.
  const allowDangerousHtml = /<\/|<(img|w?br|!--)/i.test(heading);
  const definitions = text.includes("]:") ? (text.match(/^\[[^\]^\n]+\]: *\S+/gm) ?? []) : [];
  const html = micromark([`# ${heading}`, ...definitions].join("\n"), { allowDangerousHtml });
  return textOf(syntax.obsidian ? withHighlights(html) : html) || undefined;
}
