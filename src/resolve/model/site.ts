import type { Field } from "../../interface/site.js";
import { readFields } from "../../schema/fields/read.js";
import type { DateReader } from "../../schema/values/date-reader.js";
import type { Config, ContentType, PostType } from "../../sources/config/config.js";
import { SourceFile } from "../../sources/content/source-file.js";
import { groupBy, lazy, remember, unique } from "../../support/collections.js";
import { Problems, UsageError } from "../../support/diagnostics/diagnostic.js";
import { listOf } from "../../support/diagnostics/suggest.js";
import { foldTag } from "../../support/language-tags.js";
import { encodePath, NOT_FOUND_PATH, under } from "../../support/urls.js";
import type { ArchiveIntro, Item } from "./item.js";
import { Orders } from "./orders.js";
import type { PostNode } from "./post.js";
import type { PostFinder } from "./post-finder.js";
import { BEFORE_URLS } from "./presenter.js";
import type { TermNode } from "./term.js";
import type { TranslationIndex } from "./translation-index.js";
import type { Unpublished } from "./unpublished.js";
import { Views } from "./views.js";
import type { Vocabulary } from "./vocabulary.js";

/** A post that references another post, and the field that holds the reference. */
export interface Referrer {
  readonly post: PostNode;
  readonly field: Field;
}

const NONE: readonly PostNode[] = [];

/**
 * The resolved site in one language (an edition), with its indexes. `resolveSite` fills it in, and later stages
 * only read it.
 */
export class SiteModel {
  /** Every visible post, newest first. All other lists of posts keep this order. */
  posts: readonly PostNode[] = [];
  frontPage: PostNode | undefined;
  postsPage: PostNode | undefined;
  /** `content/404.md`, or a post whose permalink is that of the 404 page. */
  notFoundPage: PostNode | undefined;
  finder!: PostFinder;
  readonly vocabularies = new Map<string, Vocabulary>();
  /** The introduction of each post type's archive, by the type's name. */
  readonly intros = new Map<string, ArchiveIntro>();
  /** For each post, the posts whose reference fields point at it. */
  readonly referrers = new Map<PostNode, Referrer[]>();
  /** How many posts this build leaves out, by status. All editions share this one map. */
  readonly withheld: Map<string, number>;
  readonly orders: Orders;
  /** The views passed to the config's `rewriteTags` functions, which run before all URLs are known. */
  readonly viewsForTags = lazy(() => new Views(BEFORE_URLS));
  readonly #byType = lazy(() => groupBy(this.posts, (post) => post.type));
  readonly #byParent = lazy(() => groupBy(this.posts, (post) => post.parent));
  readonly #neighbours = new Map<PostNode, { siblings: readonly PostNode[]; index: number }>();
  readonly #siblings = new Map<PostNode | undefined, Map<string, PostNode[]>>();
  readonly #defaultFields = new Map<ContentType, Record<string, unknown>>();

  constructor(
    readonly config: Config,
    readonly dates: DateReader,
    /** The site's model in each language, the default language first. */
    readonly editions: readonly SiteModel[],
    readonly translations: TranslationIndex,
    /** What this build leaves out. All editions share it. */
    readonly unpublished: Unpublished,
  ) {
    this.orders = new Orders(config.language);
    this.withheld = editions[0]?.withheld ?? new Map();
  }

  get isDefault(): boolean {
    return this.editions[0] === this;
  }

  get hasLanguages(): boolean {
    return this.config.editions.length > 0;
  }

  get notFoundPath(): string {
    return under(this.config.root, NOT_FOUND_PATH);
  }

  /** The edition for a language code. Throws a `UsageError` if the site does not have that language. */
  inLanguage(code: unknown): SiteModel {
    const found = this.editions.find(({ config }) => foldTag(config.language) === foldTag(String(code)));
    if (found) return found;
    const codes = this.editions.map(({ config }) => config.language);
    throw new UsageError(`Unknown language "${String(code)}".`, `The site has ${listOf(codes)}.`);
  }

  /**
   * The edition that a URL path belongs to, such as the German one for `/de/about/`. The longest matching root
   * wins.
   */
  editionAt(path: string): SiteModel {
    const holders = this.editions.filter(({ config }) => path.startsWith(config.root));
    return holders.sort((a, b) => b.config.root.length - a.config.root.length)[0] ?? this.editions[0] ?? this;
  }

  /** The translation of a post to show on this edition's pages. `TranslationIndex.postIn` explains the fallback. */
  translationOf(post: PostNode): PostNode {
    return this.hasLanguages ? this.translations.postIn(this, post) : post;
  }

  /** This language's word for a fixed URL segment, such as `seite` for the `page` in `/page/2/`. */
  slugFor(name: string): string {
    return this.config.slugs[name] ?? name;
  }

  /** Turns a decoded site path into an encoded URL that starts with the base path. */
  url(path: string): string {
    return this.config.base + encodePath(path);
  }

  /** The posts, terms and archive introductions that come from a file. */
  authoredItems(): Item[] {
    return [
      ...this.posts,
      ...this.terms.filter((term) => term.entry && !term.isBorrowed),
      ...this.intros.values(),
    ];
  }

  /** The terms of all taxonomies. */
  get terms(): TermNode[] {
    return [...this.vocabularies.values()].flatMap((vocabulary) => vocabulary.terms);
  }

  /**
   * The path of the page that lists a type's posts. A type in `homeTypes` with no archive of its own uses the
   * blog's home page.
   */
  archivePathOf(type: PostType): string | undefined {
    if (type.archivePath || !this.config.homeTypes.includes(type.name)) return type.archivePath;
    return this.postsPage?.path ?? (this.frontPage ? undefined : this.config.root);
  }

  /** The item that supplies the title and body of the page at `archivePathOf(type)`. */
  introOf(type: PostType): Item | undefined {
    if (type.archivePath) return this.intros.get(type.name);
    return this.config.homeTypes.includes(type.name) ? this.postsPage : undefined;
  }

  postsOfType(type: string): readonly PostNode[] {
    return this.#byType().get(type) ?? NONE;
  }

  /** A post's visible children. Pass `undefined` to get the top-level posts. */
  childrenOf(parent: PostNode | undefined): readonly PostNode[] {
    return this.#byParent().get(parent) ?? NONE;
  }

  referrersOf(target: PostNode): readonly PostNode[] {
    return unique(this.referrers.get(target)?.map(({ post }) => post) ?? NONE);
  }

  /**
   * The posts that reference `target`, grouped by post type and by the field's `reverseLabel`. Hidden fields are
   * skipped.
   */
  referenceGroupsOf(target: PostNode): { type: string; label: string; posts: readonly PostNode[] }[] {
    const labelOf = ({ post, field }: Referrer): string => field.reverseLabel ?? post.definition.label;
    const shown = this.referrers
      .get(target)
      ?.filter(({ field }) => field.show !== false && !field.name.startsWith("_"));
    const byType = groupBy(shown ?? [], ({ post }) => post.type);
    return Object.values(this.config.postTypes).flatMap(({ name: type, orderBy }) =>
      [...groupBy(byType.get(type) ?? [], labelOf)].map(([label, referrers]) => ({
        type,
        label,
        posts: this.orders.sort(unique(referrers.map(({ post }) => post)), orderBy),
      })),
    );
  }

  /** A post's previous (-1) or next (1) sibling. Siblings have the same type and the same parent. */
  neighbour(post: PostNode, step: 1 | -1): PostNode | undefined {
    if (!this.#neighbours.has(post)) {
      const byType = remember(this.#siblings, post.parent, () =>
        groupBy(this.childrenOf(post.parent), ({ type }) => type),
      );
      const siblings = this.#inReadingOrder(byType.get(post.type) ?? NONE, post.definition.orderBy);
      for (const [index, sibling] of siblings.entries()) this.#neighbours.set(sibling, { siblings, index });
    }
    const place = this.#neighbours.get(post);
    return place?.siblings[place.index + step];
  }

  /**
   * Sorts posts for previous/next links. A newest-first order is reversed, because "next" means the newer post.
   * Undated posts count as the oldest.
   */
  #inReadingOrder(
    posts: readonly PostNode[],
    [first = "-date", ...rest]: readonly string[],
  ): readonly PostNode[] {
    if (first !== "-date") return this.orders.sorted(posts, [first, ...rest]);
    const sorted = this.orders.sorted(posts, ["date", ...rest]);
    return [...sorted.filter(({ date }) => !date), ...sorted.filter(({ date }) => date)];
  }

  /** The default values of a type's fields, used for a term that has no file. */
  defaultFields(type: ContentType): Record<string, unknown> {
    return remember(this.#defaultFields, type, () => {
      const source = new SourceFile("", "", 0);
      const nothing = { source, values: new Map(), placeOf: () => ({}), howToAdd: () => "" };
      return readFields(nothing, type.fields, this.dates, new Problems());
    });
  }
}
