import type { Attachment, Heading, Image } from "../../interface/content.js";
import type { Item } from "../../resolve/model/item.js";
import type { PostNode } from "../../resolve/model/post.js";
import type { Presenter } from "../../resolve/model/presenter.js";
import { isSplitPage, itemOf, type PageRoute } from "../../resolve/routes/route.js";
import type { FileSource } from "../../schema/fields/types/file.js";
import type { ImageSource } from "../../schema/fields/types/image.js";
import type { Markup } from "../../schema/values/source.js";
import { remember } from "../../support/collections.js";
import { anchorsOf, linkedAnchors, withSuffixedAnchors } from "../../support/html/anchors.js";
import type { Bodies } from "./bodies.js";

interface Renaming {
  readonly anchors: ReadonlySet<string>;
  readonly suffix: string;
}

/**
 * Presents bodies for one particular page. A split post shows only that page's part. The page's own post keeps its ids,
 * and any other body gets a suffix on ids that would repeat, so that each footnote link leads to its own note.
 */
export class PageBodies implements Presenter {
  readonly #taken = new Set<string>();
  readonly #renamings = new Map<Markup | undefined, Renaming>();

  constructor(
    private readonly bodies: Bodies,
    private readonly route: PageRoute,
  ) {
    const own = itemOf(route);
    if (own) this.#renamingOf(own);
  }

  content(item: Item): string {
    const { bodies, route } = this;
    if (isSplitPage(route) && route.post === item) return bodies.page(item, route.page);
    const { anchors, suffix } = this.#renamingOf(item);
    return withSuffixedAnchors(bodies.content(item), anchors, suffix);
  }

  toc(item: Item): readonly Heading[] {
    const { anchors, suffix } = this.#renamingOf(item);
    return this.bodies.toc(item).map((heading) => {
      if (!anchors.has(heading.id)) return heading;
      return {
        ...heading,
        id: heading.id + suffix,
        url: heading.url.startsWith("#") ? heading.url + suffix : heading.url,
      };
    });
  }

  field(markup: Markup, item: Item): string {
    const html = this.bodies.field(markup, item);
    const { anchors, suffix } = remember(this.#renamings, markup, () => this.#reserveIds(html, []));
    return withSuffixedAnchors(html, anchors, suffix);
  }

  canRender(item: Item): boolean {
    return this.bodies.canRender(item);
  }

  excerpt(item: Item): string {
    return this.bodies.excerpt(item);
  }

  image(source: ImageSource, item: Item): Image | undefined {
    return this.bodies.image(source, item);
  }

  file(source: FileSource, item: Item): Attachment | undefined {
    return this.bodies.file(source, item);
  }

  wordCount(item: Item): number {
    return this.bodies.wordCount(item);
  }

  linkedFrom(post: PostNode): readonly PostNode[] {
    return this.bodies.linkedFrom(post);
  }

  attachments(item: Item): readonly Attachment[] {
    return this.bodies.attachments(item);
  }

  guid(item: Item): string | undefined {
    return this.bodies.guid(item);
  }

  #renamingOf(item: Item): Renaming {
    return remember(this.#renamings, item.entry?.body, () =>
      this.#reserveIds(this.bodies.content(item), this.bodies.toc(item)),
    );
  }

  /**
   * Reserves a body's ids, and picks a suffix for those already taken. Only headings and link targets are renamed,
   * because a stylesheet may depend on any other id.
   */
  #reserveIds(html: string, headings: readonly Heading[]): Renaming {
    const all = anchorsOf(html);
    const repeated = [...linkedAnchors(html, all), ...headings.map(({ id }) => id)].filter((id) =>
      this.#taken.has(id),
    );
    let number = 2;
    while (repeated.some((id) => this.#taken.has(`${id}--${number}`) || all.has(`${id}--${number}`)))
      number++;
    const suffix = `--${number}`;
    for (const id of [...all, ...repeated.map((each) => each + suffix)]) this.#taken.add(id);
    return { anchors: new Set(repeated), suffix };
  }
}
