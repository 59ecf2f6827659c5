import { slug } from "github-slugger";
import { anchorOf, anchorsOf } from "../../support/html/anchors.js";
import { Edits } from "../../support/html/edits.js";
import { type Attributes, decodeText, escapeHtml, openTag } from "../../support/html/escape.js";
import type { Tag } from "../../support/html/tag.js";
import { TagFinder } from "../../support/html/tag-finder.js";
import { innerText, textOf } from "../../support/html/text.js";
import type { RewriteUrl } from "../../support/html/urls.js";
import { rewriteTagUrls, rewriteUrls } from "../../support/html/urls.js";
import { type Fences, withMarkedLines } from "./fences.js";
import { highlight } from "./highlight.js";

export interface FinishOptions {
  readonly highlight: boolean;
  readonly fences: Fences | undefined;
  /** Renders a code block whose language is `math`. Undefined unless `markdown.math` is on. */
  readonly formula: ((tex: string) => string | undefined) | undefined;
  /** Maps a URL that the author wrote to the URL to publish. Returning undefined removes the link. */
  readonly link: RewriteUrl;
  /** Maps an `<img>`'s attributes to the ones to publish. */
  image(attributes: Attributes): Attributes;
}

export interface FoundHeading {
  readonly level: number;
  readonly text: string;
  readonly id: string;
}

export interface Finished {
  readonly html: string;
  readonly headings: readonly FoundHeading[];
  readonly anchors: ReadonlySet<string>;
}

/** Skips the most common tags when they have no attributes, since there is nothing to rewrite in them. */
const FINDER = new TagFinder("p|li|ul|ol|em|strong|a|br|td|th|tr");
const HEADINGS = new Set(["h1", "h2", "h3", "h4", "h5", "h6"]);

const onOneLine = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, " ").trim();

/** Generates heading ids as GitHub does, numbering duplicates: `setup`, `setup-1`. */
class HeadingIds {
  readonly #repeats = new Map<string, number>();

  constructor(private readonly taken: Set<string>) {}

  take(text: string): string {
    const base = (/^[\w ]+$/.test(text) ? text.toLowerCase().replaceAll(" ", "-") : slug(text)) || "section";
    let repeats = this.#repeats.get(base) ?? 0;
    let id = base;
    while (this.taken.has(id)) id = `${base}-${++repeats}`;
    if (repeats > 0) this.#repeats.set(base, repeats);
    this.taken.add(id);
    return id;
  }
}

function isAlignedOnly({ align = "", style }: Attributes): boolean {
  return /^(left|center|right)$/.test(align) && !style;
}

class Finisher {
  readonly #edits = new Edits();
  readonly #anchors = new Set<string>();
  readonly #headings: { tag: Tag; inner: string }[] = [];
  #openHeading: Tag | undefined;
  #inPicture = false;

  constructor(
    private readonly html: string,
    private readonly options: FinishOptions,
  ) {}

  run(): Finished {
    const tags = FINDER.all(this.html);
    for (const [index, tag] of tags.entries()) {
      if (HEADINGS.has(tag.name)) this.#trackHeading(tag);
      if (tag.name === "picture") this.#inPicture = !tag.isClosing;
      if (tag.isClosing) continue;
      this.#rewrite(tag);
      if (tag.name === "code" && tags[index - 1]?.name === "pre")
        this.#finishCode(tags.slice(index - 1, index + 3));
    }
    const headings = this.#assignHeadingIds();
    return { html: this.#edits.applyTo(this.html), headings, anchors: this.#anchors };
  }

  #trackHeading(tag: Tag): void {
    const opening = this.#openHeading;
    if (opening) this.#headings.push({ tag: opening, inner: this.html.slice(opening.end, tag.start) });
    this.#openHeading = tag.isClosing ? undefined : tag;
  }

  #rewrite(tag: Tag): void {
    const { name, attributes } = tag;
    const anchor = anchorOf(tag);
    if (anchor) this.#anchors.add(anchor);
    const { link, image } = this.options;
    if (name === "img" && !this.#inPicture && attributes.srcset === undefined) {
      // Leave `src` alone here, because the `image` callback resolves it.
      rewriteUrls(name, attributes, (url, role) => (role === "link" ? url : link(url, role)));
      this.#edits.replace(tag, openTag(name, image(attributes)));
    } else if ((name === "th" || name === "td") && isAlignedOnly(attributes)) {
      // The two engines write cell alignment differently, so normalise `align` to `style`.
      const { align, ...others } = attributes;
      rewriteUrls(name, others, link);
      this.#edits.replace(tag, openTag(name, { ...others, style: `text-align: ${align}` }));
    } else if (HEADINGS.has(name) && !attributes.id) {
      // The tag is rewritten later, in `#assignHeadingIds`.
      rewriteUrls(name, attributes, link);
    } else {
      rewriteTagUrls(tag, this.html, link, this.#edits);
    }
  }

  #finishCode([pre, opening, closing, preEnd]: readonly Tag[]): void {
    // Skip a block that has tags inside it: it is already highlighted.
    if (!pre || !opening || closing?.name !== "code" || !closing.isClosing) return;
    const inner = { start: opening.end, end: closing.start };
    const html = this.html.slice(inner.start, inner.end);
    if (html.includes("<")) return;
    const code = decodeText(html);
    const fence = this.options.fences?.take(code);
    const written = /(?:^|\s)language-(\S+)/.exec(opening.attributes.class ?? "")?.[1];
    // The engines take the first word after the fence as the language, even if it is `ts{2}` or `title="a"`.
    const language = fence ? written?.replace(/(\{|^title=).*/, "") : written;
    const whole = { start: pre.start, end: (preEnd?.name === "pre" ? preEnd : closing).end };
    const formula = language === "math" ? this.options.formula?.(code) : undefined;
    if (formula) {
      for (const anchor of anchorsOf(formula)) this.#anchors.add(anchor);
      this.#edits.replace(whole, `<p>${formula}</p>`);
      return;
    }
    const highlighted = (language && this.options.highlight && highlight(code, language)) || html;
    if (!fence) {
      if (highlighted !== html) this.#edits.replace(inner, highlighted);
      return;
    }
    const codeTag = openTag("code", { class: language ? `language-${language}` : undefined });
    const block = `${pre.rewritten()}${codeTag}${withMarkedLines(highlighted, fence)}</code></pre>`;
    const caption = fence.title && `<figcaption>${escapeHtml(fence.title)}</figcaption>`;
    this.#edits.replace(whole, caption ? `<figure class="code">${caption}${block}</figure>` : block);
  }

  /**
   * Gives ids to the headings that have none. It runs last, so that a new id cannot repeat one further down the text.
   */
  #assignHeadingIds(): FoundHeading[] {
    const ids = new HeadingIds(this.#anchors);
    const headings = this.#headings.map(({ tag, inner }) => {
      const { name, attributes } = tag;
      const written = onOneLine(innerText(inner));
      // As on GitHub, the id uses all the text, even a footnote's number. The heading's `text` has only what is
      // visible.
      const text = inner.includes("<") ? onOneLine(textOf(inner)) : written;
      if (!attributes.id) {
        attributes.id = ids.take(written);
        this.#edits.replace(tag, openTag(name, attributes));
      }
      return { level: Number(name[1]), text, id: attributes.id };
    });
    return headings.filter(({ id }) => id !== "footnote-label");
  }
}

/** Post-processes either engine's HTML: adds heading ids, rewrites links and images, and highlights code. */
export function finish(html: string, options: FinishOptions): Finished {
  return new Finisher(html, options).run();
}
