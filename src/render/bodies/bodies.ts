import type { Attachment, Heading, Image } from "../../interface/content.js";
import { TemplateRun } from "../../resolve/model/isolation.js";
import type { Item } from "../../resolve/model/item.js";
import type { PostNode } from "../../resolve/model/post.js";
import type { Presenter } from "../../resolve/model/presenter.js";
import { presented } from "../../resolve/model/presenter.js";
import type { SiteModel } from "../../resolve/model/site.js";
import type { Plan } from "../../resolve/routes/plan.js";
import { leavesOf } from "../../schema/fields/read.js";
import type { FileSource } from "../../schema/fields/types/file.js";
import type { ImageSource } from "../../schema/fields/types/image.js";
import type { Markup } from "../../schema/values/source.js";
import { Recent, remember } from "../../support/collections.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";
import { anchorFor } from "../../support/html/anchors.js";
import { balanceParts } from "../../support/html/balance.js";
import type { Attributes } from "../../support/html/escape.js";
import { textOf } from "../../support/html/text.js";
import { countWords } from "../../support/html/words.js";
import type { FoundHeading } from "../markdown/finish.js";
import type { ShortcodeMark } from "../markdown/marks.js";
import type { MarkupPipeline } from "../markdown/pipeline.js";
import type { Images } from "../media/images.js";
import { SiteFile } from "../media/site-file.js";
import { SiteImage } from "../media/site-image.js";
import type { Recorded, Recorder } from "../recording/recorder.js";
import { findBacklinks } from "./backlinks.js";
import { type Body, excerptOf, linkPages, withUrl } from "./body.js";
import { EmbeddedNotes } from "./embedded-notes.js";
import type { Link, LinkOptions } from "./links.js";
import { type Links, linkedFile } from "./links.js";

export interface BodyTools {
  readonly plan: Plan;
  readonly pipeline: MarkupPipeline;
  readonly links: Links;
  readonly images: Images;
  readonly recorder: Recorder;
  runShortcode(shortcode: ShortcodeMark, content: string, item: Item): string;
  viewOf(item: Item): object | undefined;
  /** Runs plugins' `content` filters on a body. Undefined if no plugin has one. */
  readonly filter: ((html: string, item: Item) => string) | undefined;
}

const EMPTY: Body = { pages: [""], anchors: new Set(), toc: [] };

/** Renders bodies on demand. Only recently used bodies are cached, so that memory does not grow with the site. */
export class Bodies implements Presenter {
  readonly #recent: Recent<Markup, Recorded<Body>>;
  /** Bodies that are never evicted, because their shortcodes might give another result on a second run. */
  readonly #pinned = new Map<Markup, Recorded<Body>>();
  /** Bodies as other notes embed them: unfiltered, and with their own embedded notes not filled in yet. */
  readonly #embeddable = new Recent<Markup, Recorded<Body>>(32);
  readonly #backlinks = new Map<SiteModel, Map<unknown, PostNode[]>>();
  readonly #wordCounts = new Map<Item, Recorded<number>>();
  readonly #excerpts = new Map<Item, Recorded<string>>();
  /** Featured images are cached, because every list that shows a post asks for its image. */
  readonly #featuredImages = new Map<Item, Recorded<Link>>();
  /** The texts that are being rendered right now, each with its headings once those are known. */
  #rendering = new Map<Markup, readonly FoundHeading[]>();

  constructor(private readonly tools: BodyTools) {
    // Plugins are promised that a content filter runs once per body, so filtered bodies are never evicted.
    this.#recent = new Recent(tools.filter ? Number.POSITIVE_INFINITY : 32);
  }

  canRender(item: Item): boolean {
    return ![...this.#rendering.keys()].some(({ source }) => source === item.entry?.source);
  }

  content(item: Item): string {
    return this.#renderedBody(item).pages.join("");
  }

  /** The HTML of one page of a post that is split with `<!--nextpage-->`. Pages count from 1. */
  page(item: Item, page: number): string {
    return balanceParts(this.#renderedBody(item).pages)[page - 1] ?? "";
  }

  excerpt(item: Item): string {
    if (item.entry?.excerpt !== undefined) return item.entry.excerpt;
    // A shortcode may ask for the excerpt of the body that contains it, which cannot be known yet.
    return this.#isRendering(item) ? "" : this.#excerptFromBody(item);
  }

  toc(item: Item): readonly Heading[] {
    const soFar = item.entry && this.#rendering.get(item.entry.body);
    return soFar ? soFar.map(withUrl) : this.#renderedBody(item).toc.map((heading) => ({ ...heading }));
  }

  anchors(item: Item): ReadonlySet<string> {
    return this.#renderedBody(item).anchors;
  }

  field(markup: Markup, item: Item): string {
    return this.#cachedBody(markup, item).value.pages.join("");
  }

  image(source: ImageSource, item: Item): Image | undefined {
    const { href, alt } = source;
    const resolve = (): Link => this.#linkInField(href, item);
    const isFeatured = source === item.entry?.image;
    const link = isFeatured
      ? this.tools.recorder.cached(this.#featuredImages, item, resolve).value
      : resolve();
    return link.url === undefined
      ? undefined
      : new SiteImage(link.url, alt, linkedFile(link), this.tools.images);
  }

  file({ href }: FileSource, item: Item): Attachment | undefined {
    const link = this.#linkInField(href, item);
    return link.url === undefined ? undefined : new SiteFile(link.url, linkedFile(link), this.tools.images);
  }

  attachments(item: Item): Attachment[] {
    const { plan, images } = this.tools;
    return (plan.attachments.held.get(item) ?? []).map(
      (file) => new SiteFile(plan.site.url(file.path), file, images),
    );
  }

  wordCount(item: Item): number {
    const count = (): number => countWords(textOf(this.content(item)));
    return this.tools.recorder.cached(this.#wordCounts, item, count).value;
  }

  linkedFrom(post: PostNode): readonly PostNode[] {
    const { pipeline, links } = this.tools;
    return (
      remember(this.#backlinks, post.site, () => findBacklinks(post.site, pipeline, links)).get(post) ?? []
    );
  }

  guid(item: Item): string | undefined {
    return this.tools.plan.ledger.guidOf(item);
  }

  /** Renders an item's body and fields, so that their problems are reported even if no template prints them. */
  checkItem(item: Item): void {
    // The cached excerpt carries the body's findings, so a body that was rendered before is not rendered again.
    this.#excerptFromBody(item);
    if (item.entry?.image) this.image(item.entry.image, item);
    if (item.entry?.seo?.image) this.image(item.entry.seo.image, item);
    for (const name in item.definition.fields)
      for (const value of leavesOf(item.values[name])) presented(value, item, this);
  }

  /** Resolves the `src` of an `<img>` that an author wrote, and for a local image adds its size and `srcset`. */
  imageAttributes(given: Attributes, item: Item | undefined, options?: LinkOptions): Attributes {
    const link = this.tools.links.resolve(given.src ?? "", item, options);
    const file = linkedFile(link);
    const linked = given.src === undefined ? given : { ...given, src: link.url ?? "" };
    return file ? this.tools.images.attributes(file, linked) : linked;
  }

  #linkInField(href: string, item: Item): Link {
    const { plan, links } = this.tools;
    const { definition } = item;
    // A link that is not in the item's file comes from a field's default, so its warning points at the config.
    const origin = (): Place =>
      plan.site.config.locate(
        "postTypes" in definition ? "taxonomies" : "postTypes",
        definition.name,
        "fields",
      );
    return links.resolve(href, item, { origin });
  }

  #isRendering(item: Item): boolean {
    return item.entry !== undefined && this.#rendering.has(item.entry.body);
  }

  #renderedBody(item: Item): Body {
    const markup = item.entry?.body;
    if (!markup) return EMPTY;
    const body = this.#cachedBody(markup, item);
    if (!this.#cachedExcerpt(item))
      this.#excerpts.set(item, { value: excerptOf(body.value), findings: body.findings, stage: body.stage });
    return body.value;
  }

  #cachedBody(markup: Markup, item: Item): Recorded<Body> {
    const cache = this.#pinned.has(markup) ? this.#pinned : this.#recent;
    const body = this.tools.recorder.cached(cache, markup, () => this.#render(markup, item));
    if (body.value.usesSharedState) this.#pinned.set(markup, body);
    return body;
  }

  #cachedExcerpt(item: Item): Recorded<string> | undefined {
    const excerpt = this.#excerpts.get(item);
    return excerpt && this.tools.recorder.isValid(excerpt) ? excerpt : undefined;
  }

  #excerptFromBody(item: Item): string {
    const cached = this.#cachedExcerpt(item);
    if (cached) return this.tools.recorder.replay(cached);
    this.#renderedBody(item);
    return this.#excerpts.get(item)?.value ?? "";
  }

  #embeddableHtml(item: Item): string {
    const markup = item.entry?.body;
    if (!markup) return "";
    const render = (): Body => this.#render(markup, item, "embedded");
    return this.tools.recorder.cached(this.#embeddable, markup, render).value.pages.join("");
  }

  #withEmbeddedNotes(html: string, markup: Markup, item: Item): string {
    const { links, recorder } = this.tools;
    const notes = new EmbeddedNotes(links.wiki, (note) => this.#embeddableHtml(note), recorder.problems);
    return notes.fillIn(html, markup, item);
  }

  #render(markup: Markup, item: Item, use: "own" | "embedded" = "own"): Body {
    // A note may embed a part of itself, so it may be rendered for that while its own render is in progress.
    const outerHeadings = this.#rendering.get(markup);
    if (outerHeadings && use === "own") {
      throw new UsageError(
        `The body of ${markup.source.file} would hold itself.`,
        "In a shortcode, use it.content. In a content filter, use the HTML that it is given.",
      );
    }
    const { pipeline, links, plan, recorder } = this.tools;
    const embeds = use === "own" && item.site.config.markdown.obsidian;
    const filter = use === "own" && markup === item.entry?.body ? this.tools.filter : undefined;
    const { source } = markup;
    const ownFragments: string[] = [];
    let shortcodes: TemplateRun | undefined;
    this.#rendering.set(markup, []);
    try {
      const rendered = pipeline.render(
        markup,
        {
          language: item.site.config.language,
          words: item.site.config.words,
          wikiLink: links.wiki.resolverFor(item),
          link(href, role) {
            if (href.startsWith("#")) ownFragments.push(href);
            return links.resolve(href, item, { role }).url;
          },
          image: (attributes) => this.imageAttributes(attributes, item),
          shortcode: (shortcode, content, headings) => {
            this.#rendering.set(markup, headings);
            if (!shortcodes) {
              shortcodes = new TemplateRun(this.tools.viewOf(item));
              shortcodes.start();
            }
            return this.tools.runShortcode(shortcode, content, item);
          },
          embed: embeds ? (html) => this.#withEmbeddedNotes(html, markup, item) : undefined,
          filter:
            filter &&
            ((html, headings) => {
              this.#rendering.set(markup, headings);
              return filter(html, item);
            }),
        },
        recorder.problems,
      );
      const unknown = ownFragments.filter((href) => anchorFor(href.slice(1), rendered.anchors) === undefined);
      const route = unknown.length > 0 && item.path ? plan.routes.get(item.path) : undefined;
      if (route) for (const href of unknown) links.noteFragment(route, href, source);
      const body = linkPages(rendered, item);
      return shortcodes?.usesSharedState ? { ...body, usesSharedState: true } : body;
    } finally {
      shortcodes?.finish();
      if (outerHeadings) this.#rendering.set(markup, outerHeadings);
      else this.#rendering.delete(markup);
      // Replace the map: V8 keeps the entries of a map with constant turnover alive until its next full collection.
      if (this.#rendering.size === 0) this.#rendering = new Map();
    }
  }
}
