// Page builders and plugins' blocks store visible content among their settings, with no schema. This file
// guesses from names and values which settings are content: `title` is a heading, and `font_size` is not
// content.

import { isRecord } from "../../support/collections.js";
import { escapeHtml } from "../../support/html/escape.js";

export interface SettingsContext {
  /** Looks up an attachment's URL by its id. */
  attachment(id: string): string | undefined;
}

/**
 * One value in the settings. `path` is its keys as words, such as `cards 0 button url`, and `name` is the
 * path without trailing indexes.
 */
interface Setting {
  readonly path: string;
  readonly name: string;
  readonly value: string;
}

const MAX_DEPTH = 12;
/** Blocks and widgets whose settings are not content, such as forms, search boxes and post queries. */
export const NO_CONTENT =
  /(^|[/_-])(forms?|field|search|query|subscribe|subscriptions|login|cart|checkout|filter)($|[/_-])|^woocommerce\/|forms\//;
/** Names of settings that are styling or configuration, not content. */
const NOT_CONTENT =
  /(^| )(css|style|styles|class|classname|classes|colou?r|font|fonts|typography|size|width|height|align|alignment|animation|margin|padding|border|shadow|icon|tag|level|layout|orientation|target|rel|mode|variant|theme|admin|anchor|placeholder|decoration|advanced|version|preset|uid|uuid|unique|metadata|query|order|orderby|filter|transform|spacing|gradient|overlay|hover|tablet|phone|mobile|source|format|type|alt|aria|shortcode|recipient|email|key|token|secret|password|message|success|error)( |$)/;
const BACKGROUND = /(^| )(background|bg)( |$)/;
const HEADING = /(^| )(title|heading|headline|header|h[1-4]|question)( text)?$/;
const TEXT =
  /(^| )(text|content|contents|body|editor|html|description|desc|lead|intro|subtitle|subheading|subhead|tagline|caption|quote|words|answer|summary|excerpt|copy|citation|author|name|label|price|sum|number|percent|job|company|position|currency|per|period|counter)( |$)/;
const MEDIA = /(^| )(image|images|img|photo|picture|portrait|logo|media|gallery|thumbnail|src)( |$)/;
const LINK = /(^| )(url|link|href)( |$)/;
const BUTTON = /(^| )(button|btn|cta|link)( |$)/;
const IMAGE_FILE = /^(https?:)?\/\S+\.(jpe?g|png|gif|webp|avif|svg)(\?\S*)?$/i;
const ADDRESS = /^(https?:\/\/|\/|mailto:|tel:|#\w)\S*$/;
const PLAYER = /^https?:\/\/([\w-]+\.)?(youtube\.com|youtu\.be|vimeo\.com)\/\S+$|\.(mp4|webm)$/;

const keyToWords = (key: string): string =>
  key
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .replace(/[_-]+/g, " ")
    .trim()
    .toLowerCase();

function* settingsIn(value: unknown, path = "", depth = 0): Generator<Setting> {
  if (typeof value === "string" || typeof value === "number") {
    // Drop list indexes from the end of the name, and the `innerContent.desktop.value` that Divi 5 wraps
    // values in.
    const name = path.replace(/( (inner content|desktop|value|\d+))+$/, "").trim();
    if (String(value).trim()) yield { path, name, value: String(value).trim() };
  } else if ((isRecord(value) || Array.isArray(value)) && depth < MAX_DEPTH) {
    for (const [key, inner] of Object.entries(value))
      if (!key.startsWith("_")) yield* settingsIn(inner, `${path} ${keyToWords(key)}`, depth + 1);
  }
}

function isProse(value: string): boolean {
  const isCode = /^[{[.#]|[{};]\s*$|^[\w-]+:\S|\|/.test(value) && !value.includes("<");
  return !isCode && /\p{Lu}[^\n]* \S|\S+( \S+){3}|[^\p{ASCII}]{3}/u.test(value);
}

function isText({ name, value }: Setting): boolean {
  if (
    NOT_CONTENT.test(name) ||
    BACKGROUND.test(name) ||
    ADDRESS.test(value) ||
    /^(on|off|yes|no|true|false|none|default|auto|left|right|top|bottom|center|middle|@ET-DC@.*)$/.test(value)
  )
    return false;
  return HEADING.test(name) || TEXT.test(name) || isProse(value);
}

/**
 * Wraps a text in `<p>` unless it starts with a block. Not escaped, since page builders store text as HTML.
 */
function paragraph(html: string): string {
  return /^<(p|h\d|ul|ol|div|blockquote|table|figure)\b/.test(html) ? html : `<p>${html}</p>`;
}

function imagesOf({ name, value }: Setting, context: SettingsContext): string[] {
  if (
    BACKGROUND.test(name) ||
    (NOT_CONTENT.test(name) && !/(^| )src$/.test(name)) ||
    (LINK.test(name) && BUTTON.test(name))
  )
    return [];
  if (IMAGE_FILE.test(value)) return [value];
  const ids = MEDIA.test(name) && /^\d+(, ?\d+)*$/.test(value) ? value.split(",") : [];
  return ids.flatMap((id) => context.attachment(id) ?? []).filter((url) => IMAGE_FILE.test(url));
}

/** A key that is equal for settings that describe one thing, such as `button text` and `button url`. */
const groupKey = ({ path }: Setting): string =>
  path.replace(/ (button|btn|cta|link|url|href|text|title|label)\b/g, "");

/**
 * Extracts the headings, texts, images and links from settings, as HTML blocks in their original order.
 * `kind` is the name of the block or the shortcode.
 */
export function htmlOfSettings(kind: string, settings: unknown, context: SettingsContext): string[] {
  const own = keyToWords(kind.replace("/", " "));
  const all = [...settingsIn(settings)];
  const isButton = /button|btn|(^| )link( |$)/.test(own);
  const links = all.filter(
    ({ name, value }) => LINK.test(name) && ADDRESS.test(value) && !IMAGE_FILE.test(value),
  );
  const alt = escapeHtml(all.find(({ name }) => /(^| )alt( text)?$/.test(name))?.value ?? "");
  const blocks = all.flatMap((setting): string[] => {
    const { name, value } = setting;
    const images = imagesOf(setting, context);
    if (images.length > 0) return images.map((url) => `<p><img src="${escapeHtml(url)}" alt="${alt}"></p>`);
    if (PLAYER.test(value) && /video|player|embed|youtube|vimeo/.test(`${own} ${name}`))
      return [
        /\.(mp4|webm)$/.test(value) ? `<p>[video src="${value}"]</p>` : `<p>[embed]${value}[/embed]</p>`,
      ];
    if (/^https?:\S+\.(mp3|m4a|ogg|wav)$/.test(value)) return [`<p>[audio src="${value}"]</p>`];
    if (!isText(setting)) return [];
    const link =
      (isButton || BUTTON.test(name)) &&
      links.find((each) => isButton || groupKey(each) === groupKey(setting));
    if (link) return [`<p><a href="${escapeHtml(link.value)}">${value}</a></p>`];
    const isHeading =
      !isButton &&
      !BUTTON.test(name) &&
      !value.startsWith("<") &&
      (HEADING.test(name) || (/head|title/.test(own) && name === "text"));
    // If a box has a link but no button, its heading becomes the link.
    const target = links.find(
      (each) => !BUTTON.test(each.name.replace(/(^| )link/, "")) && groupKey(each) === groupKey(setting),
    );
    const heading = target ? `<a href="${escapeHtml(target.value)}">${value}</a>` : value;
    return [isHeading ? `<h2>${heading}</h2>` : paragraph(value)];
  });
  // Drop adjacent duplicates: settings often name an image twice, by id and by URL.
  return blocks.filter((block, index) => block !== blocks[index - 1]);
}
