import { isExternal } from "../urls.js";
import { rewriteCssUrls } from "./css.js";
import { Edits } from "./edits.js";
import type { Attributes } from "./escape.js";
import type { Tag } from "./tag.js";
import { TAGS_WITH_ATTRIBUTES } from "./tag-finder.js";

/**
 * A `link` is where authors expect a link, as in `href` and `src`. An `aside` is any other mention of a page or file, as
 * in CSS. A `handler` takes data, so it may be a program on the host.
 */
export type UrlRole = "link" | "aside" | "handler";

/** Gives the URL to put in place of one. Undefined drops it. */
export type RewriteUrl = (url: string, role: UrlRole) => string | undefined;

type Places = Readonly<Record<string, UrlRole>>;

const CITE: Places = { cite: "aside" };
const BACKGROUND: Places = { background: "aside" };
const SVG_REFERENCE: Places = { href: "aside", "xlink:href": "aside" };

/** The attributes in which an element names another resource. */
const PLACES = new Map<string, Places>(
  Object.entries<Places>({
    a: { href: "link", "xlink:href": "aside", ping: "handler" },
    area: { href: "link", ping: "handler" },
    link: { href: "link", imagesrcset: "aside" },
    img: { src: "link", srcset: "link", longdesc: "aside" },
    source: { src: "link", srcset: "link" },
    video: { src: "link", poster: "link" },
    audio: { src: "link" },
    track: { src: "link" },
    iframe: { src: "link", srcdoc: "aside" },
    script: { src: "link", ...SVG_REFERENCE },
    embed: { src: "link" },
    object: { data: "link" },
    form: { action: "aside" },
    button: { formaction: "handler" },
    input: { src: "aside", formaction: "handler" },
    meta: { content: "aside" },
    ...Object.fromEntries(["blockquote", "q", "del", "ins"].map((name) => [name, CITE])),
    ...Object.fromEntries(
      ["body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"].map((name) => [name, BACKGROUND]),
    ),
    ...Object.fromEntries(["image", "use", "feimage", "textpath"].map((name) => [name, SVG_REFERENCE])),
  }),
);

const HOLD_CSS = new Set(
  "style fill stroke mask clip-path filter marker-start marker-mid marker-end".split(" "),
);
const SRCSET_CANDIDATE = /([^\s,](?:\S*[^\s,])?)([^,]*)/g;
const REFRESH = /^(\s*[\d.]+\s*[;,]\s*(?:url\s*=\s*)?["']?)([^"']+)/i;

function rewriteValue(
  key: string,
  attributes: Attributes,
  rewrite: (url: string) => string | undefined,
): string | undefined {
  const value = attributes[key] as string;
  if (key.endsWith("srcset"))
    return value.replace(SRCSET_CANDIDATE, (_, url: string, size: string) => (rewrite(url) ?? "") + size);
  if (key === "ping") return value.replace(/\S+/g, (url) => rewrite(url) ?? "");
  if (key === "srcdoc") return rewriteAllUrls(value, (url) => (url.startsWith("#") ? url : rewrite(url)));
  // Authors often write a name there.
  if (key === "cite" && !/^\S*(\/|\.(html?|md|pdf|txt)\b)\S*$/i.test(value)) return value;
  if (key !== "content") return rewrite(value);
  if (attributes["http-equiv"]?.toLowerCase() !== "refresh") return value;
  return value.replace(REFRESH, (_, start: string, url: string) => start + (rewrite(url) ?? ""));
}

/** Passes each URL in an element's attributes through `rewrite`. True if any changed. */
export function rewriteUrls(name: string, attributes: Attributes, rewrite: RewriteUrl): boolean {
  let changed = false;
  function set(key: string, value: string | undefined): void {
    changed ||= value !== attributes[key];
    if (value === undefined) delete attributes[key];
    else attributes[key] = value;
  }
  const places = PLACES.get(name);
  for (const key in places) {
    // In SVG, a fragment names a shape of the same drawing wherever that is shown.
    if (attributes[key] === undefined || (places === SVG_REFERENCE && attributes[key].startsWith("#")))
      continue;
    const isPosted = key === "action" && attributes.method?.toLowerCase() === "post";
    const role = isPosted ? "handler" : (places[key] as UrlRole);
    set(
      key,
      rewriteValue(key, attributes, (url) => rewrite(url, role)),
    );
  }
  for (const key in attributes) {
    if (HOLD_CSS.has(key))
      set(
        key,
        rewriteCssUrls(attributes[key] as string, (url) => rewrite(url, "aside")),
      );
  }
  return changed;
}

/** Adds the edits that `rewrite` makes to one tag of `html`, and to a `<style>`'s text. */
export function rewriteTagUrls(tag: Tag, html: string, rewrite: RewriteUrl, edits: Edits): void {
  if (rewriteUrls(tag.name, tag.attributes, rewrite)) edits.replace(tag.opening, tag.rewritten());
  if (tag.name !== "style" || !tag.rawText) return;
  const css = html.slice(tag.rawText.start, tag.rawText.end);
  edits.replace(
    tag.rawText,
    rewriteCssUrls(css, (url) => rewrite(url, "aside")),
  );
}

export function rewriteAllUrls(html: string, rewrite: RewriteUrl): string {
  const edits = new Edits();
  TAGS_WITH_ATTRIBUTES.each(html, (tag) => rewriteTagUrls(tag, html, rewrite, edits));
  return edits.applyTo(html);
}

/** A body for readers outside the site, where relative links would lead nowhere. */
export function withAbsoluteUrls(html: string, permalink: string | undefined): string {
  if (!permalink) return html;
  return rewriteAllUrls(html, (url) => {
    const staysAsItIs = (isExternal(url) && !url.startsWith("//")) || !URL.canParse(url, permalink);
    return staysAsItIs ? url : new URL(url, permalink).href;
  });
}
