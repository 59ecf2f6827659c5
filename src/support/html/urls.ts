import { isExternal } from "../urls.js";
import { rewriteCssUrls } from "./css.js";
import { Edits } from "./edits.js";
import type { Attributes } from "./escape.js";
import type { Tag } from "./tag.js";
import { TAGS_WITH_ATTRIBUTES } from "./tag-finder.js";

/**
 * How an element uses a URL.
 * - `link`: an ordinary link or embedded file, as in `href` and `src`.
 * - `reference`: any other mention of a page or file, as in CSS or `cite`.
 * - `handler`: a URL that receives data, such as a POST form's `action`. It may be a program on the host.
 */
export type UrlRole = "link" | "reference" | "handler";

/** A callback that returns the replacement for a URL, or undefined to remove the URL. */
export type RewriteUrl = (url: string, role: UrlRole) => string | undefined;

type UrlAttributes = Readonly<Record<string, UrlRole>>;

const CITE: UrlAttributes = { cite: "reference" };
const BACKGROUND: UrlAttributes = { background: "reference" };
const SVG_REFERENCE: UrlAttributes = { href: "reference", "xlink:href": "reference" };

/** For each element, the attributes that hold a URL, and the role of each. */
const URL_ATTRIBUTES_BY_TAG = new Map<string, UrlAttributes>(
  Object.entries<UrlAttributes>({
    a: { href: "link", "xlink:href": "reference", ping: "handler" },
    area: { href: "link", ping: "handler" },
    link: { href: "link", imagesrcset: "reference" },
    img: { src: "link", srcset: "link", longdesc: "reference" },
    source: { src: "link", srcset: "link" },
    video: { src: "link", poster: "link" },
    audio: { src: "link" },
    track: { src: "link" },
    iframe: { src: "link", srcdoc: "reference" },
    script: { src: "link", ...SVG_REFERENCE },
    embed: { src: "link" },
    object: { data: "link" },
    form: { action: "reference" },
    button: { formaction: "handler" },
    input: { src: "reference", formaction: "handler" },
    meta: { content: "reference" },
    ...Object.fromEntries(["blockquote", "q", "del", "ins"].map((name) => [name, CITE])),
    ...Object.fromEntries(
      ["body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"].map((name) => [name, BACKGROUND]),
    ),
    ...Object.fromEntries(["image", "use", "feimage", "textpath"].map((name) => [name, SVG_REFERENCE])),
  }),
);

const CSS_ATTRIBUTES = new Set(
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
  // `cite` should hold a URL, but authors often put a person's name in it. Leave a name alone.
  if (key === "cite" && !/^\S*(\/|\.(html?|md|pdf|txt)\b)\S*$/i.test(value)) return value;
  if (key !== "content") return rewrite(value);
  if (attributes["http-equiv"]?.toLowerCase() !== "refresh") return value;
  return value.replace(REFRESH, (_, start: string, url: string) => start + (rewrite(url) ?? ""));
}

/** Passes each URL in an element's attributes through `rewrite`, in place. Returns true if any changed. */
export function rewriteUrls(name: string, attributes: Attributes, rewrite: RewriteUrl): boolean {
  let changed = false;
  function set(key: string, value: string | undefined): void {
    changed ||= value !== attributes[key];
    if (value === undefined) delete attributes[key];
    else attributes[key] = value;
  }
  const roles = URL_ATTRIBUTES_BY_TAG.get(name);
  for (const key in roles) {
    // In SVG, `href="#a"` names a shape in the same drawing, whichever page shows it, so it must not be rewritten.
    if (attributes[key] === undefined || (roles === SVG_REFERENCE && attributes[key].startsWith("#")))
      continue;
    const isPosted = key === "action" && attributes.method?.toLowerCase() === "post";
    const role = isPosted ? "handler" : (roles[key] as UrlRole);
    set(
      key,
      rewriteValue(key, attributes, (url) => rewrite(url, role)),
    );
  }
  for (const key in attributes) {
    if (CSS_ATTRIBUTES.has(key))
      set(
        key,
        rewriteCssUrls(attributes[key] as string, (url) => rewrite(url, "reference")),
      );
  }
  return changed;
}

/** Rewrites the URLs in one tag of `html`, including a `<style>` element's CSS, and adds the changes to `edits`. */
export function rewriteTagUrls(tag: Tag, html: string, rewrite: RewriteUrl, edits: Edits): void {
  if (rewriteUrls(tag.name, tag.attributes, rewrite)) edits.replace(tag.opening, tag.rewritten());
  if (tag.name !== "style" || !tag.rawText) return;
  const css = html.slice(tag.rawText.start, tag.rawText.end);
  edits.replace(
    tag.rawText,
    rewriteCssUrls(css, (url) => rewrite(url, "reference")),
  );
}

export function rewriteAllUrls(html: string, rewrite: RewriteUrl): string {
  const edits = new Edits();
  TAGS_WITH_ATTRIBUTES.each(html, (tag) => rewriteTagUrls(tag, html, rewrite, edits));
  return edits.applyTo(html);
}

/** Makes every URL in a body absolute, for feeds and other places outside the site where relative links break. */
export function withAbsoluteUrls(html: string, permalink: string | undefined): string {
  if (!permalink) return html;
  return rewriteAllUrls(html, (url) => {
    const staysAsItIs = (isExternal(url) && !url.startsWith("//")) || !URL.canParse(url, permalink);
    return staysAsItIs ? url : new URL(url, permalink).href;
  });
}
