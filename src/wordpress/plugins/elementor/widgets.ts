// Plain HTML for Elementor's own widgets. Elementor does not save a setting that has its default value.

import { isRecord, toList, valueAt } from "../../../support/collections.js";
import { escapeHtml } from "../../../support/html/escape.js";

export type Settings = Readonly<Record<string, unknown>>;

export interface WidgetContext {
  /** Looks up an attachment by its id. */
  image(id: string): { readonly url: string; readonly alt: string } | undefined;
}

/** Gives a widget's blocks of HTML. `children` has the HTML of each element inside the widget. */
type Widget = (settings: Settings, context: WidgetContext, children: readonly string[]) => string[];

/** A setting as text. Elementor stores texts as HTML, so the result needs no escaping in an element. */
function text(settings: unknown, ...path: string[]): string {
  const value = valueAt(settings, path);
  return typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
}

const rows = (value: unknown): Settings[] => toList(value).filter(isRecord);
const tagged = (name: string, html: string): string => html && `<${name}>${html}</${name}>`;

function linked(html: string, { link }: Settings): string {
  const url = text(link, "url") || text(link, "destination");
  return html && url ? `<a href="${escapeHtml(url)}">${html}</a>` : html;
}

function heading(html: string, name: string): string {
  return tagged(/^h[1-6]$/.test(name) ? name : "p", html);
}

function image(setting: unknown, context: WidgetContext): string {
  const attachment = context.image(text(setting, "id"));
  const url = attachment?.url ?? text(setting, "url");
  const alt = attachment?.alt || text(setting, "alt");
  return url && `<img src="${escapeHtml(url)}" alt="${escapeHtml(alt)}">`;
}

const images = (setting: unknown, context: WidgetContext): string[] =>
  rows(setting).map((each) => tagged("p", image(each, context)));

/** The shortcode for a video widget. The live page carries the same settings, for a script to make the player from. */
export function videoShortcode(settings: Settings): string {
  const type = text(settings, "video_type") || "youtube";
  if (type !== "hosted")
    return text(settings, `${type}_url`) && `[embed]${text(settings, `${type}_url`)}[/embed]`;
  const url = text(settings, settings.insert_url ? "external_url" : "hosted_url", "url");
  return url && `[video src="${escapeHtml(url)}"]`;
}

/** The number at which a counter stops. The HTML has only the number at which its animation starts. */
export function counterNumber(number: string, separator: string): string {
  return number.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, separator));
}

const counter: Widget = (settings) => {
  const separator =
    settings.thousand_separator === "" ? "" : text(settings, "thousand_separator_char") || ",";
  const number = counterNumber(text(settings, "ending_number") || "100", separator);
  const whole = `${settings.prefix ?? ""}${number}${settings.suffix ?? ""}`.trim();
  return [tagged("p", `<strong>${whole}</strong> ${text(settings, "title")}`.trim())];
};

const box: Widget = (settings, context) => [
  tagged("p", image(settings.image, context)),
  heading(linked(text(settings, "title_text"), settings), text(settings, "title_size") || "h3"),
  text(settings, "description_text"),
];

const panels: Widget = ({ tabs }) =>
  rows(tabs).flatMap((tab) => [tagged("h3", text(tab, "tab_title")), text(tab, "tab_content")]);

const nestedPanels: Widget = ({ tabs, items }, _, children) => {
  const titles = rows(tabs ?? items).map((row) => text(row, "tab_title") || text(row, "item_title"));
  return children.flatMap((html, index) => [tagged("h3", titles[index] ?? ""), html]);
};

const map: Widget = (settings) => {
  const address = text(settings, "address");
  const query = `q=${encodeURIComponent(address)}&t=m&z=${text(settings, "zoom", "size") || 10}&output=embed&iwloc=near`;
  const source = escapeHtml(`https://maps.google.com/maps?${query}`);
  return [address && `<iframe loading="lazy" src="${source}" title="${escapeHtml(address)}"></iframe>`];
};

const picture: Widget = (settings, context) => {
  const html = image(settings.image, context);
  const shown = settings.link_to === "custom" ? linked(html, settings) : html;
  const caption = settings.caption_source === "custom" ? text(settings, "caption") : "";
  return [shown && caption ? `[caption]${shown} ${caption}[/caption]` : tagged("p", shown)];
};

const button: Widget = (settings) => [tagged("p", linked(text(settings, "text"), settings))];

const list: Widget = ({ icon_list }) => {
  const items = rows(icon_list).map((row) => tagged("li", linked(text(row, "text"), row)));
  return [tagged("ul", items.join(""))];
};

const title: Widget = (settings) => [
  heading(
    linked(text(settings, "title"), settings),
    text(settings, "header_size") || text(settings, "tag") || "h2",
  ),
];

/** By `widgetType`. The names that start with `e-` are the atomic widgets of Elementor 4. */
export const WIDGETS = new Map<string, Widget>([
  ["heading", title],
  ["text-editor", (settings) => [text(settings, "editor")]],
  ["html", (settings) => [text(settings, "html")]],
  ["shortcode", (settings) => [text(settings, "shortcode")]],
  ["image", picture],
  ["image-gallery", ({ wp_gallery }, context) => images(wp_gallery, context)],
  ["image-carousel", ({ carousel }, context) => images(carousel, context)],
  ["button", button],
  ["video", (settings) => [videoShortcode(settings)]],
  ["counter", counter],
  [
    "progress",
    (settings) => [tagged("p", `${text(settings, "title")} ${text(settings, "percent", "size") || 50}%`)],
  ],
  ["icon-box", box],
  ["image-box", box],
  ["icon-list", list],
  ["accordion", panels],
  ["toggle", panels],
  ["tabs", panels],
  ["nested-accordion", nestedPanels],
  ["nested-tabs", nestedPanels],
  ["google_maps", map],
  ["divider", () => ["<hr>"]],
  ["e-heading", title],
  ["e-paragraph", (settings) => [tagged("p", linked(text(settings, "paragraph"), settings))]],
  ["e-button", button],
  ["e-image", (settings, context) => [tagged("p", image(valueAt(settings, ["image", "src"]), context))]],
  ["e-youtube", ({ source }) => [videoShortcode({ youtube_url: source })]],
]);
