import type { Attachment, Heading, Image } from "../../interface/content.js";
import type { Item } from "../../resolve/model/item.js";
import { PostNode } from "../../resolve/model/post.js";
import type { Presenter } from "../../resolve/model/presenter.js";
import { presented } from "../../resolve/model/presenter.js";
import type { SiteModel } from "../../resolve/model/site.js";
import type { Plan } from "../../resolve/routes/plan.js";
import { postPagePath } from "../../resolve/routes/route.js";
import { leavesOf } from "../../schema/fields/read.js";
import type { FileSource } from "../../schema/fields/types/file.js";
import type { ImageSource } from "../../schema/fields/types/image.js";
import type { Markup } from "../../schema/values/source.js";
import { Recent, remember } from "../../support/collections.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";
import { anchorFor, anchorsOf } from "../../support/html/anchors.js";
import { balanceParts } from "../../support/html/balance.js";
import type { Attributes } from "../../support/html/escape.js";
import { firstWordsOf, teaserOf, textOf } from "../../support/html/text.js";
import { rewriteAllUrls } from "../../support/html/urls.js";
import { countWords } from "../../support/html/words.js";
import type { FoundHeading } from "../markdown/finish.js";
import type { ShortcodeMark } from "../markdown/marks.js";
import type { MarkupPipeline, Rendered } from "../markdown/pipeline.js";
import type { Images } from "../media/images.js";
import { SiteFile } from "../media/site-file.js";
import { SiteImage } from "../media/site-image.js";
import type { Recorded, Recorder } from "../recording/recorder.js";
import { findBacklinks } from "./backlinks.js";
import type { Link, LinkOptions } from "./links.js";
import { fileOf, type Links } from "./links.js";
import { WikiTargets } from "./wiki-targets.js";

export interface BodyTools {
  readonly plan: Plan;
  readonly pipeline: MarkupPipeline;
  readonly links: Links;
  readonly images: Images;
  readonly recorder: Recorder;
  runShortcode(shortcode: ShortcodeMark, content: string, item: Item): string;
  /** What plugins do to a body, if they do anything. */
  readonly filter: ((html: string, item: Item) => string) | undefined;
}

interface Body extends Pick<Rendered, "pages" | "teaser" | "anchors"> {
  readonly toc: readonly Heading[];
}

const withUrl = ({ level, text, id }: FoundHeading): Heading => ({ level, text, id, url: `#${id}` });
const EMPTY: Body = { pages: [""], anchors: new Set(), toc: [] };

/** Renders bodies when they are asked for. Only recent ones are kept, so that memory does not grow with the site. */
export class Bodies implements Presenter {
  readonly #recent: Recent<Markup, Recorded<Body>>;
  readonly #wiki: WikiTargets;
  readonly #backlinks = new Map<SiteModel, Map<unknown, PostNode[]>>();
  readonly #wordCounts = new Map<Item, Recorded<number>>();
  readonly #excerpts = new Map<Item, Recorded<string>>();
  /** Every list that shows a post asks for its image. */
  readonly #featuredImages = new Map<Item, Recorded<Link>>();
  /** What is being rendered, with its headings once they are known. */
  #rendering = new Map<Markup, readonly FoundHeading[]>();

  constructor(private readonly tools: BodyTools) {
    this.#wiki = new WikiTargets(tools.plan, tools.recorder.problems);
    // A filter runs once for a body, so what it has made is kept.
    this.#recent = new Recent(tools.filter ? Number.POSITIVE_INFINITY : 32);
  }

  canRender(item: Item): boolean {
    return ![...this.#rendering.keys()].some(({ source }) => source === item.entry?.source);
  }

  content(item: Item): string {
    return this.#bodyOf(item).pages.join("");
  }

  /** One page of a split post. */
  page(item: Item, page: number): string {
    return balanceParts(this.#bodyOf(item).pages)[page - 1] ?? "";
  }

  excerpt(item: Item): string {
    if (item.entry?.excerpt !== undefined) return item.entry.excerpt;
    // A shortcode may ask for the excerpt of the very body that it is in.
    return this.#isRendering(item) ? "" : this.#excerptFromBody(item);
  }

  toc(item: Item): readonly Heading[] {
    const soFar = item.entry && this.#rendering.get(item.entry.body);
    return soFar ? soFar.map(withUrl) : this.#bodyOf(item).toc.map((heading) => ({ ...heading }));
  }

  anchors(item: Item): ReadonlySet<string> {
    return this.#bodyOf(item).anchors;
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
    return link.url === undefined ? undefined : new SiteImage(link.url, alt, fileOf(link), this.tools.images);
  }

  file({ href }: FileSource, item: Item): Attachment | undefined {
    const link = this.#linkInField(href, item);
    return link.url === undefined ? undefined : new SiteFile(link.url, fileOf(link), this.tools.images);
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
      remember(this.#backlinks, post.site, () => findBacklinks(post.site, pipeline, links, this.#wiki)).get(
        post,
      ) ?? []
    );
  }

  guid(item: Item): string | undefined {
    return this.tools.plan.ledger.guidOf(item);
  }

  /** Renders all that an item's file holds, so that its problems show whether or not a template prints it. */
  visit(item: Item): void {
    // The cached excerpt carries the body's findings, so a body that was rendered before is not rendered again.
    this.#excerptFromBody(item);
    if (item.entry?.image) this.image(item.entry.image, item);
    if (item.entry?.seo?.image) this.image(item.entry.seo.image, item);
    for (const name in item.definition.fields)
      for (const value of leavesOf(item.values[name])) presented(value, item, this);
  }

  /** The attributes of an `<img>` whose `src` an author wrote. */
  imageAttributes(given: Attributes, item: Item | undefined, options?: LinkOptions): Attributes {
    const link = this.tools.links.resolve(given.src ?? "", item, options);
    const file = fileOf(link);
    const linked = given.src === undefined ? given : { ...given, src: link.url ?? "" };
    return file ? this.tools.images.attributes(file, linked) : linked;
  }

  #linkInField(href: string, item: Item): Link {
    const { plan, links } = this.tools;
    const { definition } = item;
    // One that its file does not have is a field's default.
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

  #bodyOf(item: Item): Body {
    const markup = item.entry?.body;
    if (!markup) return EMPTY;
    const body = this.#cachedBody(markup, item);
    if (!this.#cachedExcerpt(item)) this.#excerpts.set(item, { ...body, value: excerptOf(body.value) });
    return body.value;
  }

  #cachedBody(markup: Markup, item: Item): Recorded<Body> {
    return this.tools.recorder.cached(this.#recent, markup, () => this.#render(markup, item));
  }

  #cachedExcerpt(item: Item): Recorded<string> | undefined {
    const excerpt = this.#excerpts.get(item);
    return excerpt && this.tools.recorder.isValid(excerpt) ? excerpt : undefined;
  }

  #excerptFromBody(item: Item): string {
    const cached = this.#cachedExcerpt(item);
    if (cached) return this.tools.recorder.replay(cached);
    this.#bodyOf(item);
    return this.#excerpts.get(item)?.value ?? "";
  }

  #render(markup: Markup, item: Item): Body {
    if (this.#rendering.has(markup)) {
      throw new UsageError(
        `The body of ${markup.source.file} would hold itself.`,
        "In a shortcode, use it.content. In a content filter, use the HTML that it is given.",
      );
    }
    const { pipeline, links, plan, recorder } = this.tools;
    const filter = markup === item.entry?.body ? this.tools.filter : undefined;
    const { source } = markup;
    const ownFragments: string[] = [];
    this.#rendering.set(markup, []);
    try {
      const rendered = pipeline.render(
        markup,
        {
          language: item.site.config.language,
          words: item.site.config.words,
          wikiLink: (mark) => this.#wiki.hrefOf(mark, item),
          link(href, role) {
            if (href.startsWith("#")) ownFragments.push(href);
            return links.resolve(href, item, { role }).url;
          },
          image: (attributes) => this.imageAttributes(attributes, item),
          shortcode: (shortcode, content, headings) => {
            this.#rendering.set(markup, headings);
            return this.tools.runShortcode(shortcode, content, item);
          },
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
      return this.#linkPages(rendered, item);
    } finally {
      this.#rendering.delete(markup);
      // For the reason that `Recent` gives.
      if (this.#rendering.size === 0) this.#rendering = new Map();
    }
  }

  /** In a split post, a fragment may be on another of its pages. */
  #linkPages({ pages: parts, headings, teaser, anchors }: Rendered, item: Item): Body {
    // A shortcode may print its content twice, but the routes go by the breaks that were written.
    const last = item instanceof PostNode ? item.entry.pages - 1 : 0;
    const pages = parts.length > last + 1 ? [...parts.slice(0, last), parts.slice(last).join("")] : parts;
    if (pages.length === 1 || item.path === undefined || !(item instanceof PostNode)) {
      return { pages, teaser, anchors, toc: headings.map(withUrl) };
    }
    const pageOf = new Map(
      pages.flatMap((html, index) => [...anchorsOf(html)].map((id) => [id, index + 1] as const)),
    );
    const locate = (href: string, from?: number): string => {
      const page = href.startsWith("#") ? pageOf.get(anchorFor(href.slice(1), pageOf) ?? "") : undefined;
      return page === undefined || page === from
        ? href
        : this.tools.plan.site.url(postPagePath(item, page)) + href;
    };
    return {
      pages: pages.map((html, index) => rewriteAllUrls(html, (href) => locate(href, index + 1))),
      teaser,
      anchors,
      toc: headings.map((heading) => ({ ...heading, url: locate(`#${heading.id}`) })),
    };
  }
}

/** The text before `<!--more-->`, or else the body's first words. */
function excerptOf({ teaser, pages }: Body): string {
  const text = teaser === undefined ? firstWordsOf(pages.join("")) : teaserOf(teaser);
  // V8 keeps a whole string in memory while a slice of it is alive, so the excerpt is copied out of the body.
  return Buffer.from(text).toString();
}
