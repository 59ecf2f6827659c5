// Page builders such as WPBakery and Divi store a layout as nested shortcodes that only the builder can
// render. This file replaces the layout with the plain HTML of its content.

import { parseAttributes } from "../../render/markdown/marks.js";
import { escapeHtml } from "../../support/html/escape.js";
import { decodePath } from "../../support/urls.js";
import { htmlOfSettings, type SettingsContext } from "./settings.js";

export interface BuilderContext extends SettingsContext {
  /** Called for a part that WordPress renders on each request, such as a form, which cannot be imported. */
  onDynamic(name: string): void;
}

interface Tag {
  readonly name: string;
  readonly attributes: Record<string, string>;
  readonly children: (Tag | string)[];
}

/** Detects a body made with WPBakery, Divi, Avada, Enfold, Flatsome or Cornerstone. */
const BUILDER =
  /\[(vc_(row|section|column)|et_pb_|fusion_builder_|av_(section|textblock|one_)|ux_|cs_(content|section))/;
const TAG =
  /<(pre|code)\b[\s\S]*?<\/\1>|\[(\/?)([a-z][\w-]*)((?:\s(?:"[^"]*"|'[^'\]]*'|[^[\]"])*?)?)(\/?)\]/gi;
/** WordPress's built-in shortcodes and the code shortcodes. These are left for `shortcodes.ts` to convert. */
const CORE = /^(wp_caption|caption|gallery|playlist|audio|video|embed|youtube|vimeo|sourcecode|code)$/;
const LAYOUT =
  /(^|_)(rows?|columns?|col|section|container|inner|content)$|(^|_)(one|two|three|four)_|space|gap/;
const DYNAMIC =
  /[_-](form|field|login|signup|search|blog|(basic|masonry)_grid|posts|portfolio|sidebar|widget|menu|g?maps?|shop|comments)($|[_-]\d)|rev_slider/;
const BUILDER_PREFIX = /^(vc|et_pb|fusion|av|ux|cs|x)_/;
const INLINE = /dropcap|highlight|tooltip/;
const MAX_DEPTH = 50;

/** Decodes the escapes that builders use for quotes and brackets in attributes, such as Divi's `%22`. */
function unescaped(value: string): string {
  const escapes = {
    "%22": '"',
    "%91": "&#91;",
    "%93": "&#93;",
    "%92": "\\",
    "``": '"',
    "`{`": "&#91;",
    "`}`": "&#93;",
  };
  return value.replace(/%22|%9[123]|``|`[{}]`/g, (code) => escapes[code as keyof typeof escapes]);
}

/**
 * Parses a shortcode's attributes, and unpacks links: WPBakery's `url:…|title:…` and Enfold's `manually,…`.
 */
function parseBuilderAttributes(written: string): Record<string, string> {
  const pairs = Object.entries(parseAttributes(written)).filter(([name]) => !/^\d+$/.test(name));
  return Object.fromEntries(
    pairs.map(([name, value]) => {
      const url = /^url:([^|]*)/.exec(value)?.[1];
      return [
        name,
        url === undefined
          ? unescaped(value).replace(/^manually,/, "")
          : decodePath(url.replace(/%2F/gi, "/")),
      ];
    }),
  );
}

function parseShortcodes(body: string): Tag {
  const open: Tag[] = [{ name: "", attributes: {}, children: [] }];
  let end = 0;
  for (const { 0: whole, 2: closing, 3: name, 4: written = "", 5: isEmpty, index } of body.matchAll(TAG)) {
    const isClosed = name !== undefined && body.includes(`[/${name}]`, index);
    // Bracketed prose, such as [sic], is not a shortcode and stays in the text.
    if (!name || CORE.test(name) || !(isClosed || BUILDER_PREFIX.test(name) || written.includes("=")))
      continue;
    (open.at(-1) as Tag).children.push(body.slice(end, index));
    end = index + whole.length;
    if (closing) {
      const at = open.findLastIndex((tag) => tag.name === name);
      if (at > 0) open.length = at;
      continue;
    }
    const tag = { name, attributes: parseBuilderAttributes(written), children: [] };
    (open.at(-1) as Tag).children.push(tag);
    if (isClosed && !isEmpty && open.length < MAX_DEPTH) open.push(tag);
  }
  (open.at(-1) as Tag).children.push(body.slice(end));
  return open[0] as Tag;
}

/** Whether the builder hid this element from everyone, or showed it only under some condition. */
function isSwitchedOff({
  disabled,
  disabled_on,
  disable_element,
  display_conditions,
  status,
}: Tag["attributes"]): boolean {
  // "W10=" is `[]` in Base64, which is how Divi stores "no conditions".
  const isConditional = Boolean(display_conditions) && display_conditions !== "W10=";
  return (
    disabled === "on" ||
    disabled_on === "on|on|on" ||
    disable_element === "yes" ||
    status === "draft" ||
    isConditional
  );
}

function playerUrl(name: string, id: string): string {
  return id.includes("/") ? id : `https://${name.endsWith("vimeo") ? "vimeo.com" : "youtu.be"}/${id}`;
}

function toHtml(tag: Tag, context: BuilderContext): string {
  const { name, attributes } = tag;
  if (isSwitchedOff(attributes)) return "";
  const inner = tag.children
    .map((child) => (typeof child === "string" ? child : toHtml(child, context)))
    .join("")
    .trim();
  const blocks = (parts: readonly string[]): string => `\n\n${parts.filter(Boolean).join("\n\n")}\n\n`;
  if (INLINE.test(name)) return inner;
  if (name === "vc_raw_js") return "";
  if (/^fusion_(youtube|vimeo)$/.test(name))
    return blocks([`[embed]${playerUrl(name, attributes.id ?? "")}[/embed]`]);
  if (name === "vc_raw_html" || name === "fusion_code")
    return blocks([decodePath(Buffer.from(inner, "base64").toString().replace(/%2F/gi, "/"))]);
  if (LAYOUT.test(name) && !/toggle|tab|tta|accordion/.test(name)) return blocks([inner]);
  if (/(^|_)(separator|divider|hr)$/.test(name) && !attributes.title) return blocks(["<hr>"]);
  if (DYNAMIC.test(name) && inner === "") {
    context.onDynamic(name);
    return "";
  }
  const link = attributes.link ?? attributes.url ?? attributes.href;
  const isPlainText = inner !== "" && !/<(p|h\d|div|ul|ol)\b|\n\n/.test(inner);
  if (isPlainText && link && /button|btn/.test(name))
    return blocks([`<a href="${escapeHtml(link)}">${inner}</a>`]);
  if (isPlainText && /(heading|title|headline)$/.test(name) && !attributes.heading)
    return blocks([`<h2>${inner}</h2>`]);
  if (/image/.test(name) && /^https?:\S+$/.test(inner))
    return blocks([`<img src="${escapeHtml(inner)}" alt="">`]);
  // For an image element, the title is not a heading, and `id` is the attachment's id.
  const { title, title_text, id, ...ofImage } = attributes;
  const settings = /(image|img)$/.test(name)
    ? { image: id, ...ofImage }
    : { ...attributes, images: /media_grid/.test(name) ? attributes.include : attributes.images };
  const parts = htmlOfSettings(name, settings, context);
  if (parts.length === 0 && inner === "" && tag.children.length === 0) context.onDynamic(name);
  // An inline shortcode that only styled its words: keep the words in their sentence.
  if (parts.length === 0 && isPlainText && !BUILDER_PREFIX.test(name)) return inner;
  const isButton = (part: string): boolean => part.startsWith("<p><a ");
  return blocks([...parts.filter((part) => !isButton(part)), inner, ...parts.filter(isButton)]);
}

/** Converts a page builder's body to plain HTML. Undefined if the body was not made with a builder. */
export function withoutBuilder(body: string, context: BuilderContext): string | undefined {
  if (!BUILDER.test(body)) return undefined;
  // Divi replaces line breaks in code with a placeholder comment, and wraps the whole page in one block.
  const plain = body
    .replaceAll("<!-- [et_pb_line_break_holder] -->", "\n")
    .replace(/<!-- \/?wp:divi\/placeholder -->/g, "");
  const parts = parseShortcodes(plain).children.map((child) =>
    typeof child === "string" ? child : toHtml(child, context),
  );
  return parts
    .join("")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
