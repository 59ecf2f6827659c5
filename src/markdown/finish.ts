import GithubSlugger, { slug } from "github-slugger";
import { highlight } from "./highlight.js";
import { type Attributes, Edits, openTag, rewriteUrls, type Span, walk } from "./html.js";

export interface FinishOptions {
  readonly highlight: boolean;
  /** The URL to publish for one that an author wrote. Undefined takes the link away. */
  link(href: string): string | undefined;
  /** The attributes for an `<img>`. */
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

/** An element whose text is being gathered. */
interface Opened {
  readonly name: string;
  readonly attributes: Attributes;
  readonly tag: Span;
  text: string;
}

const HEADINGS = new Set(["h1", "h2", "h3", "h4", "h5", "h6"]);

class Finisher {
  readonly edits = new Edits();
  readonly anchors = new Set<string>();
  readonly #headings: Opened[] = [];
  #heading: Opened | undefined;
  #code: Opened | undefined;
  #previous = "";
  #inPicture = false;

  constructor(private readonly options: FinishOptions) {}

  open(name: string, attributes: Attributes, tag: Span): void {
    if (attributes.id) this.anchors.add(attributes.id);
    if (name === "a" && attributes.name) this.anchors.add(attributes.name);
    // Code that has markup in it is highlighted already.
    this.#code =
      name === "code" && this.#previous === "pre" ? { name, attributes, tag, text: "" } : undefined;
    this.#previous = name;

    if (HEADINGS.has(name)) {
      this.#heading = { name, attributes, tag, text: "" };
      this.#headings.push(this.#heading);
    } else if (name === "picture") {
      this.#inPicture = true;
    } else if (name === "img" && !this.#inPicture && attributes.srcset === undefined) {
      this.edits.replace(tag, openTag(name, this.options.image(attributes)));
    } else if ((name === "th" || name === "td") && /^(left|center|right)$/.test(attributes.align ?? "")) {
      // The two engines align cells in different ways.
      const { align, ...others } = attributes;
      if (!others.style) this.edits.replace(tag, openTag(name, { ...others, style: `text-align: ${align}` }));
    } else if (rewriteUrls(name, attributes, this.options.link)) {
      this.edits.replace(tag, openTag(name, attributes));
    }
  }

  text(text: string): void {
    if (this.#heading) this.#heading.text += text;
    if (this.#code) this.#code.text += text;
  }

  close(name: string, tag: Span): void {
    this.#previous = "";
    if (name === this.#heading?.name) this.#heading = undefined;
    if (name === "picture") this.#inPicture = false;
    if (name !== "code" || !this.#code) return;
    const language = /(?:^|\s)language-(\S+)/.exec(this.#code.attributes.class ?? "")?.[1];
    const highlighted = language && this.options.highlight ? highlight(this.#code.text, language) : undefined;
    if (highlighted) this.edits.replace({ start: this.#code.tag.end, end: tag.start }, highlighted);
    this.#code = undefined;
  }

  /** Comes last, so that a new id never repeats one that the author wrote further down. */
  nameHeadings(): FoundHeading[] {
    const slugger = new GithubSlugger();
    for (const anchor of this.anchors) slugger.occurrences[anchor] = 0;
    return this.#headings.flatMap(({ name, attributes, tag, text: written }) => {
      const text = written.replace(/\s+/g, " ").trim();
      const id = attributes.id || slugger.slug(slug(text) ? text : "section");
      if (!attributes.id) this.edits.replace(tag, openTag(name, { ...attributes, id }));
      this.anchors.add(id);
      return id === "footnote-label" ? [] : { level: Number(name[1]), text, id };
    });
  }
}

/** The step that follows either engine: heading ids, links, images and highlighting. */
export function finish(html: string, options: FinishOptions): Finished {
  const finisher = new Finisher(options);
  walk(html, {
    limitsDepth: true,
    open: (name, attributes, tag) => finisher.open(name, attributes, tag),
    close: (name, tag) => finisher.close(name, tag),
    text: (text) => finisher.text(text),
  });
  const headings = finisher.nameHeadings();
  return { html: finisher.edits.applyTo(html), headings, anchors: finisher.anchors };
}
