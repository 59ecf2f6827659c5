import { DomUtils, parseDocument } from "htmlparser2";
import { lazy } from "../../support/collections.js";
import { decodeText } from "../../support/html/escape.js";
import type { OldSite } from "../old-site.js";
import { applyElementorScripts } from "../plugins/elementor/live.js";
import type { Reply } from "./client.js";

type Document = ReturnType<typeof parseDocument>;
type Element = ReturnType<typeof DomUtils.findAll>[number];

/** The class names that themes and page builders give to the element that holds a post's body. */
const CONTENT =
  /(^|\s)(entry-content|wp-block-post-content|post-content|page-content|the-content|post_content|elementor|fl-builder-content)(\s|$)/;
/** The class names of what plugins add to every body (share buttons), and of parts that need a server. */
const CLUTTER =
  /(^|\s)(sharedaddy|jp-relatedposts|addtoany_\w+|yarpp[\w-]*|crp_related|page-links|wp-block-(latest-posts|latest-comments|query|search)|post-nav-links|screen-reader-text)(\s|$)/;
const NEVER_TEXT = /^(head|script|style|noscript|template)$/;
const WRAPPER = /^(div|section|article|main|font|button)$/;
const WITHIN_TEXT =
  /^(p|h\d|li|[ou]l|blockquote|pre|figure|figcaption|t[dhr]|tbody|table|a|b|i|em|strong|span|code)$/;

/**
 * Reduces a text to lower-case letters and digits, so that the export can be compared with the live page.
 * WordPress and its plugins change punctuation, smileys and e-mail addresses when they render a post.
 */
export function normalizeText(text: string): string {
  return text
    .replace(/\S+@\S+|(?<!\S)([:;]-?[a-z?|()]|:[a-z]+:|8-?[O)])(?!\S)/gi, "")
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll("×", "x")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Splits a body at tags, shortcodes, URLs and line breaks, and reduces each run of text with `normalizeText`. */
export function textRuns(html: string): string[] {
  return html
    .split(
      /<(script|style|iframe|noscript|video|audio|object|svg)\b[\s\S]*?<\/\1>|<!--[\s\S]*?-->|<\/?[a-z][^<>]*>|\[[^[\]]*\]|https?:\/\/[^\s<[]+|\S+@[^\s<]+|\n/gi,
    )
    .filter((_, index) => index % 2 === 0)
    .map((run) => normalizeText(decodeText(run)))
    .filter((letters) => letters.length >= 3);
}

/**
 * For each URL in some HTML, the part that stays the same when WordPress turns the URL into an embed, a
 * thumbnail or a CDN link. For example, `https://example.com/uploads/boat-300x200.jpg` gives `boat`.
 */
export function urlFingerprints(html: string): string[] {
  const urls = html.replace(
    /<!--[\s\S]*?-->|<(script|style|svg)\b[\s\S]*?<\/\1>|\[(?!video|audio|embed)\w[^[\]]*=[^[\]]*\]/g,
    " ",
  );
  return [...urls.matchAll(/(?:https?:)?\/\/[\w.-]+[^\s"'<>[\]]*|(?<=(?:href|src)=["'])\/[^"']+/g)].flatMap(
    ([url]) => {
      const [, host = "", rest = ""] =
        /^(?:(?:https?:)?\/\/([^/]*))?(.*)/.exec(
          url.replace(/#.*|(-\d+x\d+|-scaled)?\.\w{2,5}(\?.*)?$(?<=\/\/.*\/.*)/, ""),
        ) ?? [];
      const longest = rest
        .split(/[^\w-]+/)
        .reduce((best, part) => (part.length >= best.length ? part : best));
      const last = /([\w-]{4,})\/?$/.exec(rest)?.[1];
      return (rest.includes("?") ? longest : last) || host || [];
    },
  );
}

/** Strips the layout, scripts, forms and plugins' additions from HTML that was taken from the live site. */
export function withoutClutter(html: string): string {
  const document = parseDocument(html);
  applyElementorScripts(document);
  const isClutter = ({ name, attribs }: Element): boolean =>
    NEVER_TEXT.test(name) || /^(form|svg)$/.test(name) || CLUTTER.test(attribs.class ?? "");
  for (const element of DomUtils.findAll(isClutter, document)) DomUtils.removeElement(element);
  for (const { attribs, name } of DomUtils.findAll(() => true, document)) {
    // Lazy-loading plugins keep the real URL in a data attribute, for a script to swap in.
    const lazySource = attribs["data-src"] ?? attribs["data-lazy-src"] ?? attribs["data-lazy-load"];
    if (lazySource && /^(img|iframe|video)$/.test(name)) attribs.src = lazySource;
    for (const key of Object.keys(attribs))
      if (!/^(id|href|src|alt|title|colspan|rowspan|start|controls|poster|open)$/.test(key))
        delete attribs[key];
  }
  const written = DomUtils.getInnerHTML(document, { encodeEntities: "utf8" });
  const flat = written.replace(/<\/?(\w+)\b[^<>]*>/g, (tag, name: string) =>
    WRAPPER.test(name) ? "\n\n" : tag,
  );
  return flat.trim();
}

/** One fetched and parsed page of the live site. */
export class Page {
  readonly #document: Document;
  /** The classes of `<body>`, such as `postid-7`. Empty if the theme does not call `body_class()`. */
  readonly classes: readonly string[];
  /** The page's visible text, reduced with `normalizeText`. */
  readonly letters = lazy(() => normalizeText(DomUtils.textContent(this.#text())));
  /** The paths on this site that the page links to. */
  readonly links = lazy(
    () => new Set(this.#all("a").flatMap(({ attribs }) => this.site.pageOf(attribs.href ?? "") ?? [])),
  );
  readonly #text = lazy(() => {
    const document = parseDocument(this.reply.text);
    for (const element of DomUtils.findAll(({ name }) => NEVER_TEXT.test(name), document))
      DomUtils.removeElement(element);
    return document;
  });

  constructor(
    readonly reply: Reply,
    private readonly site: OldSite,
  ) {
    this.#document = parseDocument(reply.text);
    this.classes = this.#all("body")[0]?.attribs.class?.split(/\s+/).filter(Boolean) ?? [];
  }

  get path(): string | undefined {
    return this.site.pageOf(this.reply.url);
  }

  /**
   * The id of the post that this page shows: from a `<body>` class, or else from the shortlink or the API
   * link, which WordPress sends with any theme.
   */
  get postId(): string | undefined {
    const inClass = this.classes.map((name) => /^(?:postid|page-id)-(\d+)$/.exec(name)?.[1]).find(Boolean);
    const inLinks = [...this.related("shortlink"), ...this.related("alternate")].map((url) =>
      /\?p=(\d+)$|\/wp\/v2\/(?!users|categories|tags)[\w-]+\/(\d+)$/.exec(url)?.slice(1).find(Boolean),
    );
    return this.classes.includes("archive") ? undefined : (inClass ?? inLinks.find(Boolean));
  }

  /** The URLs with the given `rel`, from the `Link` header and from `<link>` elements. */
  related(rel: string): string[] {
    const header = [...(this.reply.headers.get("link") ?? "").matchAll(/<([^>]*)>; *rel="?([^";,]+)/g)];
    const inHead = this.#all("link").filter(({ attribs }) => attribs.rel === rel);
    return [
      ...header.flatMap(([, url = "", own]) => (own === rel ? url : [])),
      ...inHead.map(({ attribs }) => attribs.href ?? ""),
    ];
  }

  /** Counts the posts of one type that the page lists. Gives 0 if the theme does not call `post_class()`. */
  countListed(type: string): number {
    const ids = DomUtils.findAll(
      ({ attribs }) => ` ${attribs.class} `.includes(` type-${type} `),
      this.#document,
    );
    return new Set(ids.map(({ attribs }) => /\bpost-\d+/.exec(attribs.class ?? "")?.[0])).size;
  }

  /**
   * The HTML of the post's body, or undefined if we cannot separate it from the rest of the page. The element
   * must contain all of `runs`, which are texts from the exported body.
   */
  content(runs: readonly string[]): string | undefined {
    const holdsAll = (element: Element): boolean => {
      const letters = normalizeText(DomUtils.textContent(element));
      return runs.every((run) => letters.includes(run));
    };
    const named = DomUtils.findAll(({ attribs }) => CONTENT.test(attribs.class ?? ""), this.#text()).filter(
      holdsAll,
    );
    const innermost = (elements: Element[]): Element | undefined =>
      runs.length > 0 ? elements.at(-1) : elements[0];
    const isBare = (element: Element): boolean =>
      !DomUtils.existsOne(({ name }) => /^(h1|nav|header|footer)$/.test(name), element.children);
    const unnamed = (): Element[] =>
      runs.length > 0
        ? DomUtils.findAll((element) => !WITHIN_TEXT.test(element.name) && holdsAll(element), this.#text())
            .slice(-1)
            .filter(isBare)
        : [];
    const found = innermost(named) ?? unnamed()[0];
    return found && DomUtils.getInnerHTML(found, { encodeEntities: "utf8" });
  }

  #all(name: string): Element[] {
    return DomUtils.getElementsByTagName(name, this.#document);
  }
}
