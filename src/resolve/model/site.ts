import type { Field } from "../../interface/site.js";
import type { DateReader } from "../../schema/values/date-reader.js";
import type { Config, ContentType, PostType } from "../../sources/config/config.js";
import { readFields } from "../../sources/content/fields/read.js";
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
import { Views } from "./views.js";
import type { Vocabulary } from "./vocabulary.js";

/** A post, and its field that points at another. */
export interface Referrer {
  readonly post: PostNode;
  readonly field: Field;
}

const NONE: readonly PostNode[] = [];

/** The resolved site in one language, and its indexes. `resolveSite` fills it in; after that it is only read. */
export class SiteModel {
  /** Every visible post, newest first. All other lists of posts keep this order. */
  posts: readonly PostNode[] = [];
  frontPage: PostNode | undefined;
  postsPage: PostNode | undefined;
  /** `content/404.md`, or a post whose permalink is that of the 404 page. */
  notFoundPage: PostNode | undefined;
  finder!: PostFinder;
  readonly vocabularies = new Map<string, Vocabulary>();
  /** By post type. */
  readonly intros = new Map<string, ArchiveIntro>();
  readonly referrers = new Map<PostNode, Referrer[]>();
  /** How many posts this build leaves out in all languages, by status. */
  readonly withheld: Map<string, number>;
  readonly orders: Orders;
  /** What the site's own permalink tags are given. */
  readonly viewsForTags = lazy(() => new Views(BEFORE_URLS, this.posts.length));
  readonly #byType = lazy(() => groupBy(this.posts, (post) => post.type));
  readonly #byParent = lazy(() => groupBy(this.posts, (post) => post.parent));
  readonly #neighbours = new Map<PostNode, { siblings: readonly PostNode[]; index: number }>();
  readonly #siblings = new Map<PostNode | undefined, Map<string, PostNode[]>>();
  readonly #defaultFields = new Map<ContentType, Record<string, unknown>>();

  constructor(
    readonly config: Config,
    readonly dates: DateReader,
    /** The site in each of its languages, the default one first. */
    readonly editions: readonly SiteModel[],
    readonly translations: TranslationIndex,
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

  /** Throws a `UsageError` for a language that the site does not have. */
  inLanguage(code: unknown): SiteModel {
    const found = this.editions.find(({ config }) => foldTag(config.language) === foldTag(String(code)));
    if (found) return found;
    const codes = this.editions.map(({ config }) => config.language);
    throw new UsageError(`Unknown language "${String(code)}".`, `The site has ${listOf(codes)}.`);
  }

  /** The site in the language whose root a path is under. */
  editionAt(path: string): SiteModel {
    const holders = this.editions.filter(({ config }) => path.startsWith(config.root));
    return holders.sort((a, b) => b.config.root.length - a.config.root.length)[0] ?? this.editions[0] ?? this;
  }

  /** What a post means on this language's pages. */
  translationOf(post: PostNode): PostNode {
    return this.hasLanguages ? this.translations.postIn(this, post) : post;
  }

  /** What this language calls a fixed part of URLs, such as `page`. */
  slugFor(name: string): string {
    return this.config.slugs[name] ?? name;
  }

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

  /** The path of the list of all posts of a type. For a type that home lists, that may be home. */
  archivePathOf(type: PostType): string | undefined {
    if (type.archivePath || !this.config.homeTypes.includes(type.name)) return type.archivePath;
    return this.postsPage?.path ?? (this.frontPage ? undefined : this.config.root);
  }

  /** What gives that list its title and body. */
  introOf(type: PostType): Item | undefined {
    if (type.archivePath) return this.intros.get(type.name);
    return this.config.homeTypes.includes(type.name) ? this.postsPage : undefined;
  }

  postsOfType(type: string): readonly PostNode[] {
    return this.#byType().get(type) ?? NONE;
  }

  /** With no parent given, the posts that have none. */
  childrenOf(parent: PostNode | undefined): readonly PostNode[] {
    return this.#byParent().get(parent) ?? NONE;
  }

  referrersOf(target: PostNode): readonly PostNode[] {
    return unique(this.referrers.get(target)?.map(({ post }) => post) ?? NONE);
  }

  /** What points at a post, by type and label. */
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

  /** The post before or after this one, among those of its type that share its parent. */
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

  /** Archives put the newest first, but readers move on to the newer post. One with no date counts as old. */
  #inReadingOrder(
    posts: readonly PostNode[],
    [first = "-date", ...rest]: readonly string[],
  ): readonly PostNode[] {
    if (first !== "-date") return this.orders.sorted(posts, [first, ...rest]);
    const sorted = this.orders.sorted(posts, ["date", ...rest]);
    return [...sorted.filter(({ date }) => !date), ...sorted.filter(({ date }) => date)];
  }

  /** The fields of a term that has no file. */
  defaultFields(type: ContentType): Record<string, unknown> {
    return remember(this.#defaultFields, type, () => {
      const source = new SourceFile("", "", 0);
      const nothing = { source, values: new Map(), placeOf: () => ({}), howToAdd: () => "" };
      return readFields(nothing, type.fields, this.dates, new Problems());
    });
  }
}
